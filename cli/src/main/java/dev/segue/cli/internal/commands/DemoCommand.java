package dev.segue.cli.internal.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import com.google.common.collect.ImmutableMap;
import com.google.common.io.Resources;
import dev.segue.cli.internal.commandline.Command;
import dev.segue.cli.internal.commandline.CommandException;
import dev.segue.cli.internal.commandline.ExitCode;
import dev.segue.cli.internal.commandline.Help;
import dev.segue.cli.internal.options.StatusOptions;
import dev.segue.cli.internal.output.Terminal;
import dev.segue.controller.status.StatusServer;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.simulator.scenario.Scenario;
import java.io.IOException;
import java.util.List;

@Help(
    name = "demo",
    arguments = "[NAME]",
    summary = "Watch traffic survive a fault; needs no root and no P4 tools",
    details =
        """
        two-paths (the default): a link dies silently, and S-BFD moves the traffic.
        relay: a large packet vanishes in a binding SID's tunnel, unless the SID relays errors.
        service-chain: a service, its forwarder and the link between them fail in turn.
        path-consistency: routed BFD replies take down a healthy path; consistent ones do not.
        """,
    examples = {"segue demo", "segue demo --web", "segue demo service-chain --target bmv2"})
final class DemoCommand implements Command {
  /** Each demo's file in examples/, whose scenario has the same name in examples/scenarios/. */
  private static final ImmutableMap<String, String> FILES =
      ImmutableMap.of(
          "two-paths", "two-paths.yaml",
          "relay", "relay-or-plain.yaml",
          "service-chain", "service-faults.yaml",
          "path-consistency", "path-consistency.yaml");

  @ParametersDelegate ScenarioRunner runner = new ScenarioRunner();
  @ParametersDelegate private StatusOptions status = new StatusOptions();

  @Parameter(
      names = "--web",
      description = "Serve the status page, and then run on so that links can be failed by a click")
  private boolean web;

  @Override
  public ExitCode run(List<String> arguments, Terminal terminal)
      throws InvalidFileException, IOException, InterruptedException {
    String name = arguments.isEmpty() ? "two-paths" : arguments.get(0);
    String file = FILES.get(name);
    if (file == null) {
      throw CommandException.badInput(
          "there is no demo '" + name + "'" + Words.hint(name, FILES.keySet()));
    }
    String networkFile = "examples/" + file;
    String scenarioFile = "examples/scenarios/" + file;
    Network network = NetworkFile.parse(networkFile, readExample(networkFile)).network();
    Scenario scenario = Scenario.parse(scenarioFile, readExample(scenarioFile), network);
    ExitCode exit;
    try (StatusServer page = web || status.isGiven() ? status.bind(terminal).orElse(null) : null) {
      exit = runner.run(network, scenario, terminal, page);
    }
    if (!runner.json) {
      List<String> others = FILES.keySet().stream().filter(each -> !each.equals(name)).toList();
      terminal.out().println("\nThat was: segue simulate " + networkFile + " " + scenarioFile);
      terminal.out().println("Next, try 'segue demo NAME' with " + Words.oneOf(others) + ".");
    }
    return exit;
  }

  private static String readExample(String file) throws IOException {
    return Resources.toString(
        Resources.getResource(DemoCommand.class, "/dev/segue/cli/" + file), UTF_8);
  }
}
