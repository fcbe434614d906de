package dev.segue.simulator.scenario;

import dev.segue.mapping.yaml.Position;
import dev.segue.simulator.testbed.Flow;
import dev.segue.simulator.testbed.Journey;
import dev.segue.simulator.testbed.Observation;
import java.time.Instant;
import java.util.Optional;

/** One item of a scenario's output, which a {@link Player} passes to its {@link Audience}. */
public sealed interface Line {
  /** Start-up is over. {@code converged} is false if a monitored segment list did not come Up. */
  record Ready(boolean converged) implements Line {}

  /** A step begins. */
  record Began(Instant time, StepKind kind, String text) implements Line {}

  record Observed(Observation observation) implements Line {}

  /** {@code count} observations were discarded here, because the {@link Audience} was too slow. */
  record Skipped(long count) implements Line {}

  /** A host sends only {@code size} bytes, because it has learned a smaller path MTU. */
  record Shrunk(int size) implements Line {}

  /** A packet has been delivered, dropped or consumed, and so has any answer to it. */
  record Travelled(Journey journey) implements Line {}

  /**
   * A flow's loss and outage since it was last measured.
   *
   * @param latest the last packet to arrive, if any of these did
   */
  record Measured(String flow, Flow.Report report, Optional<Flow.Arrival> latest) implements Line {}

  /**
   * An expectation was evaluated.
   *
   * @param failure what was found instead, or empty if it held
   */
  record Checked(Position position, String expected, Optional<String> failure) implements Line {
    /** The failure message. Call it only if the expectation failed. */
    public String complaint() {
      return "expected that " + expected + ", but " + failure.orElseThrow();
    }
  }
}
