package dev.segue.p4rt.session;

import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;

/** A session's time limits; {@link P4RuntimeClient.Builder} explains them. */
record SessionTiming(
    Duration firstBackOff,
    Duration longestBackOff,
    Duration keepAliveInterval,
    Duration keepAliveTimeout) {
  /**
   * Doubles with each failure, less up to a fifth, so that many clients do not reconnect at once.
   */
  Duration backOff(int failures) {
    double nanos =
        Math.min((double) longestBackOff.toNanos(), firstBackOff.toNanos() * Math.pow(2, failures));
    return Duration.ofNanos((long) (nanos * ThreadLocalRandom.current().nextDouble(0.8, 1)));
  }
}
