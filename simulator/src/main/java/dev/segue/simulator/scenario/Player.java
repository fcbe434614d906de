package dev.segue.simulator.scenario;

import dev.segue.simulator.testbed.Simulation;
import dev.segue.simulator.testbed.Testbed;
import java.time.Instant;

/** Runs a scenario. Create it before the controller starts, so that start-up is reported too. */
public final class Player implements AutoCloseable {
  private final ScenarioReporter reporter;

  public Player(Testbed testbed, Audience audience) {
    reporter = new ScenarioReporter(testbed, audience);
  }

  /**
   * Waits for the simulation to be ready, and runs every step, even after a failed expectation.
   *
   * @return how many expectations failed
   */
  public int play(Scenario scenario, Simulation simulation) throws InterruptedException {
    reporter.report(new Line.Ready(simulation.awaitReady()));
    try (ScenarioContext context = new ScenarioContext(simulation, reporter)) {
      for (ScenarioStep step : scenario.steps()) {
        reporter.beginStep(new Line.Began(Instant.now(), step.kind(), step.text()));
        step.action().run(context);
        simulation.checkSwitches();
      }
      context.stopFlows();
      reporter.flush();
      return context.failures();
    }
  }

  @Override
  public void close() {
    reporter.close();
  }
}
