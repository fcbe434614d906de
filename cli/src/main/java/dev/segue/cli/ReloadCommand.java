package dev.segue.cli;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.List;
import java.util.Map;

@Help(
    name = "reload",
    summary = "Have a running controller read its network file again, and write the difference",
    details = "A bad file is refused, and the old one keeps running. SIGHUP does the same.",
    examples = {"segue reload --dry-run", "segue reload"})
final class ReloadCommand implements Command {
  @ParametersDelegate private ControllerClient controller = new ControllerClient();

  @Parameter(names = "--dry-run", description = "Print the updates, and write nothing")
  private boolean dryRun;

  @Parameter(names = "--json", description = "Print one JSON object")
  private boolean json;

  @Override
  public Exit run(List<String> arguments, Terminal terminal) throws IOException {
    JsonNode answer;
    try {
      answer = controller.post("reload", Map.of("dryRun", dryRun));
    } catch (ControllerClient.FileRefused e) {
      terminal.err().println(e.getMessage());
      throw CommandException.badInput("the file is refused, and the old one keeps running");
    }
    if (json) {
      terminal.out().println(answer);
      return Exit.SUCCESS;
    }
    if (dryRun) {
      for (Map.Entry<String, JsonNode> node : answer.path("updates").properties()) {
        terminal.out().println(node.getKey() + ":");
        node.getValue().forEach(line -> terminal.out().println("  " + line.asText()));
      }
    }
    terminal.out().println((dryRun ? "Dry run: " : "Reloaded: ") + answer.path("summary").asText());
    return Exit.SUCCESS;
  }
}
