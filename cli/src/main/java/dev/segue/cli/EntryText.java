package dev.segue.cli;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.google.common.collect.Iterables;
import dev.segue.mapping.dialect.Dialect;
import dev.segue.mapping.plan.Planner;
import dev.segue.p4rt.entries.NamedEntry;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import p4.v1.P4RuntimeOuterClass.Entity;

/** The two forms of an entry that {@code plan} and {@code diff} print, in its switch's terms. */
final class EntryText {
  private static final JsonStringEncoder STRINGS = JsonStringEncoder.getInstance();

  private final Planner planner;

  EntryText(Planner planner) {
    this.planner = planner;
  }

  Dialect dialect(String node) {
    return Dialect.of(planner.network().node(node).target());
  }

  private Optional<String> subject(String node, Entity entity) {
    return dialect(node).fromSwitch(List.of(entity)).stream()
        .findFirst()
        .flatMap(planned -> planner.subject(node, planned));
  }

  /** The entry, and after a {@code #} what its id stands for. */
  String line(String node, Entity entity) {
    return dialect(node).schema().describe(entity)
        + subject(node, entity).map(name -> "  # " + name).orElse("");
  }

  /** The members of a JSON object, without its braces. Every value is a string or a map of them. */
  String members(String node, Entity entity) {
    NamedEntry named = dialect(node).schema().named(entity);
    StringJoiner members = new StringJoiner(",");
    members.add(member("table", named.table())).add("\"match\":" + object(named.match()));
    for (NamedEntry.Call call : Iterables.limit(named.actions(), 1)) {
      members.add(member("action", call.action())).add("\"arguments\":" + object(call.arguments()));
    }
    if (!named.settings().isEmpty()) {
      members.add("\"settings\":" + object(named.settings()));
    }
    subject(node, entity).ifPresent(name -> members.add(member("for", name)));
    return members.toString();
  }

  static String member(String key, String value) {
    StringBuilder json = new StringBuilder("\"");
    STRINGS.quoteAsString(key, json);
    STRINGS.quoteAsString(value, json.append("\":\""));
    return json.append('"').toString();
  }

  private static String object(Map<String, String> values) {
    return values.entrySet().stream()
        .map(each -> member(each.getKey(), each.getValue()))
        .collect(joining(",", "{", "}"));
  }
}
