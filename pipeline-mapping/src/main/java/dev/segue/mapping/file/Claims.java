package dev.segue.mapping.file;

import dev.segue.mapping.yaml.Value;
import java.util.HashMap;
import java.util.Map;

/** Things that only one part of the file may have, such as ports and addresses. */
final class Claims<K> {
  private record Claim(Value at, String owner) {}

  private final Map<K, Claim> claims = new HashMap<>();

  /** Reports, and gives false, when the thing is taken. */
  boolean claim(K key, Value at, String what, String owner) {
    Claim first = claims.putIfAbsent(key, new Claim(at, owner));
    if (first != null) {
      at.error(
          what
              + " is already used by "
              + first.owner()
              + " on line "
              + first.at().line()
              + "; choose another");
    }
    return first == null;
  }

  boolean has(K key) {
    return claims.containsKey(key);
  }
}
