package dev.segue.mapping.rules;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.ProbePath;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.plan.Tables;

/** What must hold for every network that the rules accept. */
public final class NetworkAssertions {
  private NetworkAssertions() {}

  /** It passes the rules again unchanged, and can be planned and probed. */
  public static void assertUsable(Network network) {
    try {
      assertThat(NetworkRules.check(NetworkDraft.of(network)).network()).isEqualTo(network);
    } catch (InvalidNetworkException e) {
      throw new AssertionError(e);
    }
    Planner planner = Planner.of(network);
    for (String node : network.nodes().keySet()) {
      if (planner.problems(node, Tables.p4info()).isEmpty()) {
        // A switch refuses a second entry with one key.
        assertThat(
                planner.entries(node, LiveState.HEALTHY).stream()
                    .filter(entity -> entity.hasTableEntry())
                    .map(entity -> entity.getTableEntry().toBuilder().clearAction().build())
                    .toList())
            .containsNoDuplicates();
      }
    }
    for (Policy policy : network.policies().values()) {
      policy
          .lists()
          .forEach(
              list ->
                  ProbePath.of(network, policy, list)
                      .ifPresent(path -> assertThat(path.receiver().isUnspecified()).isFalse()));
    }
  }
}
