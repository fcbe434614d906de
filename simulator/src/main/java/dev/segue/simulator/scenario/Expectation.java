package dev.segue.simulator.scenario;

import java.util.List;
import java.util.Optional;

/**
 * The condition of an {@code expect} step.
 *
 * @param text the condition in words, for the output
 */
record Expectation(String text, Check check) {
  /** Joins phrases as in "a, b and c". */
  static String join(List<String> phrases) {
    int last = phrases.size() - 1;
    return last < 1
        ? String.join("", phrases)
        : String.join(", ", phrases.subList(0, last)) + " and " + phrases.get(last);
  }

  @FunctionalInterface
  interface Check {
    /** Returns what was found instead, or empty if the condition holds. */
    Optional<String> evaluate(ScenarioContext context) throws InterruptedException;
  }
}
