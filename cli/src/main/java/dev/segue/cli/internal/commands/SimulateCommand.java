package dev.segue.cli.internal.commands;

import com.beust.jcommander.ParametersDelegate;
import dev.segue.cli.internal.commandline.Command;
import dev.segue.cli.internal.commandline.ExitCode;
import dev.segue.cli.internal.commandline.Help;
import dev.segue.cli.internal.output.Terminal;
import dev.segue.controller.core.RefusedException;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.simulator.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

@Help(
    name = "simulate",
    arguments = {"NETWORK", "SCENARIO"},
    summary = "Play a scenario on a simulated network, hop by hop",
    details =
        "Starts a switch for each node and the controller, joins them with links that can fail,"
            + " and plays the steps. It needs no root, and touches no real switch. Exits with 1 if"
            + " an expectation fails.",
    examples = {
      "segue simulate examples/two-paths.yaml examples/scenarios/two-paths.yaml",
      "segue simulate net.yaml faults.yaml --target bmv2 --pcap run.pcapng"
    })
final class SimulateCommand implements Command {
  @ParametersDelegate ScenarioRunner runner = new ScenarioRunner();

  @Override
  public ExitCode run(List<String> arguments, Terminal terminal)
      throws InvalidFileException, IOException, InterruptedException {
    NetworkFile file = NetworkFile.read(Path.of(arguments.get(0)));
    file.warnings().forEach(terminal.err()::println);
    Scenario scenario = Scenario.read(Path.of(arguments.get(1)), file.network());
    runner.refuseToOverwrite(arguments.stream().map(Path::of).toList());
    runner.refuseToOverwrite(scenario.captures());
    try {
      return runner.run(file.network(), scenario, terminal, null);
    } catch (RefusedException e) {
      throw e.in(file);
    }
  }
}
