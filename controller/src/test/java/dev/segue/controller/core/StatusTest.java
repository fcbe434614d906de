package dev.segue.controller.core;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.internal.desired.TwoNodes.PLANNER;
import static java.time.Duration.ofSeconds;

import dev.segue.controller.internal.runtime.FakeController;
import dev.segue.controller.internal.runtime.StandaloneCoordinator;
import dev.segue.controller.policy.PolicyStatus;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A status shows a node's states only while there is evidence for them. */
class StatusTest {
  private final FakeController controller =
      new FakeController(PLANNER, new StandaloneCoordinator());

  @BeforeEach
  void start() {
    controller.start();
    assertThat(status().all(PolicyStatus.class)).hasSize(1);
  }

  @Test
  void thePoliciesOfASwitchThatReturnsNoPacketsAreUnconfirmed() {
    controller.a.returnsPackets = false;
    controller.clock.advance(ofSeconds(5));

    assertThat(status().unknown().keySet()).containsExactly("A");
    assertThat(status().all(PolicyStatus.class)).isEmpty();
    assertThat(status().unconfirmed(PolicyStatus.class)).hasSize(1);
  }

  @Test
  void aControllerStandsByOnlyOnceItIsPrimaryForNoSwitch() {
    controller.a.otherClientBecomesPrimary(Long.MAX_VALUE);
    controller.clock.runDue();
    assertThat(status().standsBy()).isFalse();
    assertThat(status().all(PolicyStatus.class)).isEmpty();

    controller.b.otherClientBecomesPrimary(Long.MAX_VALUE);
    controller.clock.runDue();

    assertThat(status().standsBy()).isTrue();
  }

  private Status status() {
    return Status.of(controller.runtime, List.of(PolicyStatus.class));
  }
}
