package dev.segue.compatibility;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Ascii;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * The keys of JSON outputs and the names of metrics, one on each line. A key has its source, its
 * path and its type, as in {@code GET /api/v1/links 200: .links[].mtu is number}.
 */
final class OutputKeys {
  /** The keys of these objects are the names of nodes or of P4 fields. */
  private static final Set<String> MAPS = Set.of("updates", "match", "arguments");

  /** In JSON Lines, the value of one of these keys says which other keys a line has. */
  private static final List<String> LINE_KINDS = List.of("type", "difference");

  private static final Pattern SAMPLE = Pattern.compile("(?m)^(\\w+)(?:\\{(.*)\\})? \\S+$");
  private static final Pattern LABEL = Pattern.compile("(\\w+)=\"");
  private static final Pattern METRIC_TYPE = Pattern.compile("(?m)^# TYPE (\\w+) (\\w+)$");

  private final SortedSet<String> lines = new TreeSet<>();

  /** Every key is here without its type too, so that one recorded as null may have any type. */
  SortedSet<String> lines() {
    return lines;
  }

  /** The lines that no other line implies. */
  static List<String> withoutImplied(Collection<String> lines) {
    return lines.stream()
        .filter(line -> lines.stream().noneMatch(other -> other.startsWith(line + " is ")))
        .toList();
  }

  /** Takes one JSON value, or JSON Lines. */
  void addJson(String source, String text) throws IOException {
    List<JsonNode> values =
        new ObjectMapper().readerFor(JsonNode.class).<JsonNode>readValues(text).readAll();
    for (JsonNode value : values) {
      String kind =
          LINE_KINDS.stream()
              .filter(value::has)
              .map(key -> " (" + key + " " + value.get(key).asText() + ")")
              .findFirst()
              .orElse("");
      addChildren(source + kind + ": ", value);
    }
  }

  void addAnswer(HttpResponse<String> answer) throws IOException {
    String method = answer.request().method();
    addJson(method + " " + answer.uri().getPath() + " " + answer.statusCode(), answer.body());
  }

  /** Takes Prometheus's text format. */
  void addMetrics(String text) {
    METRIC_TYPE
        .matcher(text)
        .results()
        .forEach(type -> lines.add("metric " + type.group(1) + ": " + type.group(2)));
    SAMPLE
        .matcher(text)
        .results()
        .forEach(
            sample ->
                LABEL
                    .matcher(String.valueOf(sample.group(2)))
                    .results()
                    .forEach(
                        label ->
                            lines.add("metric " + sample.group(1) + ": label " + label.group(1))));
  }

  private void addChildren(String path, JsonNode parent) {
    if (parent.isArray()) {
      parent.forEach(item -> add(path + "[]", item));
    } else {
      boolean isMap = MAPS.contains(path.substring(path.lastIndexOf('.') + 1));
      parent
          .properties()
          .forEach(field -> add(path + "." + (isMap ? "*" : field.getKey()), field.getValue()));
    }
  }

  private void add(String path, JsonNode value) {
    lines.add(path);
    if (!value.isNull()) {
      lines.add(path + " is " + Ascii.toLowerCase(value.getNodeType().name()));
      addChildren(path, value);
    }
  }
}
