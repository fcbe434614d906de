package dev.segue.controller.internal.shared;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.internal.desired.TwoNodes.FIREWALL;
import static dev.segue.controller.internal.desired.TwoNodes.PLANNER;
import static dev.segue.mapping.live.LiveState.HEALTHY;

import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.controller.internal.desired.PendingUpdate;
import dev.segue.controller.internal.events.RecordedEvents;
import dev.segue.controller.internal.loop.FakeClockLoop;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.Marks;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The facts about service FW, whose forwarder is B. */
class SharedStateTest implements DesiredState.Listener {
  private static final String NAME = FIREWALL.instance();
  private static final List<String> STATE = List.of("instance", "B", "FW", NAME);
  private static final List<String> DRAINED = List.of("drained", "FW", NAME);

  private final FakeClockLoop clock = new FakeClockLoop();
  private final FakeCoordinator cluster = new FakeCoordinator();
  private final DesiredState desired = new DesiredState(PLANNER, clock.loop, Runnable::run, this);
  private int markChanges;
  private final SharedState shared =
      new SharedState(desired, cluster, new RecordedEvents(), () -> markChanges++);

  @Test
  void anInstanceAtAServedNodeIsPublishedOnceForEachChange() {
    shared.claim("B");
    setInstance(InstanceState.DOWN);
    shared.reloaded();

    assertThat(cluster.published).containsExactly(fact(STATE, "UP"), fact(STATE, "DOWN")).inOrder();
  }

  @Test
  void anInstanceAtAnotherControllersNodeFollowsItsFactAndIsNotPublished() {
    shared.heard(STATE, "DOWN");
    clock.runDue();

    assertThat(desired.state().instance(FIREWALL)).isEqualTo(InstanceState.DOWN);
    assertThat(cluster.published).isEmpty();
  }

  @Test
  void aFormerPrimarysLateFactIsIgnoredAndOverwritten() {
    shared.claim("B");
    setInstance(InstanceState.DOWN);
    cluster.published.clear();

    shared.heard(STATE, "UP");

    assertThat(desired.state().instance(FIREWALL)).isEqualTo(InstanceState.DOWN);
    assertThat(cluster.published).containsExactly(fact(STATE, "DOWN"));
  }

  @Test
  void aWithdrawnFactIsPublishedAgainOnlyWhileItsNodeIsServed() {
    shared.claim("B");
    cluster.published.clear();
    shared.forgotten(STATE);
    assertThat(cluster.published).containsExactly(fact(STATE, "UP"));

    shared.release("B");
    shared.forgotten(STATE);

    assertThat(shared.value(STATE)).isEmpty();
  }

  @Test
  void factsOfALaterVersionOrOfABadFormChangeNothing() {
    shared.heard(List.of("instance"), "DOWN");
    shared.heard(List.of("instance", "B", "FW"), "DOWN");
    shared.heard(STATE, "HIBERNATING");
    shared.heard(List.of("link", "A", "not a port"), "false");
    shared.heard(List.of("new topic", "B", "FW", NAME), "DOWN");
    clock.runDue();

    assertThat(desired.state()).isEqualTo(HEALTHY);
    assertThat(markChanges).isEqualTo(0);
  }

  @Test
  void theFeaturesAreToldOnceOfAMarkFromAnyController() {
    shared.heard(DRAINED, "true");
    shared.heard(DRAINED, "true");
    assertThat(markChanges).isEqualTo(1);

    shared.marks().setHealth("FW", NAME, Marks.Health.OVERLOADED);

    assertThat(markChanges).isEqualTo(2);
    assertThat(shared.marks().of(FIREWALL)).isEqualTo(new Marks(true, Marks.Health.OVERLOADED));
  }

  @Test
  void aMarkForAnotherControllersForwarderFirstVoidsItsAcknowledgement() {
    shared.marks().drain("FW", NAME, true);

    assertThat(cluster.published)
        .containsExactly("acknowledged/B/drained/FW/" + NAME + "=", fact(DRAINED, "true"))
        .inOrder();
  }

  @Test
  void pruningWithdrawsOnlyTheFactsOfInstancesThatAreGone() {
    shared.heard(DRAINED, "true");
    shared.heard(List.of("drained", "FW", "removed"), "true");

    shared.prune();

    assertThat(cluster.withdrawn).containsExactly("drained/FW/removed");
    assertThat(shared.marks().of(FIREWALL).drained()).isTrue();
  }

  @Override
  public void updatesDue(String node, List<PendingUpdate> updates) {}

  @Override
  public void liveStateChanged(LiveState before, LiveState after) {
    shared.liveStateChanged(before, after);
  }

  private void setInstance(InstanceState next) {
    desired.update(state -> state.withInstance(FIREWALL, next));
    clock.runDue();
  }

  private static String fact(List<String> key, String value) {
    return String.join("/", key) + "=" + value;
  }
}
