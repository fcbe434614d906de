package dev.segue.controller.internal.session;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.internal.desired.TwoNodes.PLANNER;
import static dev.segue.mapping.live.LiveState.HEALTHY;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import com.google.common.collect.Iterables;
import dev.segue.controller.core.SwitchStatus.State;
import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.Feature;
import dev.segue.controller.internal.connection.FakeSwitch;
import dev.segue.controller.internal.connection.SwitchSpec;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.controller.internal.desired.PendingUpdate;
import dev.segue.controller.internal.desired.TwoNodes;
import dev.segue.controller.internal.events.RecordedEvents;
import dev.segue.controller.internal.hosting.FeatureHost;
import dev.segue.controller.internal.loop.EventLoop;
import dev.segue.controller.internal.loop.FakeClockLoop;
import dev.segue.controller.internal.reconcile.Reconciler;
import dev.segue.controller.internal.shared.FakeCoordinator;
import dev.segue.controller.internal.shared.SharedState;
import dev.segue.mapping.bindings.SteerIpv4Table;
import dev.segue.mapping.live.LiveState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.Entity;

/** The manager of headend A, with one feature that records its calls. */
class SwitchManagerTest implements SwitchManager.Owner, DesiredState.Listener {
  private static final LiveState ON_BACKUP = TwoNodes.onBackup(HEALTHY);

  private final FakeClockLoop clock = new FakeClockLoop();
  private final FakeSwitch device = new FakeSwitch(clock);
  private final RecordedEvents events = new RecordedEvents();
  private final FakeCoordinator coordinator = new FakeCoordinator();
  private final DesiredState desired = new DesiredState(PLANNER, clock.loop, Runnable::run, this);
  private final List<String> featureCalls = new ArrayList<>();
  private final SwitchManager manager;

  SwitchManagerTest() {
    EventLoop loop = clock.loop;
    SharedState shared = new SharedState(desired, coordinator, events, () -> {});
    SwitchManager.Parts parts =
        new SwitchManager.Parts(
            loop,
            events,
            coordinator,
            shared,
            new StateAdoption(loop, desired, shared, () -> false),
            device,
            new Reconciler.Factory(loop, Runnable::run, desired, events, Duration.ofHours(1)),
            new FeatureHost.Factory(
                loop,
                desired,
                events,
                shared.marks()::of,
                () -> true,
                context -> List.of(new RecordingFeature())));
    manager = new SwitchManager("A", SwitchSpec.of(PLANNER, Map.of()).get("A"), parts, this);
  }

  @Test
  void featuresStartOnlyOnceTheFirstWritesAreAcknowledged() {
    device.writeTime = ofSeconds(1);
    start();
    assertThat(manager.state()).isEqualTo(State.PROGRAMMING);
    assertThat(featureCalls).containsExactly("configure", "connected").inOrder();

    clock.advance(ofSeconds(1));

    assertThat(manager.state()).isEqualTo(State.PROGRAMMED);
    assertThat(featureCalls).containsExactly("configure", "connected", "programmed").inOrder();
  }

  @Test
  void aSwitchThatNeverReturnsAPacketIsNeverShownAsProgrammed() {
    device.returnsPackets = false;
    start();
    assertThat(manager.state()).isEqualTo(State.PROGRAMMING);

    clock.advance(ofSeconds(3));

    assertThat(manager.isProbing()).isFalse();
    assertThat(Iterables.getOnlyElement(log()))
        .contains("degraded (packets sent to it do not come back");
  }

  @Test
  void aSwitchIsDegradedWhileItsPacketsHaveStopped() {
    start();
    device.returnsPackets = false;
    clock.advance(ofSeconds(4));
    assertThat(manager.state()).isEqualTo(State.DEGRADED);
    assertThat(manager.isProbing()).isFalse();

    device.returnsPackets = true;
    clock.advance(ofMillis(100));

    assertThat(Iterables.getLast(log())).isEqualTo("switch A: programmed (packets come back)");
    assertThat(manager.isProbing()).isTrue();
  }

  @Test
  void aSwitchThatRefusesEntriesIsDegradedButStillProbes() {
    device.refuses = update -> update.getEntity().getTableEntry().getTableId() == SteerIpv4Table.ID;
    start();

    assertThat(manager.state()).isEqualTo(State.DEGRADED);
    assertThat(manager.isProgrammed()).isFalse();
    assertThat(manager.isProbing()).isTrue();
  }

  @Test
  void failedCallsAreRetriedWithBackOffUpToFiveSecondsAndLoggedOnce() {
    device.failure = io.grpc.Status.INTERNAL;
    start();
    clock.advance(ofSeconds(17));

    assertThat(FakeClockLoop.gapsInMillis(device.pipelineChecks))
        .containsExactly(50L, 100L, 200L, 400L, 800L, 1600L, 3200L, 5000L, 5000L)
        .inOrder();
    assertThat(log()).containsExactly("switch A: failed (switch: INTERNAL)");
  }

