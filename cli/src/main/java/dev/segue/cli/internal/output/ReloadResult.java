package dev.segue.cli.internal.output;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.Map;

/** The status API's answer to a reload, and its text form. */
public final class ReloadResult {
  private final JsonNode answer;
  private final boolean standby;

  /** The state of each of this controller's switches that has updates still to be written. */
  private final Map<String, String> pending = new LinkedHashMap<>();

  public ReloadResult(JsonNode answer) {
    this.answer = answer;
    standby = answer.path("standby").asBoolean();
    answer
        .path("unwritten")
        .properties()
        .forEach(each -> pending.put(each.getKey(), each.getValue().asText()));
    pending.values().removeIf("elsewhere"::equals);
  }

  /** Whether the controller is a primary, and has written every update for its own switches. */
  public boolean isComplete() {
    return !standby && pending.isEmpty();
  }

  public void print(Terminal terminal, boolean dryRun) {
    if (dryRun) {
      for (Map.Entry<String, JsonNode> node : answer.path("updates").properties()) {
        terminal.out().println(node.getKey() + ":");
        node.getValue().forEach(line -> terminal.out().println("  " + line.asText()));
      }
    }
    String verb =
        dryRun ? "Dry run" : standby ? "Standby" : pending.isEmpty() ? "Reloaded" : "Unfinished";
    terminal.out().println(verb + ": " + answer.path("summary").asText());
    terminal.out().flush();
    if (!standby) {
      pending.forEach(
          (node, state) ->
              terminal
                  .err()
                  .printf(
                      "segue: warning: switch %s is %s, and gets its updates later%n",
                      node, state));
    } else if (dryRun) {
      terminal.err().println("segue: warning: this controller stands by, and would write nothing");
    }
  }
}
