package dev.segue.mapping.rules.internal.parts;

import dev.segue.mapping.internal.text.DurationText;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import java.time.Duration;

/** The range of each length of time in a network, with both ends included. */
public record TimeBounds(Duration min, Duration max) {
  public static final TimeBounds PROBE_INTERVAL =
      new TimeBounds(Duration.ofMillis(10), Duration.ofHours(1));
  public static final TimeBounds REQUIRED_MIN_RX =
      new TimeBounds(Duration.ZERO, Duration.ofHours(1));
  public static final TimeBounds WAIT_TO_RESTORE =
      new TimeBounds(Duration.ZERO, Duration.ofDays(1));
  public static final TimeBounds RELAY_IDLE_TIMEOUT =
      new TimeBounds(Duration.ofSeconds(1), Duration.ofDays(1));
  public static final TimeBounds RELAY_REST = new TimeBounds(Duration.ZERO, Duration.ofDays(1));

  public void check(Duration value, ProblemSite at) {
    if (value.compareTo(min) < 0 || value.compareTo(max) > 0) {
      at.error(
          "this must be from %s to %s, not %s"
              .formatted(
                  DurationText.format(min), DurationText.format(max), DurationText.format(value)));
    }
  }
}
