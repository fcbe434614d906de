package dev.segue.simulator.scenario;

import java.util.Optional;

/**
 * What an {@code expect} step claims.
 *
 * @param text the claim, to read
 */
record Expectation(String text, Check check) {
  @FunctionalInterface
  interface Check {
    /** Returns what was found instead, if the claim does not hold. */
    Optional<String> judge(Stage stage) throws InterruptedException;
  }
}
