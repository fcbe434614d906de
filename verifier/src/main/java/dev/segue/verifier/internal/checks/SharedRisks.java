package dev.segue.verifier.internal.checks;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.verifier.internal.result.ListName;
import dev.segue.verifier.internal.result.SharedRisk;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Finds the backups that one fault can take down together with their primary. */
final class SharedRisks {
  private SharedRisks() {}

  static ImmutableList<SharedRisk> of(
      Network network, Function<Link, String> linkNames, Baseline baseline) {
    ImmutableList.Builder<SharedRisk> risks = ImmutableList.builder();
    for (Policy policy : network.policies().values()) {
      CandidatePath primary = policy.candidatePaths().get(0);
      Set<Link> first = linksOf(policy, primary, baseline);
      Set<String> ends = new HashSet<>(Set.of(policy.headend()));
      ListChecker.tailOf(
              network, new ListName(policy.name(), primary.name(), primary.lists().get(0).name()))
          .ifPresent(ends::add);
      for (CandidatePath backup : Iterables.skip(policy.candidatePaths(), 1)) {
        Set<Link> second = linksOf(policy, backup, baseline);
        SharedRisk risk =
            new SharedRisk(
                policy.name(),
                primary.name(),
                backup.name(),
                common(first, second, link -> Stream.of(linkNames.apply(link))),
                common(
                    first,
                    second,
                    link ->
                        Stream.of(link.a().node(), link.b().node())
                            .filter(node -> !ends.contains(node))),
                common(first, second, link -> link.srlgs().stream()));
        if (!risk.links().isEmpty() || !risk.nodes().isEmpty() || !risk.srlgs().isEmpty()) {
          risks.add(risk);
        }
      }
    }
    return risks.build();
  }

  private static Set<Link> linksOf(Policy policy, CandidatePath path, Baseline baseline) {
    return path.lists().stream()
        .flatMap(
            list ->
                baseline.evidenceOf(new ListName(policy.name(), path.name(), list.name())).stream())
        .flatMap(walked -> walked.result().links().stream())
        .collect(toImmutableSet());
  }

  private static ImmutableSortedSet<String> common(
      Set<Link> first, Set<Link> second, Function<Link, Stream<String>> parts) {
    return ImmutableSortedSet.copyOf(
        Sets.intersection(
            first.stream().flatMap(parts).collect(toImmutableSet()),
            second.stream().flatMap(parts).collect(toImmutableSet())));
  }
}
