package dev.segue.mapping.rules.internal.parts;

import dev.segue.mapping.rules.internal.report.ProblemSite;
import java.util.HashMap;
import java.util.Map;

/** Values that only one part of a network may have, such as ports and addresses. */
final class UniqueValues<K> {
  private record Use(ProblemSite at, String owner) {}

  private final Map<K, Use> uses = new HashMap<>();

  /** Takes the value for {@code owner}. Reports one that is taken, and returns false then. */
  boolean claim(K key, ProblemSite at, String what, String owner) {
    Use first = uses.putIfAbsent(key, new Use(at, owner));
    if (first != null) {
      at.error(
          "%s is already used by %s %s; choose another"
              .formatted(what, first.owner(), first.at().reference()));
    }
    return first == null;
  }

  boolean has(K key) {
    return uses.containsKey(key);
  }
}
