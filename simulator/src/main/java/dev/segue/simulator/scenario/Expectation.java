package dev.segue.simulator.scenario;

import java.util.List;
import java.util.Optional;

/**
 * What an {@code expect} step claims.
 *
 * @param text the claim, to read
 */
record Expectation(String text, Check check) {
  /** "a, b and c". */
  static String all(List<String> phrases) {
    int last = phrases.size() - 1;
    return last < 1
        ? String.join("", phrases)
        : String.join(", ", phrases.subList(0, last)) + " and " + phrases.get(last);
  }

  @FunctionalInterface
  interface Check {
    /** Returns what was found instead, if the claim does not hold. */
    Optional<String> judge(Stage stage) throws InterruptedException;
  }
}
