package dev.segue.verifier.internal.checks;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.SegmentList;
import dev.segue.verifier.internal.fabric.ChangeSet;
import dev.segue.verifier.internal.fabric.FootprintIndex;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.flows.Connectivity;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import dev.segue.verifier.internal.result.ListName;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The healthy network's walks, which every scenario starts from. Flows are known by their index.
 * Once made it is only read, by all workers.
 */
final class Baseline {
  private final List<FlowResult> results;
  private final FootprintIndex footprints;
  private final BitSet cutOff = new BitSet();
  private final BitSet alwaysJudged = new BitSet();
  private final ListMultimap<String, Integer> users = ArrayListMultimap.create();
  private final Map<ListName, Walked<ListEvidence>> lists = new LinkedHashMap<>();

  /** Adds to the flows' walks those of each list that is monitored, or is a backup or has one. */
  Baseline(Worker worker, List<Walked<FlowResult>> walks) {
    Network network = worker.fabric.network();
    results = walks.stream().map(Walked::result).toList();
    footprints = new FootprintIndex(Lists.transform(walks, Walked::footprint));
    Connectivity connectivity = new Connectivity(network, FaultSet.HEALTHY);
    for (int i = 0; i < results.size(); i++) {
      FlowResult result = results.get(i);
      ExpectedFlow flow = worker.flows.get(i);
      cutOff.set(i, connectivity.cutsOff(flow));
      alwaysJudged.set(
          i,
          !result.harms().isEmpty()
              || result.unfollowed()
              || !result.cacheWrites().isEmpty()
              || flow.target().receivers().isEmpty());
      for (String policy : Sets.union(result.steeredInto(), result.entered())) {
        users.put(policy, i);
      }
    }
    for (Policy policy : network.policies().values()) {
      if (policy.bfd().isPresent() || policy.candidatePaths().size() > 1) {
        for (CandidatePath path : policy.candidatePaths()) {
          for (SegmentList list : path.lists()) {
            ListName name = new ListName(policy.name(), path.name(), list.name());

            lists.put(
                name,
                Walked.of(
                    worker.fabric,
                    () -> worker.listChecker.check(name, usersOf(policy.name()), cutOff::get)));
          }
        }
      }
    }
  }

  FlowResult resultOf(int flow) {
    return results.get(flow);
  }

  boolean isCutOff(int flow) {
    return cutOff.get(flow);
  }

  /** The flows that must be walked again. */
  BitSet affectedBy(ChangeSet changes) {
    return footprints.affectedBy(changes);
  }

  /**
   * The flows that matter to a scenario even if it leaves their packets alone. Any other reaches
   * its receiver, shares no cache, and so needs no second look.
   */
  BitSet alwaysJudged() {
    return (BitSet) alwaysJudged.clone();
  }

  /** The flows that take a policy. */
  IntStream usersOf(String policy) {
    return users.get(policy).stream().mapToInt(Integer::intValue);
  }

  /** Empty for the lists of a policy that has neither sessions nor a backup. */
  Optional<Walked<ListEvidence>> evidenceOf(ListName list) {
    return Optional.ofNullable(lists.get(list));
  }

  /** The policies that no flow takes, whichever lists are in use. */
  List<String> unusedPolicies(Network network) {
    Set<String> used = new HashSet<>(users.keySet());
    lists.values().forEach(each -> used.addAll(each.result().entered()));
    return network.policies().keySet().stream().filter(name -> !used.contains(name)).toList();
  }
}
