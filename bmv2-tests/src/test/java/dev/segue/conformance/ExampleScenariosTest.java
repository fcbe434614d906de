package dev.segue.conformance;

import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Network;
import dev.segue.simulator.scenario.Scenario;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.testbed.Testbed;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Plays each scenario in examples/scenarios on the network of the same name. */
class ExampleScenariosTest {
  private static final Path EXAMPLES = Path.of(System.getProperty("segue.root"), "examples");

  static List<String> scenarios() throws IOException {
    try (Stream<Path> files = Files.list(EXAMPLES.resolve("scenarios"))) {
      return files.map(file -> file.getFileName().toString()).sorted().toList();
    }
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("scenarios")
  void holdsOnTheReferenceSwitch(String file) throws Exception {
    play(file, SwitchKind.REFERENCE);
  }

  @NeedsBmv2
  @ParameterizedTest(name = "{0}")
  @MethodSource("scenarios")
  void holdsOnBmv2(String file) throws Exception {
    play(file, SwitchKind.BMV2);
  }

  private static void play(String file, SwitchKind kind) throws Exception {
    Network network = NetworkFile.read(EXAMPLES.resolve(file)).network();
    Scenario scenario = Scenario.read(EXAMPLES.resolve("scenarios").resolve(file), network);
    ScenarioAssertions.assertHolds(Testbed.simulated(network), scenario, kind);
  }
}
