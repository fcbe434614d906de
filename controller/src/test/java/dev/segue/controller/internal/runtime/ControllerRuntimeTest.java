package dev.segue.controller.internal.runtime;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.internal.desired.TwoNodes.FIREWALL;
import static dev.segue.controller.internal.desired.TwoNodes.PLANNER;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class ControllerRuntimeTest {
  private final FakeController controller =
      new FakeController(PLANNER, new StandaloneCoordinator());
  private final ControllerRuntime runtime = controller.runtime;

  @Test
  void itIsProgrammedOnlyOnceEverySwitchHasAcknowledgedItsEntries() {
    controller.b.writeTime = ofSeconds(1);
    controller.start();
    assertThat(runtime.isProgrammed()).isFalse();

    controller.clock.advance(ofSeconds(2));

    assertThat(runtime.isProgrammed()).isTrue();
  }

  @Test
  void itIsNotConvergedWhileASwitchReturnsNoPackets() {
    controller.start();
    assertThat(runtime.isConverged()).isTrue();

    controller.b.returnsPackets = false;
    controller.clock.advance(ofSeconds(5));

    assertThat(runtime.isConverged()).isFalse();
  }

  @Test
  void theBarrierWaitsForTheWritesOfAChangeAndForItsEvents() {
    controller.start();
    AtomicBoolean delivered = new AtomicBoolean(true);
    PuntBarrier barrier = new PuntBarrier(runtime.switches(), runtime.desired(), delivered::get);

    runtime.shared().marks().drain("FW", FIREWALL.instance(), true);
    assertThat(barrier.getAsBoolean()).isFalse();
    controller.clock.runDue();
    assertThat(barrier.getAsBoolean()).isFalse();

    controller.clock.advance(ofMillis(10));
    delivered.set(false);
    assertThat(barrier.getAsBoolean()).isFalse();
    delivered.set(true);
    assertThat(barrier.getAsBoolean()).isTrue();
  }
}
