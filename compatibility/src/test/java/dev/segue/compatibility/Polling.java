package dev.segue.compatibility;

import static org.junit.jupiter.api.Assertions.fail;

import java.time.Duration;
import java.util.concurrent.Callable;

/** Waits for what another process does. */
final class Polling {
  private static final Duration TIMEOUT = Duration.ofSeconds(90);
  private static final Duration INTERVAL = Duration.ofMillis(50);

  private Polling() {}

  static void until(String what, Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + TIMEOUT.toNanos();
    while (!condition.call()) {
      if (System.nanoTime() - deadline > 0) {
        fail("gave up waiting for " + what);
      }
      Thread.sleep(INTERVAL.toMillis());
    }
  }
}
