package dev.segue.verifier.internal.checks;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Multiset;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import dev.segue.verifier.internal.result.Harm;
import dev.segue.verifier.internal.result.Incident;
import dev.segue.verifier.internal.result.ListName;
import dev.segue.verifier.internal.result.Violation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;

/** Collects one scenario's findings, and groups the new ones by cause, each with one example. */
final class FindingLog {
  private final List<FindingKeys> smaller;
  private final FindingKeys.Builder keys = new FindingKeys.Builder();
  private final ImmutableList.Builder<Violation> findings = ImmutableList.builder();
  private final Multiset<Harm> counts = HashMultiset.create();
  private final Map<Harm, IntFunction<Incident>> examples = new LinkedHashMap<>();

  /**
   * @param smaller the findings of the scenarios that have only some of this one's faults
   */
  FindingLog(List<FindingKeys> smaller) {
    this.smaller = smaller;
  }

  /**
   * Adds a finding about a flow.
   *
   * @param incident makes the incident of this many findings, if this one is its example
   * @return whether the finding is new
   */
  boolean addFlow(int index, ExpectedFlow flow, Harm harm, IntFunction<Incident> incident) {
    keys.add(index, harm.outcome());
    boolean repeated = smaller.stream().anyMatch(each -> each.has(index, harm.outcome()));
    add(new Violation(harm, flow, Optional.empty(), repeated), incident);
    return !repeated;
  }

  /** For a finding about a session, or with none about the harm's policy. */
  void addBelief(
      Optional<ListName> session, ExpectedFlow witness, Harm harm, IntFunction<Incident> incident) {
    Object subject = session.isPresent() ? session.get() : harm.policy();
    keys.add(subject, harm.outcome());
    add(
        new Violation(
            harm,
            witness,
            session,
            smaller.stream().anyMatch(each -> each.has(subject, harm.outcome()))),
        incident);
  }

  private void add(Violation finding, IntFunction<Incident> incident) {
    findings.add(finding);
    if (!finding.repeated()) {
      counts.add(finding.harm().cause());
      examples.putIfAbsent(finding.harm().cause(), incident);
    }
  }

  FindingKeys keys() {
    return keys.build();
  }

  ImmutableList<Violation> findings() {
    return findings.build();
  }

  /** Walks the examples, so the faults must still be there. */
  ImmutableList<Incident> incidents() {
    return examples.entrySet().stream()
        .map(each -> each.getValue().apply(counts.count(each.getKey())))
        .sorted(Incident.WORST_FIRST)
        .collect(toImmutableList());
  }
}
