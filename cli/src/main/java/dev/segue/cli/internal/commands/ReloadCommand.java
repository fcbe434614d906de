package dev.segue.cli.internal.commands;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import com.fasterxml.jackson.databind.JsonNode;
import dev.segue.cli.internal.commandline.Command;
import dev.segue.cli.internal.commandline.CommandException;
import dev.segue.cli.internal.commandline.ExitCode;
import dev.segue.cli.internal.commandline.Help;
import dev.segue.cli.internal.options.ControllerClient;
import dev.segue.cli.internal.output.Terminal;
import java.io.IOException;
import java.util.LinkedHashMap;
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
    } catch (ControllerClient.FileRefused e) {
      terminal.err().println(e.getMessage());
      throw CommandException.badInput("the file is refused, and the old one keeps running");
    }
    boolean standby = answer.path("standby").asBoolean();
    Map<String, String> behind = new LinkedHashMap<>();
    answer
        .path("unwritten")
        .properties()
        .forEach(each -> behind.put(each.getKey(), each.getValue().asText()));
    behind.values().removeIf("elsewhere"::equals);
    ExitCode exit = dryRun || (!standby && behind.isEmpty()) ? ExitCode.SUCCESS : ExitCode.FAILED;
    if (json) {
      terminal.out().println(answer);
      return exit;
    }
    if (dryRun) {
      for (Map.Entry<String, JsonNode> node : answer.path("updates").properties()) {
        terminal.out().println(node.getKey() + ":");
        node.getValue().forEach(line -> terminal.out().println("  " + line.asText()));
      }
    }
    String verb =
        dryRun ? "Dry run" : standby ? "Standby" : behind.isEmpty() ? "Reloaded" : "Unfinished";
    terminal.out().println(verb + ": " + answer.path("summary").asText());
    terminal.out().flush();
    if (!standby) {
      behind.forEach(
          (node, state) ->
              terminal
                  .err()
                  .printf(
                      "segue: warning: switch %s is %s, and gets its updates later%n",
                      node, state));
    } else if (dryRun) {
      terminal.err().println("segue: warning: this controller stands by, and would write nothing");
    }
    return exit;
  }
}
