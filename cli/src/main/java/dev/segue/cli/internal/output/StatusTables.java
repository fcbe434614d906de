package dev.segue.cli.internal.output;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import com.google.common.collect.Streams;
import dev.segue.controller.status.View;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.stream.Collectors;

/** Prints an answer of the status API as tables. */
public record StatusTables(JsonNode answer, Terminal terminal) {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss.SSS").withZone(ZoneId.systemDefault());

  public void print(View view) {
    switch (view) {
      case SWITCHES ->
          table("switches", "NODE=node ADDRESS=address STATE=state >FOR=since REASON=reason");
      case LINKS ->
          table("links", "LINK=name >METRIC=metric >MTU=mtu STATE=state >FOR=since REASON=reason");
      case POLICIES -> policies();
      case BFD ->
          table(
              "sessions",
              "HEADEND=headend POLICY=policy PATH=path LIST=list TYPE=type STATE=state"
                  + " >INTERVAL=intervalMillis >MULT=multiplier >SENT=sent >RECEIVED=received"
                  + " >FAILURES=failures REASON=reason");
      case SERVICES ->
          table(
              "services",
              "SERVICE=service INSTANCE=instance NODE=node >PORT=port PROBE=probe STATE=state"
                  + " >FOR=since >FAILURES=failures REASON=reason");
      case RELAY -> {
        table(
            "relays",
            "NODE=node SID=sid PREFIX=prefix >MAPPINGS=mappings >MAX=maxMappings >EXPIRED=expired"
                + " >REPLACED=replaced >REFUSED=refused >RELAYED=relayed >LIMITED=rateLimited"
                + " >DISCARDED=discarded");
        if (!answer.path("mappings").isEmpty()) {
          terminal.out().println();
          table(
              "mappings",
              "NODE=node SID=sid >ARGUMENT=argument TUNNEL-SOURCE=tunnelSource"
                  + " UPSTREAM-SOURCE=upstreamSource >FOR=since");
        }
      }
      case NEIGHBOURS ->
          table("neighbours", "NODE=node >PORT=port >VLAN=vlan NAME=name MAC=mac ORIGIN=origin");
      case COUNTERS -> table("counters", "NODE=node KIND=kind NAME=name >COUNT=count");
      case ENTRIES -> table("entries", "NODE=node >PACKETS=packets ENTRY=entry");
      case EVENTS ->
          table(
              "events",
              "TIME=time KIND=kind NODE=node SUBJECT=subject STATE=state >OUTAGE=outageMillis"
                  + " REASON=reason");
    }
    warnOfUnknown(view);
    for (JsonNode unread : answer.path("unread")) {
      terminal.out().flush();
      terminal
          .err()
          .printf(
              "segue: warning: %s was not read: %s%n",
              cell(unread, "node"), cell(unread, "reason"));
    }
  }

  private void warnOfUnknown(View view) {
    terminal.out().flush();
    if (answer.path("standby").asBoolean()) {
      terminal
          .err()
          .println(
              "segue: warning: this controller stands by; ask the primary for the network's state");
    } else if (view == View.RELAY || view == View.NEIGHBOURS) {
      // The other views show an unknown state in a row.
      for (JsonNode each : answer.path("unknown")) {
        terminal
            .err()
            .printf(
                "segue: warning: %s is left out: %s%n", cell(each, "node"), cell(each, "reason"));
      }
    }
  }

  /** {@code columns} has one {@code HEADING=field} for each column, separated by spaces. */
  private void table(String name, String columns) {
    List<List<String>> parts =
        Splitter.on(' ').splitToStream(columns).map(Splitter.on('=')::splitToList).toList();
    TextTable table = new TextTable(parts.stream().map(each -> each.get(0)).toArray(String[]::new));
    for (JsonNode row : answer.path(name)) {
      table.add(parts.stream().map(each -> cell(row, each.get(1))).toList());
    }
    table.print(terminal.out(), "No " + name + ".");
  }

  private void policies() {
    TextTable table = new TextTable("POLICY", "", "STATE", ">FOR", "REASON");
    for (JsonNode policy : answer.path("policies")) {
      String ends = cell(policy, "headend") + " > " + cell(policy, "endpoint");
      table.add(row(policy, "", ends + ", color " + cell(policy, "color")));
      for (JsonNode path : policy.path("paths")) {
        table.add(row(path, "  path ", "preference " + cell(path, "preference")));
        for (JsonNode list : path.path("lists")) {
          String segments =
              Streams.stream(list.path("segments"))
                  .map(JsonNode::asText)
                  .collect(Collectors.joining(", ", "<", ">"));
          String weight = path.path("lists").size() > 1 ? " weight " + cell(list, "weight") : "";
          table.add(row(list, "    list ", segments + weight));
        }
      }
    }
    table.print(terminal.out(), "No policies.");
  }

  private List<String> row(JsonNode item, String prefix, String detail) {
    return List.of(
        prefix + cell(item, "name"),
        detail,
        cell(item, "state"),
        cell(item, "since"),
        cell(item, "reason"));
  }

  private String cell(JsonNode row, String field) {
    JsonNode value = row.path(field);
    if (value.isNull() || value.isMissingNode()) {
      return "";
    }
    return switch (field) {
      case "time" -> TIME.format(Instant.parse(value.asText()));
      case "since" ->
          age(
              Duration.between(
                  Instant.parse(value.asText()), Instant.parse(answer.path("time").asText())));
      case "intervalMillis", "outageMillis" -> Math.round(value.asDouble()) + "ms";
      default -> value.asText();
    };
  }

  private static String age(Duration time) {
    if (time.toMinutes() < 2) {
      return time.toSeconds() + "s";
    } else if (time.toHours() < 2) {
      return time.toMinutes() + "m";
    }
    return time.toDays() < 2 ? time.toHours() + "h" : time.toDays() + "d";
  }
}
