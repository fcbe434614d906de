package dev.segue.simulator.scenario;

import dev.segue.simulator.testbed.Simulation;
import dev.segue.simulator.testbed.Testbed;
import java.time.Instant;

/** Plays a scenario. Make it before the controller starts, so that it sees start-up too. */
public final class Player implements AutoCloseable {
  private final Narrator narrator;

  public Player(Testbed testbed, Audience audience) {
    narrator = new Narrator(testbed, audience);
  }

  /**
   * Waits for the simulation to be ready, and plays every step, also after a failed expectation.
   *
   * @return how many expectations failed
   */
  public int play(Scenario scenario, Simulation simulation) throws InterruptedException {
    narrator.tell(new Line.Ready(simulation.awaitReady()));
    try (Stage stage = new Stage(simulation, narrator)) {
      for (Step step : scenario.steps()) {
        narrator.beginStep(new Line.Began(Instant.now(), step.kind(), step.text()));
        step.action().play(stage);
        simulation.checkSwitches();
      }
      stage.stopFlows();
      narrator.catchUp();
      return stage.failures();
    }
  }

  @Override
  public void close() {
    narrator.close();
  }
}
