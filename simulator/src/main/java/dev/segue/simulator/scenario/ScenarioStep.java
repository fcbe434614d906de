package dev.segue.simulator.scenario;

/**
 * One step of a scenario, checked against its network.
 *
 * @param text what it does, as a sentence without its full stop
 */
record ScenarioStep(StepKind kind, String text, Action action) {
  /** The code that runs the step. */
  @FunctionalInterface
  interface Action {
    void run(ScenarioContext context) throws InterruptedException;
  }
}
