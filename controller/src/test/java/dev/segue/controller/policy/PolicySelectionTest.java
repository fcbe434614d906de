package dev.segue.controller.policy;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.probing.TwoPaths.LOWER;
import static dev.segue.controller.probing.TwoPaths.UPPER;

import com.google.common.collect.Iterables;
import dev.segue.controller.feature.Event;
import dev.segue.controller.policy.PolicyStatus.State;
import dev.segue.controller.probing.ProbingRig;
import dev.segue.controller.probing.TwoPaths;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.ActivePathTable;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PolicySelectionTest {
  private static final String WATCHED = "bfd: s-bfd, wait-to-restore: 2s";
  private static final String CONSISTENT = WATCHED + ", path-consistency: auto";

  private static ProbingRig up(Network network) {
    return new ProbingRig(network).run(1500).forget();
  }

  private static ProbingRig onBackup(String keys) {
    ProbingRig rig = up(TwoPaths.withBackup(keys));
    rig.fail("B:2");
    assertThat(active(rig.run(400))).isEqualTo("lower");
    return rig.forget();
  }

  private static PolicyStatus policy(ProbingRig rig) {
    return rig.row("A", PolicyStatus.class);
  }

  private static String active(ProbingRig rig) {
    return policy(rig).activePath();
  }

  private static List<Long> discriminators(ProbingRig rig) {
    return rig.rows("A", SessionStatus.class).stream()
        .map(SessionStatus::localDiscriminator)
        .toList();
  }

  @Test
  void aMonitoredListCarriesTrafficOnlyOnceUpAndThenAtOnce() {
    ProbingRig rig = new ProbingRig(TwoPaths.withBackup(WATCHED));
    assertThat(policy(rig).state()).isEqualTo(State.INVALID);
    assertThat(rig.isConverged()).isFalse();

    assertThat(active(rig.run(105))).isEqualTo("upper");
    assertThat(rig.isConverged()).isTrue();
    assertThat(policy(rig).paths().get(1).state()).isEqualTo(State.STANDBY);
    assertThat(policy(rig).failovers()).isEqualTo(0);
  }

  @Test
  void aPathThatIsDeadFromTheStartIsReported() {
    ProbingRig rig = new ProbingRig(TwoPaths.withBackup(WATCHED));
    rig.fail("B:2");

    assertThat(rig.run(1200).events.stream().map(Event::describe))
        .contains("bfd P/upper/list-1 at A: down (no S-BFD reply yet)");
    assertThat(active(rig)).isEqualTo("lower");
  }

  @Test
  void aFailoverIsOneWriteAndOneEventWithItsReason() {
    ProbingRig rig = up(TwoPaths.withBackup(WATCHED));
    rig.fail("B:2");
    rig.run(400);

    assertThat(Iterables.getOnlyElement(rig.written).getTableEntry().getTableId())
        .isEqualTo(ActivePathTable.ID);
    assertThat(Iterables.getOnlyElement(rig.events(Event.Kind.POLICY, "A")).describe())
        .isEqualTo("policy P at A: on lower after 300ms (path upper: no S-BFD reply for 300ms)");
    assertThat(policy(rig).failovers()).isEqualTo(1);
    assertThat(policy(rig).paths().get(0).lists().get(0).segments())
        .containsExactly("A1", "B2", "C2")
        .inOrder();
  }

  @Test
  void aRecoveredPathWaitsToRestoreAndEachRelapseRestartsTheWait() {
    ProbingRig rig = onBackup(WATCHED);
    for (int flap = 0; flap < 5; flap++) {
      rig.restore("B:2");
      assertThat(policy(rig.run(1500)).paths().get(0).state()).isEqualTo(State.RESTORING);
      rig.fail("B:2");
      rig.run(400);
    }
    rig.restore("B:2");

    assertThat(policy(rig.run(1990)).reason())
        .isEqualTo("path upper: works again, and waits 2s to restore");
    assertThat(rig.written).isEmpty();
    assertThat(active(rig.run(120))).isEqualTo("upper");
  }

  @Test
  void theWaitEndsWhenNothingElseWorks() {
    ProbingRig rig = onBackup(CONSISTENT);
    rig.restore("B:2");
    rig.run(200).fail("E:2");

    assertThat(active(rig.run(310))).isEqualTo("upper");
    assertThat(rig.written).hasSize(1);
  }

  @ParameterizedTest
  @CsvSource({"false, routed", "true, dropped"})
  void anInvalidPolicySaysHowItsTrafficIsHandled(boolean drops, String fate) {
    ProbingRig rig = onBackup(WATCHED + ", drop-upon-invalid: " + drops);
    rig.fail("E:2");

    assertThat(policy(rig.run(400)).reason())
        .isEqualTo(
            "no path is valid, so steered traffic is "
                + fate
                + "; path upper: no S-BFD reply for 300ms; path lower: no S-BFD reply for 300ms");
    assertThat(ActivePathTable.action(Iterables.getOnlyElement(rig.written).getTableEntry()))
        .isEqualTo(drops ? new Actions.DropUponInvalid() : new Actions.Invalid());
  }

  @ParameterizedTest
  @CsvSource({"manual, ''", "auto, upper"})
  void onlyConsistentRepliesSpareAHealthyListWhenTheOthersLinkFails(String mode, String then) {
    ProbingRig rig = up(TwoPaths.withBackup(WATCHED + ", path-consistency: " + mode));
    rig.fail("E:2");

    assertThat(active(rig.run(400))).isEqualTo(then);
  }

  private static Network weighted(int minimumUp) {
    return TwoPaths.of(
        "",
        """
        endpoint: D, %s, candidate-paths: [\
        {name: both, preference: 200, minimum-up: %d, segment-lists: [%s, %s]}, \
        {name: spare, preference: 100, segment-lists: [%s]}]"""
            .formatted(WATCHED, minimumUp, UPPER, LOWER, "{segments: [D-End]}"));
  }

  @Test
  void aPathGoesOnWithTheListsThatAreLeft() {
    ProbingRig rig = up(weighted(1));
    rig.fail("B:2");

    assertThat(active(rig.run(400))).isEqualTo("both");
    assertThat(policy(rig).paths().get(0).lists().stream().map(PolicyStatus.Segments::state))
        .containsExactly(State.INVALID, State.ACTIVE)
        .inOrder();
    assertThat(rig.written).hasSize(1);
  }

  @Test
  void aPathWithTooFewListsUpIsInvalid() {
    ProbingRig rig = up(weighted(2));
    rig.fail("B:2");

    assertThat(active(rig.run(400))).isEqualTo("spare");
    assertThat(policy(rig).paths().get(0).reason())
        .isEqualTo("1 of 2 lists are valid and it needs 2; list list-1: no S-BFD reply for 300ms");
  }

  @Test
  void anUnmonitoredListIsInvalidWhileASegmentCannotBeReached() {
    ProbingRig rig = up(TwoPaths.withBackup("wait-to-restore: 2s"));
    rig.route(new Port("B", 2), false);
    assertThat(policy(rig).reason()).isEqualTo("path upper: segment B2 cannot be reached");
    rig.route(new Port("B", 2), true);

    rig.route(new Port("A", 1), false);
    assertThat(policy(rig).reason())
        .isEqualTo("path upper: the first segment, A1, cannot be reached");
    rig.route(new Port("A", 1), true);
    assertThat(active(rig.run(1999))).isEqualTo("lower");
    assertThat(active(rig.run(1))).isEqualTo("upper");
  }

  @ParameterizedTest
  @ValueSource(strings = {"s-bfd", "u-bfd"})
  void aRestartedControllerWritesNothingOnEitherPath(String type) {
    ProbingRig rig = up(TwoPaths.withBackup("bfd: " + type));
    rig.restartController();
    assertThat(rig.run(5000).written).isEmpty();

    rig.fail("B:2");
    rig.run(400).forget().restartController();
    assertThat(rig.run(5000).written).isEmpty();
    assertThat(active(rig)).isEqualTo("lower");
  }

  @Test
  void aPathThatRecoveredWhileTheControllerWasAwayStillWaits() {
    ProbingRig rig = onBackup(WATCHED);
    rig.restore("B:2");
    rig.restartController();

    assertThat(active(rig.run(1990))).isEqualTo("lower");
    assertThat(active(rig.run(120))).isEqualTo("upper");
  }

  @Test
  void aPathThatFailedWhileTheControllerWasAwayIsLeft() {
    ProbingRig rig = up(TwoPaths.withBackup(WATCHED));
    rig.fail("B:2");
    rig.restartController();

    assertThat(active(rig.run(1200))).isEqualTo("lower");
  }

  @Test
  void aReloadKeepsTheSessionsAndTheWaitOfListsThatItDoesNotChange() {
    ProbingRig rig = onBackup(WATCHED);
    List<Long> before = discriminators(rig);
    rig.restore("B:2");
    rig.run(1000).forget();
    String renamed = "{name: renamed, segments: [A1, B2, C2]}";
    rig.reload(TwoPaths.withBackup("", WATCHED, renamed, LOWER + ", {segments: [D-End]}"));

    assertThat(discriminators(rig)).containsAtLeastElementsIn(before).inOrder();
    assertThat(rig.events).isEmpty();
    assertThat(active(rig.run(990))).isEqualTo("lower");
    assertThat(active(rig.run(120))).isEqualTo("upper");
  }

  @Test
  void anEditedListIsProvedWhileTheBackupCarriesTheTraffic() {
    ProbingRig rig = up(TwoPaths.withBackup(WATCHED));
    rig.reload(TwoPaths.withBackup("", WATCHED, "{segments: [B2, C2]}", LOWER));

    assertThat(active(rig)).isEqualTo("lower");
    assertThat(active(rig.run(105))).isEqualTo("upper");
    assertThat(policy(rig).failovers()).isEqualTo(0);
  }

  @Test
  void anEditThatRestartsEverySessionLeavesTheTrafficWhereItIs() {
    ProbingRig rig = onBackup(WATCHED);
    rig.reload(TwoPaths.withBackup("bfd: u-bfd"));

    assertThat(rig.run(5000).events(Event.Kind.POLICY, "A")).isEmpty();
    assertThat(active(rig)).isEqualTo("lower");
  }

  @Test
  void aRemovedPolicyIsNoLongerProbed() {
    ProbingRig rig = up(TwoPaths.withBackup(WATCHED));
    rig.reload(rig.network().withPolicies(List.of(rig.network().policy("Inner"))));

    assertThat(rig.run(5).forget().run(2000).hops).isEmpty();
    assertThat(rig.events).isEmpty();
  }
}
