package dev.segue.cli.internal.output;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import dev.segue.mapping.dialect.Dialect;
import dev.segue.mapping.plan.Planner;
import dev.segue.p4rt.entries.NamedEntry;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import p4.v1.P4RuntimeOuterClass.Entity;

/**
 * Formats an entry as text or JSON for {@code plan} and {@code diff}, with the names of its
 * switch's P4Info.
 */
final class EntryFormatter {
  private static final JsonStringEncoder JSON_ENCODER = JsonStringEncoder.getInstance();

  private final Planner planner;
  private final Map<String, Dialect> dialects;

  EntryFormatter(Planner planner) {
    this.planner = planner;
    dialects =
        ImmutableMap.copyOf(
            Maps.transformValues(planner.network().nodes(), node -> Dialect.of(node.target())));
  }

  Dialect dialect(String node) {
    return requireNonNull(dialects.get(node));
  }

  private Optional<String> subject(String node, Entity entity) {
    List<Entity> planned = dialect(node).fromSwitch(List.of(entity));
    return planned.isEmpty() ? Optional.empty() : planner.subject(node, planned.get(0));
  }

  /** The entry, and a {@code #} comment that names what its id refers to. */
  String line(String node, Entity entity) {
    String entry = dialect(node).schema().describe(entity);
    Optional<String> subject = subject(node, entity);
    return subject.isEmpty() ? entry : entry + "  # " + subject.get();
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
    JSON_ENCODER.quoteAsString(key, json);
    JSON_ENCODER.quoteAsString(value, json.append("\":\""));
    return json.append('"').toString();
  }

  private static String object(Map<String, String> values) {
    return values.entrySet().stream()
        .map(each -> member(each.getKey(), each.getValue()))
        .collect(joining(",", "{", "}"));
  }
}
