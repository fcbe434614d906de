package dev.segue.mapping.model;

import java.time.Duration;

/** How often something is probed, and how many missed probes declare it down. */
public record Liveness(Duration interval, int multiplier) {
  public static final Liveness DEFAULT = new Liveness(Duration.ofMillis(100), 3);

  public Duration detectionTime() {
    return interval.multipliedBy(multiplier);
  }
}
