package dev.segue.simulator.scenario;

import dev.segue.mapping.yaml.Position;
import dev.segue.simulator.testbed.Flow;
import dev.segue.simulator.testbed.Journey;
import dev.segue.simulator.testbed.Observation;
import java.time.Instant;
import java.util.Optional;

/** One line of the account that a {@link Player} gives. */
public sealed interface Line {
  /** Start-up is over. It has {@code converged} unless some monitored list did not come Up. */
  record Ready(boolean converged) implements Line {}

  /** A step begins. */
  record Began(Instant time, StepKind kind, String text) implements Line {}

  record Observed(Observation observation) implements Line {}

  /** So many observations are missing here, since the audience did not keep up. */
  record Skipped(long count) implements Line {}

  /** A host sends less than it was told to, since it has learned the path MTU. */
  record Shrunk(int size) implements Line {}

  /** A packet has stopped moving. */
  record Travelled(Journey journey) implements Line {}

  /**
   * What became of a flow's packets since it was last measured.
   *
   * @param latest the last packet to arrive, if any of these did
   */
  record Measured(String flow, Flow.Report report, Optional<Flow.Arrival> latest) implements Line {}

  /**
   * An expectation was judged.
   *
   * @param failure what was found instead, or empty if it held
   */
  record Checked(Position position, String expected, Optional<String> failure) implements Line {
    /** For one that failed. */
    public String complaint() {
      return "expected that " + expected + ", but " + failure.orElseThrow();
    }
  }
}
