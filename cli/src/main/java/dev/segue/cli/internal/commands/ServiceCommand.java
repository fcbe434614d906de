package dev.segue.cli.internal.commands;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import dev.segue.cli.internal.commandline.Command;
import dev.segue.cli.internal.commandline.CommandException;
import dev.segue.cli.internal.commandline.ExitCode;
import dev.segue.cli.internal.commandline.Help;
import dev.segue.cli.internal.options.ControllerClient;
import dev.segue.cli.internal.output.StatusTables;
import dev.segue.cli.internal.output.Terminal;
import dev.segue.controller.status.View;
import dev.segue.mapping.internal.text.Words;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

@Help(
    name = "service",
    arguments = {"NAME", "ACTION"},
    summary = "Drain a service of a running controller, or pass on a health check's verdict",
    details =
        "NAME is a service, or SERVICE/INSTANCE. An operator's ACTION is drain or undrain. A health"
            + " check's is down, overloaded or up, where up leaves the matter to the probes. Neither"
            + " undoes the other.",
    examples = {"segue service Firewall drain", "segue service Inspect/gpu1 overloaded"})
final class ServiceCommand implements Command {
  @ParametersDelegate private ControllerClient controller = new ControllerClient();

  @Parameter(names = "--json", description = "Print one JSON object")
  private boolean json;

  @Override
  public ExitCode run(List<String> arguments, Terminal terminal) throws IOException {
    List<String> name = Splitter.on('/').limit(2).splitToList(arguments.get(0));
    Map<String, Object> request = new HashMap<>(Map.of("service", name.get(0)));
    if (name.size() == 2) {
      request.put("instance", name.get(1));
    }
    String action = Ascii.toLowerCase(arguments.get(1));
    switch (action) {
      case "drain", "undrain" -> request.put("drained", action.equals("drain"));
      case "up", "overloaded", "down" -> request.put("health", action);
      default ->
          throw CommandException.badInput(
              "ACTION is drain, undrain, down, overloaded or up, not " + Words.quote(action));
    }
    JsonNode answer = controller.post("services", request);
    if (json) {
      terminal.out().println(answer);
    } else if (answer.path("services").isEmpty()) {
      terminal
          .out()
          .println("Other controllers have its forwarders, and get the mark through ZooKeeper.");
    } else {
      new StatusTables(answer, terminal).print(View.SERVICES);
    }
    terminal.out().flush();
    for (JsonNode each : answer.path("unknown")) {
      terminal
          .err()
          .printf(
              "segue: warning: the mark may not be written yet: %s%n",
              each.path("reason").asText());
    }
    return ExitCode.SUCCESS;
  }
}
