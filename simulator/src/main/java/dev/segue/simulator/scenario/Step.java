package dev.segue.simulator.scenario;

/**
 * One step of a scenario, checked against its network.
 *
 * @param text what it does, as a sentence without its full stop
 */
record Step(StepKind kind, String text, Action action) {
  /** What playing a step does. */
  @FunctionalInterface
  interface Action {
    void play(Stage stage) throws InterruptedException;
  }
}
