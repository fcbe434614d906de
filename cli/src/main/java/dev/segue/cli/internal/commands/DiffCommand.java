package dev.segue.cli.internal.commands;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import dev.segue.cli.internal.commandline.Command;
import dev.segue.cli.internal.commandline.ExitCode;
import dev.segue.cli.internal.commandline.Help;
import dev.segue.cli.internal.options.SwitchOption;
import dev.segue.cli.internal.output.DiffPrinter;
import dev.segue.cli.internal.output.Terminal;
import dev.segue.controller.core.RefusedException;
import dev.segue.controller.core.Survey;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.yaml.InvalidFileException;
import java.nio.file.Path;
import java.util.List;

@Help(
    name = "diff",
    arguments = {"NETWORK"},
    summary = "Print the missing, extra and changed entries on the live switches",
    details =
        "It only reads, and a running controller does not notice. The exit code is 0 for no"
            + " difference, 1 for some, and 3 if a switch could not be read.\n"
            + "Failovers are not differences: the paths, service states and failed links that the"
            + " switches show are taken as given, listed on standard error, and everything is"
            + " compared with the plan for them. Learned addresses and relay mappings are never"
            + " differences.",
    examples = {
      "segue diff examples/two-paths.yaml",
      "segue diff examples/two-paths.yaml --healthy --json"
    })
final class DiffCommand implements Command {
  @Parameter(
      names = "--healthy",
      description = "Expect that nothing has failed, so a failover is a difference too")
  private boolean healthy;

  @Parameter(names = "--json", description = "Print one JSON object for each difference")
  private boolean json;

  @ParametersDelegate private SwitchOption switches = new SwitchOption();

  @Override
  public ExitCode run(List<String> arguments, Terminal terminal)
      throws InvalidFileException, InterruptedException {
    NetworkFile file = NetworkFile.read(Path.of(arguments.get(0)));
    Planner planner = Planner.of(switches.checked(file.network()));
    Survey survey;
    try {
      survey = Survey.of(planner, !healthy);
    } catch (RefusedException e) {
      throw e.in(file);
    }
    new DiffPrinter(terminal, planner, json).print(survey);
    if (!survey.isComplete()) {
      return ExitCode.UNREACHABLE;
    }
    return survey.differs() ? ExitCode.FAILED : ExitCode.SUCCESS;
  }
}
