package dev.segue.verifier.internal.agreement;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A YAML mapping that is being written. Its keys keep their order. */
final class YamlMap {
  private static final int WIDTH = 100;

  private final Map<String, Object> values = new LinkedHashMap<>();

  static YamlMap of(String key, Object value) {
    return new YamlMap().put(key, value);
  }

  YamlMap put(String key, Object value) {
    values.put(key, value);
    return this;
  }

  YamlMap putIf(boolean wanted, String key, Object value) {
    return wanted ? put(key, value) : this;
  }

  YamlMap copy() {
    YamlMap copy = new YamlMap();
    copy.values.putAll(values);
    return copy;
  }

  /** The mapping under a key, which is made if there is none. */
  YamlMap child(String key) {
    return (YamlMap) values.computeIfAbsent(key, unused -> new YamlMap());
  }

  /** Adds to the list under a key. */
  YamlMap append(String key, Object item) {
    List<Object> items = new ArrayList<>((List<?>) values.getOrDefault(key, List.of()));
    items.add(item);
    return put(key, items);
  }

  boolean has(String key) {
    return values.containsKey(key);
  }

  int size() {
    return values.size();
  }

  /** In block style, with each value that fits on a line in flow style. */
  String block(String indent) {
    StringBuilder text = new StringBuilder();
    values.forEach(
        (key, value) -> {
          text.append(indent).append(key).append(':');
          if (flow(value).length() < WIDTH) {
            text.append(' ').append(flow(value)).append('\n');
          } else if (value instanceof YamlMap map) {
            text.append('\n').append(map.block(indent + "  "));
          } else {
            ((List<?>) value)
                .forEach(
                    item -> text.append('\n').append(indent).append("  - ").append(flow(item)));
            text.append('\n');
          }
        });
    return text.toString();
  }

  private static String flow(Object value) {
    if (value instanceof YamlMap map) {
      return map.values.entrySet().stream()
          .map(entry -> entry.getKey() + ": " + flow(entry.getValue()))
          .collect(joining(", ", "{", "}"));
    } else if (value instanceof List<?> list) {
      return list.stream().map(YamlMap::flow).collect(joining(", ", "[", "]"));
    }
    return value.toString().contains(":") ? "\"" + value + "\"" : value.toString();
  }
}
