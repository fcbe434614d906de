package dev.segue.compatibility;

import static com.google.common.truth.Truth.assertWithMessage;

import dev.segue.simulator.switches.Bmv2Switch;
import org.junit.jupiter.api.Assumptions;

/** What a test needs beyond JDK 17 and Maven. */
final class Requirements {
  private Requirements() {}

  static void assumeBmv2() {
    assume(Bmv2Switch.isInstalled(), "segue.bmv2", "simple_switch_grpc is not on PATH");
  }

  /** Skips the test with a line that says why, or fails it if the property is {@code required}. */
  static void assume(boolean present, String property, String reason) {
    if (!present) {
      assertWithMessage(reason).that(System.getProperty(property)).isNotEqualTo("required");
      System.err.println("Skipping a compatibility test: " + reason);
      Assumptions.abort(reason);
    }
  }
}
