package dev.segue.cli.internal.commands;

import com.beust.jcommander.Parameter;
import dev.segue.cli.internal.commandline.Command;
import dev.segue.cli.internal.commandline.ExitCode;
import dev.segue.cli.internal.commandline.Help;
import dev.segue.cli.internal.output.CheckPrinter;
import dev.segue.cli.internal.output.Terminal;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.yaml.InvalidFileException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

@Help(
    name = "check",
    arguments = {"NETWORK"},
    summary = "Validate a network file",
    details =
        "It lists every error and warning as FILE:LINE:COLUMN, and checks that each node's entries"
            + " fit its tables. It contacts no switch.",
    examples = {
      "segue check examples/two-paths.yaml",
      "segue check --strict --json examples/service-chain.yaml"
    })
final class CheckCommand implements Command {
  @Parameter(
      names = "--json",
      description = "Print the errors, the warnings and the topology with its defaults as JSON")
  private boolean json;

  @Parameter(names = "--strict", description = "Exit with 1 when there is a warning")
  private boolean strict;

  @Override
  public boolean isOffline() {
    return true;
  }

  @Override
  public ExitCode run(List<String> arguments, Terminal terminal)
      throws InvalidFileException, IOException {
    String path = arguments.get(0);
    NetworkFile file;
    try {
      file = NetworkFile.read(Path.of(path));
      Planners.checked(file);
    } catch (InvalidFileException e) {
      if (json) {
        CheckPrinter.printJson(terminal, e.problems(), List.of(), null);
      }
      throw e;
    }
    if (json) {
      CheckPrinter.printJson(terminal, List.of(), file.warnings(), file.network());
    } else {
      CheckPrinter.printText(terminal, path, file);
    }
    return strict && !file.warnings().isEmpty() ? ExitCode.FAILED : ExitCode.SUCCESS;
  }
}
