package dev.segue.controller.internal.desired;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.internal.desired.TwoNodes.FIREWALL;
import static dev.segue.controller.internal.desired.TwoNodes.PLANNER;
import static dev.segue.controller.internal.desired.TwoNodes.RENUMBERED;
import static dev.segue.mapping.live.LiveState.HEALTHY;

import com.google.common.collect.Iterables;
import dev.segue.controller.internal.loop.FakeClockLoop;
import dev.segue.controller.internal.reload.ReloadPlan;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Link;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.Entity;

/** The router's thread is a queue here, so that the test decides when a plan is ready. */
class DesiredStateTest implements DesiredState.Listener {
  private static final Link LINK = PLANNER.network().links().get(0);

  private final FakeClockLoop clock = new FakeClockLoop();
  private final Queue<Runnable> router = new ArrayDeque<>();
  private final DesiredState desired = new DesiredState(PLANNER, clock.loop, router::add, this);
  private final List<PendingUpdate> updates = new ArrayList<>();
  private final List<LiveState> steps = new ArrayList<>();

  @Test
  void changesMadeInOneTaskShowAtOnceAndAreOneStep() {
    desired.update(TwoNodes::onBackup);
    desired.update(state -> state.withInstance(FIREWALL, InstanceState.DOWN));
    assertThat(desired.state().instance(FIREWALL)).isEqualTo(InstanceState.DOWN);
    assertThat(desired.isIdle()).isFalse();

    clock.runDue();

    assertThat(steps).containsExactly(desired.state());
    assertThat(desired.isIdle()).isTrue();
  }

  @Test
  void aChangeThatIsUndoneInTheSameTaskWritesNothing() {
    desired.update(state -> state.withInstance(FIREWALL, InstanceState.DOWN));
    desired.update(state -> state.withInstance(FIREWALL, InstanceState.UP));
    clock.runDue();

    assertThat(updates).isEmpty();
  }

  @Test
  void aSnapshotHoldsNoChangeThatTheListenerHasNotBeenGiven() {
    desired.update(TwoNodes::onBackup);

    DesiredState.Snapshot snapshot = desired.snapshot();

    assertThat(steps).containsExactly(snapshot.state());
  }

  @Test
  void aFailoverDoesNotWaitForARerouteAndSurvivesIt() {
    desired.reroute(state -> state.withLink(LINK, false));
    desired.update(TwoNodes::onBackup);
    clock.runDue();
    assertThat(steps).containsExactly(TwoNodes.onBackup(HEALTHY));

    finishPlanning();

    assertThat(desired.state()).isEqualTo(TwoNodes.onBackup(HEALTHY).withLink(LINK, false));
  }

  @Test
  void onlyTheLatestOfTheQueuedReroutesIsPlanned() {
    List<Integer> planned = new ArrayList<>();
    for (int number : List.of(1, 2, 3, 4)) {
      desired.reroute(
          state -> {
            planned.add(number);
            return state;
          });
    }

    finishPlanning();

    assertThat(planned).containsExactly(1, 4).inOrder();
  }

  @Test
  void aPlanThatThrowsDoesNotHoldUpTheNext() {
    AtomicBoolean ended = new AtomicBoolean();
    desired.replan(
        () ->
            from -> {
              throw new IllegalStateException("a defect, thrown by a test");
            },
        () -> ended.set(true));
    desired.reroute(state -> state.withLink(LINK, false));

    finishPlanning();

    assertThat(ended.get()).isTrue();
    assertThat(desired.state().isUp(LINK)).isFalse();
    assertThat(desired.isIdle()).isTrue();
  }

  @Test
  void aFailoverOvertakesAReloadThatIsBeingPlannedAndSurvivesIt() {
    ReloadPlan plan = ReloadPlan.of(desired.snapshot(), RENUMBERED.network(), Map.of());
    CompletableFuture<Void> moved = desired.reload(plan.transition(), Runnable::run);
    desired.update(TwoNodes::onBackup);
    clock.runDue();
    assertThat(updates.stream().map(PendingUpdate::origin).toList())
        .containsExactly(PendingUpdate.Origin.LIVE);
    assertThat(moved.isDone()).isFalse();

    finishPlanning();

    assertThat(moved.isDone()).isTrue();
    assertThat(desired.network()).isEqualTo(RENUMBERED.network());
    assertThat(desired.state()).isEqualTo(TwoNodes.onBackup(HEALTHY));
  }

  @Test
  void anAuditExpectsStagedEntriesUntilTheyAreUnstaged() {
    ReloadPlan plan = ReloadPlan.of(desired.snapshot(), RENUMBERED.network(), Map.of());
    desired.stage(plan.firstStep(Set.of("B")));
    List<Entity> found = new ArrayList<>(PLANNER.entries("B", HEALTHY));
    found.add(Iterables.getOnlyElement(updates).update().getEntity());
    assertThat(desired.snapshot().diff("B", found).lines()).isEmpty();

    desired.unstage();

    assertThat(desired.snapshot().diff("B", found).extra()).hasSize(1);
  }

  @Override
  public void updatesDue(String node, List<PendingUpdate> due) {
    updates.addAll(due);
  }

  @Override
  public void liveStateChanged(LiveState before, LiveState after) {
    steps.add(after);
  }

  private void finishPlanning() {
    while (!router.isEmpty()) {
      router.remove().run();
      clock.runDue();
    }
  }
}
