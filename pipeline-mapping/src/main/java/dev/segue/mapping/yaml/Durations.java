package dev.segue.mapping.yaml;

import dev.segue.mapping.internal.text.DurationText;
import java.time.Duration;

/** Parses and prints lengths of time: {@code 100ms}, {@code 100 ms}, {@code 1.5s}. */
public final class Durations {
  private Durations() {}

  /**
   * Parses a number and a unit, to the microsecond.
   *
   * @throws IllegalArgumentException with a message fit for a user
   */
  public static Duration parse(String text) {
    return DurationText.parse(text);
  }

  /** In the largest unit that keeps it whole. */
  public static String format(Duration duration) {
    return DurationText.format(duration);
  }
}
