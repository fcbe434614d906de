package dev.segue.cli.internal.commands;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import com.fasterxml.jackson.databind.JsonNode;
import dev.segue.cli.internal.commandline.Command;
import dev.segue.cli.internal.commandline.CommandException;
import dev.segue.cli.internal.commandline.ExitCode;
import dev.segue.cli.internal.commandline.Help;
import dev.segue.cli.internal.options.ControllerClient;
import dev.segue.cli.internal.output.ReloadResult;
import dev.segue.cli.internal.output.Terminal;
import java.io.IOException;
import java.util.List;
import java.util.Map;

@Help(
    name = "reload",
    summary = "Have a running controller read its network file again, and write the difference",
    details =
        "A file that is bad, or that a switch does not take, is refused, and the old one keeps"
            + " running. The exit code is 1 if some updates are still to be written, as on a standby."
            + " SIGHUP reloads too.",
    examples = {"segue reload --dry-run", "segue reload"})
final class ReloadCommand implements Command {
  @ParametersDelegate private ControllerClient controller = new ControllerClient();

  @Parameter(names = "--dry-run", description = "Print the updates, and write nothing")
  private boolean dryRun;

  @Parameter(names = "--json", description = "Print one JSON object")
  private boolean json;

  @Override
  public ExitCode run(List<String> arguments, Terminal terminal) throws IOException {
    JsonNode answer;
    try {
      answer = controller.post("reload", Map.of("dryRun", dryRun));
    } catch (ControllerClient.FileRefusedException e) {
      terminal.err().println(e.getMessage());
      throw CommandException.badInput("the file is refused, and the old one keeps running");
    }
    ReloadResult result = new ReloadResult(answer);
    if (json) {
      terminal.out().println(answer);
    } else {
      result.print(terminal, dryRun);
    }
    return dryRun || result.isComplete() ? ExitCode.SUCCESS : ExitCode.FAILED;
  }
}