  @Test
  void theBackOffStartsAgainAfterASuccess() {
    device.failure = io.grpc.Status.INTERNAL;
    start();
    clock.advance(ofSeconds(17));
    device.failure = null;
    clock.advance(ofSeconds(5));
    assertThat(manager.state()).isEqualTo(State.PROGRAMMED);

    device.failure = io.grpc.Status.UNAVAILABLE;
    desired.update(TwoNodes::onBackup);
    clock.advance(device.writeTime);
    assertThat(manager.state()).isEqualTo(State.UNREACHABLE);
    device.failure = null;
    clock.advance(ofMillis(60));

    assertThat(manager.state()).isEqualTo(State.PROGRAMMED);
    assertThat(device.diff(PLANNER, "A", ON_BACKUP)).isEmpty();
  }

  @Test
  void noConnectionIsOpenedWithoutAnElectionId() {
    coordinator.givesElectionIds = false;
    start();
    assertThat(log()).containsExactly("switch A: failed (no election id: no quorum)");
    assertThat(device.isConnected()).isFalse();

    coordinator.givesElectionIds = true;
    clock.advance(ofMillis(100));

    assertThat(manager.state()).isEqualTo(State.PROGRAMMED);
  }

  @Test
  void aStartAdoptsTheFailoverThatTheSwitchShows() {
    device.install(PLANNER.entries("A", ON_BACKUP));
    start();

    assertThat(desired.state().choice("P")).isEqualTo(ON_BACKUP.choice("P"));
    assertThat(device.applied).isEmpty();
  }

  @Test
  void afterAnOutageTheSwitchFollowsTheController() {
    start();
    device.setReachable(false);
    clock.runDue();
    assertThat(manager.state()).isEqualTo(State.UNREACHABLE);
    assertThat(manager.isProbing()).isFalse();

    desired.update(TwoNodes::onBackup);
    device.setReachable(true);
    clock.advance(ofMillis(10));

    assertThat(device.diff(PLANNER, "A", ON_BACKUP)).isEmpty();
    assertThat(Collections.frequency(featureCalls, "configure")).isEqualTo(1);
  }

  @Test
  void aDeposedPrimaryWritesNothingAndDoesNotRaiseItsId() {
    start();
    device.applied.clear();

    device.otherClientBecomesPrimary(500);
    clock.runDue();
    desired.update(TwoNodes::onBackup);
    clock.advance(ofSeconds(60));

    assertThat(manager.state()).isEqualTo(State.STANDBY);
    assertThat(manager.isProbing()).isFalse();
    assertThat(device.electionIds).containsExactly(100L);
    assertThat(device.applied).isEmpty();
  }

  @Test
  void aStandbyTakesOverWithNewFeaturesAndWhatTheOtherPrimaryLeft() {
    start();
    device.otherClientBecomesPrimary(500);
    featureCalls.clear();
    clock.runDue();
    device.install(PLANNER.entries("A", ON_BACKUP));
    device.applied.clear();

    device.otherClientLeaves();
    clock.advance(ofMillis(100));

    assertThat(device.electionIds).containsExactly(100L, 600L).inOrder();
    assertThat(manager.state()).isEqualTo(State.PROGRAMMED);
    assertThat(device.applied).isEmpty();
    assertThat(featureCalls)
        .containsExactly("disconnected", "configure", "connected", "programmed")
        .inOrder();
  }

  @Test
  void itsOwnStaleStreamIsRecognizedWithALowerIdAndThenOutranked() {
    start();

    device.keepStaleStream();
    clock.advance(ofSeconds(1));

    assertThat(device.electionIds).containsExactly(100L, 99L, 200L).inOrder();
    assertThat(manager.state()).isEqualTo(State.PROGRAMMED);
  }

  @Test
  void aStaleStreamIsNoReasonToDeposeANewPrimary() {
    start();

    device.keepStaleStream();
    clock.runDue();
    device.otherClientBecomesPrimary(150);
    clock.advance(ofSeconds(60));

    assertThat(device.electionIds).containsExactly(100L, 99L).inOrder();
    assertThat(manager.state()).isEqualTo(State.STANDBY);
  }

  @Override
  public void releaseIfUnwanted(SwitchManager manager) {}

  @Override
  public PendingUpdate.Step reloadLimit() {
    return PendingUpdate.Step.RELOAD_CLEAN_UP;
  }

  @Override
  public void updatesDue(String node, List<PendingUpdate> updates) {
    if (node.equals("A") && manager.reconciler().isPresent()) {
      manager.reconciler().get().enqueue(updates);
      manager.reconciler().get().flush();
    }
  }

  @Override
  public void liveStateChanged(LiveState before, LiveState after) {}

  private void start() {
    manager.start();
    clock.advance(ofMillis(10));
  }

  private List<String> log() {
    return events.take(Event.Kind.SWITCH);
  }

  private final class RecordingFeature implements Feature {
    @Override
    public void configure() {
      featureCalls.add("configure");
    }

    @Override
    public void connected(List<Entity> found) {
      featureCalls.add("connected");
    }

    @Override
    public void programmed() {
      featureCalls.add("programmed");
    }

    @Override
    public void disconnected() {
      featureCalls.add("disconnected");
    }
  }
}
