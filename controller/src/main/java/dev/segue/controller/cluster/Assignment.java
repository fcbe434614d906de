package dev.segue.controller.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Multiset;
import com.google.common.hash.Hashing;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Spreads switches over controllers. Each controller works out the same answer by itself. */
final class Assignment {
  private Assignment() {}

  /**
   * Rendezvous hashing with bounded loads: shares are even, and most switches stay where they are
   * when a controller comes or goes.
   *
   * @param offers each controller's nodes, which differ while an edited file is being rolled out
   * @return each node's controller
   */
  static ImmutableMap<String, String> of(Map<String, Set<String>> offers) {
    Set<String> nodes = new TreeSet<>();
    offers.values().forEach(nodes::addAll);
    int share = nodes.size() / Math.max(1, offers.size());
    int extras = nodes.size() - share * offers.size();
    Multiset<String> loads = HashMultiset.create();
    ImmutableMap.Builder<String, String> owners = ImmutableMap.builder();
    for (String node : nodes) {
      int most = extras > 0 ? share + 1 : share;
      String owner =
          offers.keySet().stream()
              .filter(member -> offers.getOrDefault(member, Set.of()).contains(node))
              .max(
                  Comparator.comparing((String member) -> loads.count(member) < most)
                      .thenComparingLong(member -> weight(member, node))
                      .thenComparing(Comparator.naturalOrder()))
              .orElseThrow();
      extras -= loads.add(owner, 1) == share ? 1 : 0;
      owners.put(node, owner);
    }
    return owners.buildOrThrow();
  }

  /**
   * The controllers that should connect to each node's switch: the assigned one, then a second
   * while the first cannot reach it, and so on. The other switches stay where they are.
   *
   * @param unreachable the nodes that each controller cannot reach. A controller that is missing
   *     here runs an older version without this rule, so it is never chosen as a substitute.
   */
  static Map<String, List<String>> connecting(
      Map<String, Set<String>> offers, Map<String, Set<String>> unreachable) {
    Map<String, List<String>> all = new TreeMap<>();
    of(offers)
        .forEach(
            (node, owner) -> {
              Iterator<String> others =
                  offers.keySet().stream()
                      .filter(member -> !member.equals(owner) && unreachable.containsKey(member))
                      .filter(member -> offers.getOrDefault(member, Set.of()).contains(node))
                      .sorted(
                          Comparator.comparingLong((String member) -> weight(member, node))
                              .thenComparing(Comparator.naturalOrder()))
                      .iterator();
              List<String> members = new ArrayList<>(List.of(owner));
              while (unreachable
                      .getOrDefault(members.get(members.size() - 1), Set.of())
                      .contains(node)
                  && others.hasNext()) {
                members.add(others.next());
              }
              all.put(node, members);
            });
    return all;
  }

  private static long weight(String member, String node) {
    return Hashing.farmHashFingerprint64().hashString(member + "\n" + node, UTF_8).asLong();
  }
}
