package dev.segue.verifier.internal.checks;

import com.google.common.collect.ListMultimap;
import dev.segue.mapping.model.Network;
import dev.segue.verifier.internal.fabric.Fabric;
import dev.segue.verifier.internal.fabric.Footprint;
import dev.segue.verifier.internal.result.ListName;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The healthy network's walks, which every scenario starts from. Once made, it is only read.
 *
 * @param walks for each flow, in order
 * @param users the indexes of the flows that take each policy
 */
record Baseline(
    List<Walked<FlowResult>> walks,
    ListMultimap<String, Integer> users,
    Map<ListName, Walked<ListEvidence>> lists) {

  /** A result, which holds until something in its footprint changes. */
  record Walked<T>(T result, Footprint footprint) {
    static <T> Walked<T> of(Fabric fabric, Supplier<T> walk) {
      List<T> result = new ArrayList<>(1);
      Footprint footprint = fabric.record(() -> result.add(walk.get()));
      return new Walked<>(result.get(0), footprint);
    }
  }

  /** The policies that no flow takes, whichever lists are in use. */
  List<String> unusedPolicies(Network network) {
    Set<String> used = new HashSet<>(users.keySet());
    lists.values().forEach(each -> used.addAll(each.result.entered()));
    return network.policies().keySet().stream().filter(name -> !used.contains(name)).toList();
  }
}
