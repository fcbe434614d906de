package dev.segue.cli.internal.commands;

import com.beust.jcommander.Parameter;
import com.google.common.collect.Iterables;
import dev.segue.cli.internal.commandline.Command;
import dev.segue.cli.internal.commandline.CommandException;
import dev.segue.cli.internal.commandline.ExitCode;
import dev.segue.cli.internal.commandline.Help;
import dev.segue.cli.internal.output.PlanFormatter;
import dev.segue.cli.internal.output.Terminal;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.yaml.InvalidFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

@Help(
    name = "plan",
    arguments = {"NETWORK"},
    summary = "Print each switch's entries, as they are while nothing has failed",
    details =
        "Entries come one to a line, by node, table and key, so two plans can be compared with diff."
            + " No switch is contacted.",
    examples = {
      "segue plan examples/two-paths.yaml",
      "segue plan examples/two-paths.yaml --node A --json"
    })
final class PlanCommand implements Command {
  private static final int NODES_AT_ONCE = 32;

  @Parameter(
      names = "--node",
      description = "Print only this node; may be repeated",
      placeholder = "NAME")
  private List<String> selectedNodes = new ArrayList<>();

  @Parameter(names = "--json", description = "Print one JSON object for each entry")
  private boolean json;

  @Override
  public boolean isOffline() {
    return true;
  }

  @Override
  public ExitCode run(List<String> arguments, Terminal terminal) throws InvalidFileException {
    NetworkFile file = NetworkFile.read(Path.of(arguments.get(0)));
    file.warnings().forEach(terminal.err()::println);
    Set<String> nodes = file.network().nodes().keySet();
    for (String node : selectedNodes) {
      if (!nodes.contains(node)) {
        throw CommandException.badInput(
            "--node: there is no node named '"
                + node
                + "'"
                + Words.closest(node, nodes)
                    .map(meant -> "; did you mean '" + meant + "'?")
                    .orElse(""));
      }
    }
    Planner planner = Planners.checked(file);
    PlanFormatter formatter = new PlanFormatter(planner, json);
    for (List<String> batch :
        Iterables.partition(
            selectedNodes.isEmpty() ? nodes : new TreeSet<>(selectedNodes), NODES_AT_ONCE)) {
      batch.parallelStream().map(formatter::format).toList().forEach(terminal.out()::writeBytes);
      if (terminal.out().checkError()) {
        throw CommandException.badInput("the plan could not be written in full");
      }
    }
    return ExitCode.SUCCESS;
  }
}
