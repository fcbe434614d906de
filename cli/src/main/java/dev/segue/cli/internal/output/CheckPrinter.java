package dev.segue.cli.internal.output;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.Problem;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Prints the result of {@code segue check}. */
public final class CheckPrinter {
  private CheckPrinter() {}

  /** Prints the warnings of a valid file, and a line that counts what it defines. */
  public static void printText(Terminal terminal, String path, NetworkFile file) {
    file.warnings().forEach(terminal.err()::println);
    terminal.out().println(path + " is valid: " + counts(file));
  }

  private static String counts(NetworkFile file) {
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

  /** {@code network} is null for an invalid file. */
  public static void printJson(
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
