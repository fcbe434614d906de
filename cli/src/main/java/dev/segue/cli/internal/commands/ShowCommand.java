package dev.segue.cli.internal.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.beust.jcommander.Parameter;
import com.beust.jcommander.ParametersDelegate;
import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Ascii;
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
import java.net.URLEncoder;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

@Help(
    name = "show",
    arguments = "WHAT",
    summary = "Print a running controller's policies, sessions, counters, events and more",
    details =
        "WHAT is switches, links, policies, bfd, services, relay, neighbours, counters, entries or"
            + " events. Counters are read from the switches, and those at 0 are left out. So are"
            + " entries that no packet has met.",
    examples = {"segue show policies", "segue show counters --node A --json"})
final class ShowCommand implements Command {
  @ParametersDelegate private ControllerClient controller = new ControllerClient();

  @Parameter(names = "--node", placeholder = "NAME", description = "Only what concerns this node")
  private @Nullable String node;

  @Parameter(names = "--json", description = "Print one JSON object")
  private boolean json;

  @Override
  public ExitCode run(List<String> arguments, Terminal terminal) throws IOException {
    List<String> names = Arrays.stream(View.values()).map(Words::spelling).toList();
    String name = Ascii.toLowerCase(arguments.get(0));
    if (!names.contains(name)) {
      throw CommandException.badInput(
          "there is no "
              + Words.quote(name)
              + " to show; "
              + Words.closest(name, names)
                  .map(meant -> "did you mean '" + meant + "'?")
                  .orElse("choose from " + String.join(", ", names)));
    }
    JsonNode answer =
        controller.get(node == null ? name : name + "?node=" + URLEncoder.encode(node, UTF_8));
    if (json) {
      terminal.out().println(answer);
    } else {
      new StatusTables(answer, terminal).print(View.valueOf(name.toUpperCase(Locale.ROOT)));
    }
    return ExitCode.SUCCESS;
  }
}
