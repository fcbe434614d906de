package dev.segue.cli.internal.output;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.segue.conformance.packets.Coverage;
import dev.segue.conformance.packets.PacketConformance;
import dev.segue.conformance.report.Check;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Prints the checks of {@code segue conform} as they finish, and then which tables and actions the
 * packets covered.
 */
public final class ConformReport {
  private final PrintStream out;
  private final @Nullable ObjectMapper json;
  private final List<Check> checks = new ArrayList<>();
  private final Coverage coverage = new Coverage();
  private long packets;

  public ConformReport(PrintStream out, boolean json) {
    this.out = out;
    this.json = json ? new ObjectMapper() : null;
  }

  public List<Check> checks() {
    return checks;
  }

  public void add(Check check) {
    checks.add(check);
    if (json != null) {
      ObjectNode line =
          json.createObjectNode()
              .put("half", check.group())
              .put("check", check.name())
              .put("passed", check.passed());
      line.set("differences", json.valueToTree(check.differences()));
      line.set("notes", json.valueToTree(check.notes()));
      out.println(line);
    } else {
      out.println((check.passed() ? "ok    " : "FAIL  ") + check.group() + ": " + check.name());
      Stream.concat(check.notes().stream(), check.differences().stream())
          .forEach(text -> out.print(text.indent(8)));
    }
    out.flush();
  }

  public void add(PacketConformance.Result result) {
    packets += result.packets();
    coverage.add(result.coverage());
  }

  public void finish(long seed) {
    long failed = checks.stream().filter(check -> !check.passed()).count();
    if (json != null) {
      ObjectNode line =
          json.createObjectNode()
              .put("checks", checks.size())
              .put("failed", failed)
              .put("seed", seed)
              .put("packets", packets);
      if (packets > 0) {
        line.set("unreachedTables", json.valueToTree(coverage.unreachedTables()));
        line.set("unreachedActions", json.valueToTree(coverage.unreachedActions()));
      }
      out.println(line);
    } else {
      out.println();
      coverageLines().forEach(out::println);
      out.println(
          (failed == 0 ? "No difference in " : "Differences in " + failed + " of ")
              + checks.size()
              + (checks.size() == 1 ? " check" : " checks")
              + ", with seed "
              + seed
              + ".");
    }
    if (packets > 0) {
      checks.add(new Check("packets", "coverage", List.of(), coverageLines()));
    }
  }

  private List<String> coverageLines() {
    if (packets == 0) {
      return List.of();
    }
    List<String> tables = coverage.unreachedTables();
    List<String> actions = coverage.unreachedActions();
    List<String> lines = new ArrayList<>();
    lines.add(
        String.format(
            Locale.ROOT,
            "%d packets reached %d of %d tables and %d of %d actions.",
            packets,
            coverage.tableCount() - tables.size(),
            coverage.tableCount(),
            coverage.actionCount() - actions.size(),
            coverage.actionCount()));
    if (!tables.isEmpty()) {
      lines.add("Tables not reached: " + String.join(", ", tables));
    }
    if (!actions.isEmpty()) {
      lines.add("Actions not reached: " + String.join(", ", actions));
    }
    return lines;
  }
}
