package dev.segue.controller.status;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.segue.controller.core.Status;
import dev.segue.controller.core.SwitchStatus;
import dev.segue.mapping.internal.text.Words;
import java.util.List;
import java.util.function.Predicate;

/** A node of whose state this controller has no evidence, and why. */
record UnknownNode(String node, String reason) {
  static final String STATE = "unknown";

  static List<UnknownNode> in(Status status, Predicate<String> wanted) {
    return status.unknown().values().stream()
        .filter(each -> wanted.test(each.node()))
        .map(each -> new UnknownNode(each.node(), reason(each)))
        .toList();
  }

  /** A row of such a node, with all its keys but with every state set to unknown. */
  static JsonNode row(Status status, String node, Record unconfirmed) {
    SwitchStatus of = requireNonNull(status.unknown().get(node));
    ObjectNode row = Json.tree(unconfirmed);
    blank(row);
    row.put("reason", reason(of));
    if (row.has("since")) {
      row.set("since", Json.tree(of).get("since"));
    }
    if (row.has("activePath")) {
      row.put("activePath", "");
    }
    if (row.has("drained")) {
      row.putNull("drained");
    }
    return row;
  }

  private static void blank(JsonNode part) {
    if (part instanceof ObjectNode object && object.has("state")) {
      object.put("state", STATE).put("reason", "");
    }
    part.forEach(UnknownNode::blank);
  }

  private static String reason(SwitchStatus of) {
    return of.state() == SwitchStatus.State.STANDBY
        ? "this controller stands by for " + of.node()
        : "switch " + of.node() + " is " + Words.spelling(of.state());
  }
}
