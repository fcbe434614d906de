package dev.segue.cli.internal.commands;

import com.beust.jcommander.Parameter;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.segue.cli.internal.commandline.Command;
import dev.segue.cli.internal.commandline.ExitCode;
import dev.segue.cli.internal.commandline.Help;
import dev.segue.cli.internal.output.Terminal;
import dev.segue.cli.internal.output.TopologyJson;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.mapping.yaml.Problem;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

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
        printJson(terminal, e.problems(), List.of(), null);
      }
      throw e;
    }
    if (json) {
      printJson(terminal, List.of(), file.warnings(), file.network());
    } else {
      file.warnings().forEach(terminal.err()::println);
      terminal.out().println(path + " is valid: " + summary(file));
    }
    return strict && !file.warnings().isEmpty() ? ExitCode.FAILED : ExitCode.SUCCESS;
  }

  private static String summary(NetworkFile file) {
    Network network = file.network();
    List<String> parts = new ArrayList<>();
    count(parts, network.nodes().size(), "node", "nodes");
    count(parts, network.links().size(), "link", "links");
    count(parts, network.hosts().size(), "host", "hosts");
    count(parts, network.services().size(), "service", "services");
    count(parts, network.policies().size(), "policy", "policies");
    count(parts, file.warnings().size(), "warning", "warnings");
    return String.join(", ", parts);
  }

  private static void count(List<String> parts, int count, String one, String many) {
    if (count > 0) {
      parts.add(count + " " + (count == 1 ? one : many));
    }
  }

  private static void printJson(
      Terminal terminal, List<Problem> errors, List<Problem> warnings, @Nullable Network network)
      throws IOException {
    try (JsonGenerator out = new JsonFactory().createGenerator(terminal.out())) {
      out.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET).useDefaultPrettyPrinter();
      out.writeStartObject();
      out.writeBooleanField("valid", network != null);
      writeProblems(out, "errors", errors);
      writeProblems(out, "warnings", warnings);
      if (network != null) {
        out.writeFieldName("network");
        new TopologyJson(network, out).write();
      }
      out.writeEndObject();
    }
    terminal.out().println();
  }

  private static void writeProblems(JsonGenerator out, String name, List<Problem> problems)
      throws IOException {
    out.writeArrayFieldStart(name);
    for (Problem problem : problems) {
      out.writeStartObject();
      out.writeStringField("file", problem.file());
      out.writeNumberField("line", problem.line());
      out.writeNumberField("column", problem.column());
      out.writeStringField("message", problem.message());
      out.writeEndObject();
    }
    out.writeEndArray();
  }
}
