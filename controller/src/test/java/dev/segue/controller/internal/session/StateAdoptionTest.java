package dev.segue.controller.internal.session;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.internal.desired.TwoNodes.FIREWALL;
import static dev.segue.controller.internal.desired.TwoNodes.PLANNER;
import static dev.segue.mapping.live.LiveState.HEALTHY;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import dev.segue.controller.core.SwitchStatus.State;
import dev.segue.controller.internal.runtime.FakeController;
import dev.segue.controller.internal.shared.FakeCoordinator;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.Marks;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A controller of a cluster takes over switches that another has programmed. */
class StateAdoptionTest {
  private static final LiveState DRAINED =
      HEALTHY.withInstance(FIREWALL, InstanceState.DOWN, new Marks(true, Marks.Health.UP));
  private static final List<String> DRAIN_MARK = List.of("drained", "FW", FIREWALL.instance());
  private static final List<String> DRAIN_ACKNOWLEDGED =
      List.of("acknowledged", "B", "drained", "FW", FIREWALL.instance());

  private final FakeCoordinator cluster = new FakeCoordinator();
  private final FakeController controller = new FakeController(PLANNER, cluster);

  @BeforeEach
  void start() {
    controller.a.install(PLANNER.entries("A", HEALTHY));
    controller.b.install(PLANNER.entries("B", HEALTHY));
    controller.start();
  }

  @Test
  void aDrainThatOnlyTheSwitchKnowsIsKept() {
    controller.b.install(PLANNER.entries("B", DRAINED));

    takeOver();

    assertThat(controller.runtime.shared().marks().of(FIREWALL).drained()).isTrue();
    assertThat(controller.b.applied).isEmpty();
  }

  @Test
  void aDrainThatTheSwitchHasNotAcknowledgedIsWritten() {
    cluster.listener.heard(DRAIN_MARK, "true");

    takeOver();

    assertThat(controller.b.diff(PLANNER, "B", DRAINED)).isEmpty();
    assertThat(cluster.published).contains(String.join("/", DRAIN_ACKNOWLEDGED) + "=true");
  }

  @Test
  void anAcknowledgedDrainThatTheSwitchNoLongerShowsWasLiftedByAnotherController() {
    cluster.listener.heard(DRAIN_MARK, "true");
    cluster.listener.heard(DRAIN_ACKNOWLEDGED, "true");

    takeOver();

    assertThat(controller.b.applied).isEmpty();
    assertThat(cluster.published).contains(String.join("/", DRAIN_MARK) + "=false");
  }

  @Test
  void switchesThatAreOpenedTogetherAreAdoptedTogether() {
    controller.b.readTime = ofMillis(300);
    takeOver();
    assertThat(controller.state("A")).isEqualTo(State.PROGRAMMING);

    controller.clock.advance(ofMillis(210));

    assertThat(controller.runtime.isProgrammed()).isTrue();
  }

  @Test
  void aSlowSwitchDelaysTheOthersByHalfASecondAtMost() {
    controller.b.readTime = ofSeconds(10);
    takeOver();

    controller.clock.advance(ofMillis(410));

    assertThat(controller.state("A")).isEqualTo(State.PROGRAMMED);
    assertThat(controller.state("B")).isEqualTo(State.PROGRAMMING);
  }

  private void takeOver() {
    cluster.listener.assigned(Set.of("A", "B"));
    controller.clock.advance(ofMillis(100));
  }
}
