package dev.segue.conformance;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.segue.mapping.model.Network;
import dev.segue.simulator.scenario.Line;
import dev.segue.simulator.scenario.Player;
import dev.segue.simulator.scenario.Scenario;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.testbed.Observation;
import dev.segue.simulator.testbed.Simulation;
import dev.segue.simulator.testbed.Testbed;
import java.util.ArrayList;
import java.util.List;

/** Plays a scenario as a test. */
public final class ScenarioAssertions {
  private ScenarioAssertions() {}

  public static void assertHolds(Network network, Scenario scenario, SwitchKind kind)
      throws Exception {
    List<Line.Checked> checks = new ArrayList<>();
    List<String> log = new ArrayList<>();
    try (Testbed testbed = Testbed.start(network, kind);
        Player player =
            new Player(
                testbed,
                (step, line) -> {
                  if (line instanceof Line.Checked checked) {
                    checks.add(checked);
                  } else if (line instanceof Line.Began began) {
                    log.add(began.text());
                  } else if (line instanceof Line.Observed seen
                      && seen.observation() instanceof Observation.Changed changed) {
                    log.add("  " + changed.event().describe());
                  }
                });
        Simulation simulation = Simulation.of(testbed, network)) {
      player.play(scenario, simulation);
    }
    assertThat(checks).isNotEmpty();
    assertWithMessage("%s", String.join("\n", log))
        .that(checks.stream().filter(check -> check.failure().isPresent()).toList())
        .isEmpty();
  }
}
