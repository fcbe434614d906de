package dev.segue.verifier.internal.checks;

import dev.segue.verifier.internal.result.Outcome;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Which flows and sessions have which outcomes in a scenario, in little memory. Immutable. */
final class FindingKeys {
  private static final int OUTCOMES = Outcome.values().length;

  private final int[] flows;
  private final Set<List<Object>> others;

  private FindingKeys(int[] flows, Set<List<Object>> others) {
    this.flows = flows;
    this.others = others;
  }

  boolean has(int flow, Outcome outcome) {
    return Arrays.binarySearch(flows, key(flow, outcome)) >= 0;
  }

  /**
   * @param subject a list or a policy, by name
   */
  boolean has(Object subject, Outcome outcome) {
    return others.contains(List.of(subject, outcome));
  }

  @SuppressWarnings("EnumOrdinal") // The keys do not outlive the run.
  private static int key(int flow, Outcome outcome) {
    return flow * OUTCOMES + outcome.ordinal();
  }

  static final class Builder {
    private final IntStream.Builder flows = IntStream.builder();
    private final Set<List<Object>> others = new HashSet<>();

    void add(int flow, Outcome outcome) {
      flows.add(key(flow, outcome));
    }

    void add(Object subject, Outcome outcome) {
      others.add(List.of(subject, outcome));
    }

    FindingKeys build() {
      return new FindingKeys(flows.build().sorted().toArray(), others);
    }
  }
}
