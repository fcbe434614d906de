package dev.segue.controller.internal.reload;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.internal.desired.TwoNodes.FIREWALL;
import static dev.segue.controller.internal.desired.TwoNodes.PLANNER;
import static dev.segue.controller.internal.desired.TwoNodes.RENUMBERED;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.segue.controller.core.Change;
import dev.segue.controller.core.RefusedException;
import dev.segue.controller.core.SwitchStatus.State;
import dev.segue.controller.internal.connection.FakeSwitch;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.controller.internal.desired.TwoNodes;
import dev.segue.controller.internal.loop.FakeClockLoop;
import dev.segue.controller.internal.runtime.FakeController;
import dev.segue.controller.internal.runtime.StandaloneCoordinator;
import dev.segue.mapping.plan.Planner;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.Update;

/** Most cases give B's SID a new address: B must have it before A's lists use it. */
class ReloadProcedureTest {
  private final FakeController controller =
      new FakeController(PLANNER, new StandaloneCoordinator());
  private final FakeClockLoop clock = controller.clock;
  private final FakeSwitch a = controller.a;
  private final FakeSwitch b = controller.b;

  @BeforeEach
  void start() {
    controller.start();
    a.applied.clear();
    b.applied.clear();
  }

  @Test
  void newEntriesComeFirstThenTrafficMovesAndOldEntriesGoAfterADrainTime() {
    a.writeTime = ofMillis(100);
    b.writeTime = ofMillis(300);

    Change change = controller.reload(RENUMBERED);

    Duration moved = timeOf(a, Update.Type.MODIFY);
    assertThat(moved.minus(a.writeTime)).isAtLeast(timeOf(b, Update.Type.INSERT));
    assertThat(timeOf(b, Update.Type.DELETE).minus(b.writeTime)).isAtLeast(moved.plusMillis(250));
    assertThat(change.updates()).isEqualTo(a.applied.size() + b.applied.size());
    assertThat(change.unwritten()).isEmpty();
    assertRuns(RENUMBERED);
  }

  @Test
  void theSameNetworkWritesNothing() {
    assertThat(controller.reload(PLANNER).summary()).isEqualTo("no entry changes");
    assertThat(a.applied).isEmpty();
    assertThat(b.applied).isEmpty();
  }

  @Test
  void aChangeOfLiveStateOvertakesAReloadThatWaitsForAnotherSwitch() {
    a.writeTime = ofSeconds(5);
    Duration drainTime = clock.elapsed().plusSeconds(1);
    clock.after(
        ofSeconds(1),
        () -> controller.runtime.shared().marks().drain("FW", FIREWALL.instance(), true));

    controller.reload(RENUMBERED);

    assertThat(timeOf(b, Update.Type.MODIFY)).isEqualTo(drainTime.plus(b.writeTime));
    assertThat(timeOf(b, Update.Type.DELETE)).isGreaterThan(timeOf(a, Update.Type.MODIFY));
    assertThat(controller.runtime.desired().state().marks(FIREWALL).drained()).isTrue();
    assertRuns(RENUMBERED);
  }

  @Test
  void aRefusedNewEntryStopsTheReloadBeforeTrafficMoves() {
    b.refuses = update -> update.getType() == Update.Type.INSERT;

    assertThat(refusal()).startsWith("switch B refused");

    assertThat(a.applied).isEmpty();
    assertRuns(PLANNER);
  }

  @Test
  void aRefusalThatARetryCuresDoesNotStopTheReload() {
    b.refuses = update -> true;
    clock.after(ofMillis(10), () -> b.refuses = update -> false);

    controller.reload(RENUMBERED);

    assertThat(controller.runtime.switches().status("B").counts().updatesRefused()).isEqualTo(1);
    assertRuns(RENUMBERED);
  }

  @Test
  void aRefusalToMoveTrafficTakesTheNewEntriesBack() {
    a.refuses = update -> true;

    assertThat(refusal()).startsWith("switch A refused");

    assertThat(b.applied.stream().map(each -> each.update().getType()).toList())
        .containsExactly(Update.Type.INSERT, Update.Type.DELETE)
        .inOrder();
    assertRuns(PLANNER);
  }

  @Test
  void anUnreachableSwitchThatTrafficDependsOnStopsTheReloadBeforeAnyWrite() {
    a.setReachable(false);
    clock.runDue();

    assertThat(refusal()).startsWith("switch A is unreachable");

    assertThat(b.applied).isEmpty();
  }

  @Test
  void aSwitchThatDoesNotAnswerStopsTheReloadAfterFifteenSeconds() {
    b.writeTime = ofSeconds(20);

    assertThat(refusal()).isEqualTo("switch B has not taken its updates in 15s");

    clock.advance(ofSeconds(60));
    assertThat(a.applied).isEmpty();
    assertRuns(PLANNER);
  }

  @Test
  void newEntriesStayWhileALostSwitchMayBeSteeringToThem() {
    a.writeTime = ofSeconds(1);
    clock.after(ofMillis(500), () -> a.setReachable(false));

    assertThat(refusal()).startsWith("switch A is unreachable");
    clock.advance(ofSeconds(60));
    assertThat(b.applied.stream().map(each -> each.update().getType()).toList())
        .containsExactly(Update.Type.INSERT);

    a.setReachable(true);
    clock.advance(ofSeconds(2));
    assertRuns(PLANNER);
  }

  @Test
  void anUnreachableSwitchThatNoOtherDependsOnCatchesUpLater() {
    Planner next = TwoNodes.planner(TwoNodes.FILE.replace("fc00:0:b::ad", "fc00:0:b::ae"));
    b.setReachable(false);
    clock.runDue();

    assertThat(controller.reload(next).unwritten()).containsExactly("B", State.UNREACHABLE);

    b.setReachable(true);
    clock.advance(ofMillis(100));
    assertRuns(next);
  }

  @Test
  void aStandbyWritesNothingAndAppliesTheNetworkWhenItTakesOver() {
    for (FakeSwitch each : List.of(a, b)) {
      each.otherClientBecomesPrimary(Long.MAX_VALUE / 2);
    }
    clock.runDue();

    assertThat(controller.reload(RENUMBERED).standby()).isTrue();
    assertThat(a.applied).isEmpty();
    assertThat(b.applied).isEmpty();

    a.otherClientLeaves();
    b.otherClientLeaves();
    clock.advance(ofSeconds(1));
    assertRuns(RENUMBERED);
  }

  private String refusal() {
    return assertThrows(RefusedException.class, () -> controller.reload(RENUMBERED)).getMessage();
  }

  private void assertRuns(Planner planner) {
    DesiredState desired = controller.runtime.desired();
    assertThat(desired.network()).isEqualTo(planner.network());
    assertThat(a.diff(planner, "A", desired.state())).isEmpty();
    assertThat(b.diff(planner, "B", desired.state())).isEmpty();
  }

  /** When the switch applied its first update of this type. */
  private static Duration timeOf(FakeSwitch device, Update.Type type) {
    return device.applied.stream()
        .filter(each -> each.update().getType() == type)
        .findFirst()
        .orElseThrow()
        .time();
  }
}
