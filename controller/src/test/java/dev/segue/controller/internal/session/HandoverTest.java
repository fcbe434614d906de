package dev.segue.controller.internal.session;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.internal.desired.TwoNodes.PLANNER;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import dev.segue.controller.core.SwitchStatus.State;
import dev.segue.controller.feature.Event;
import dev.segue.controller.internal.runtime.FakeController;
import dev.segue.controller.internal.shared.FakeCoordinator;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** One controller of a cluster, as switch A comes and goes. */
class HandoverTest {
  private static final List<String> REQUEST_FOR_A = List.of("handover", "A");

  private final FakeCoordinator cluster = new FakeCoordinator();
  private final FakeController controller = new FakeController(PLANNER, cluster);

  @BeforeEach
  void start() {
    controller.start();
  }

  @Test
  void onlyAssignedSwitchesAreConnected() {
    assertThat(controller.runtime.isProgrammed()).isFalse();

    assign("A");

    assertThat(controller.runtime.isProgrammed()).isTrue();
    assertThat(controller.state("B")).isEqualTo(State.ELSEWHERE);
    assertThat(controller.b.isConnected()).isFalse();
  }

  @Test
  void aSwitchAssignedElsewhereIsServedUntilItsNewControllerIsPrimary() {
    assign("A");
    assign();
    assertThat(controller.state("A")).isEqualTo(State.PROGRAMMED);

    controller.a.otherClientBecomesPrimary(500);
    controller.clock.runDue();

    assertThat(controller.state("A")).isEqualTo(State.ELSEWHERE);
    assertThat(controller.a.isConnected()).isFalse();
  }

  @Test
  void aRequestReleasesASwitchOnlyIfItIsAssignedElsewhere() {
    assign("A");
    cluster.listener.heard(REQUEST_FOR_A, "1");
    assign();
    assertThat(controller.a.isConnected()).isTrue();

    cluster.listener.heard(REQUEST_FOR_A, "2");
    controller.clock.runDue();

    assertThat(controller.events.take(Event.Kind.SWITCH))
        .contains("switch A: released (it is another controller's now)");
    assertThat(controller.a.isConnected()).isFalse();
  }

  @Test
  void aStandbyAsksForItsSwitchEverySecond() {
    controller.a.otherClientBecomesPrimary(500);
    assign("A");

    controller.clock.advance(ofSeconds(3));

    assertThat(
            cluster.published.stream()
                .filter(fact -> fact.startsWith("handover/A="))
                .distinct()
                .count())
        .isEqualTo(3);
  }

  @Test
  void theClusterIsToldOfAnUnreachableSwitchButNotOfOneThatFailsItsPrimary() {
    controller.a.setReachable(false);
    controller.b.failure = io.grpc.Status.INTERNAL;
    assign("A", "B");
    controller.clock.advance(ofSeconds(1));
    assertThat(cluster.unreachable).containsExactly("A");

    controller.a.setReachable(true);
    controller.clock.advance(ofSeconds(1));

    assertThat(cluster.unreachable).isEmpty();
  }

  private void assign(String... nodes) {
    cluster.listener.assigned(Set.of(nodes));
    controller.clock.advance(ofMillis(100));
  }
}
