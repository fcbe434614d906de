package dev.segue.mapping.plan;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.BiMap;
import com.google.common.collect.HashBiMap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import com.google.common.hash.Hashing;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;

/**
 * Numbers that depend on a name, so that an edit or a restart leaves the others as they were.
 *
 * <p>A number is a hash of the name. When two names collide, both are hashed again. So a new name
 * never takes a number that is in use, and the old name moves make-before-break.
 */
final class Ids<K> {
  private static final int ROUNDS = 8;

  private final BiMap<K, Integer> ids = HashBiMap.create();

  /** Numbers the keys by their text, from {@code first} to {@code last}. */
  Ids(Collection<K> keys, int first, int last, String kind) {
    int span = last - first + 1;
    List<K> waiting = List.copyOf(new LinkedHashSet<>(keys));
    if (waiting.size() > span) {
      throw new LimitException(
          "it has %s %s, and the limit is %s".formatted(waiting.size(), kind, span));
    }
    for (int round = 0; round < ROUNDS && !waiting.isEmpty(); round++) {
      String salt = round + ":";
      ListMultimap<Integer, K> claims =
          Multimaps.index(waiting, key -> first + Math.floorMod(hash(salt + key), span));
      waiting = new ArrayList<>();
      for (int id : claims.keySet()) {
        List<K> rivals = claims.get(id);
        if (rivals.size() == 1 && !ids.containsValue(id)) {
          ids.put(rivals.get(0), id);
        } else {
          waiting.addAll(rivals);
        }
      }
    }
    // Keys are left over only when the range is nearly full.
    int free = first;
    for (K key : waiting) {
      while (ids.containsValue(free)) {
        free++;
      }
      ids.put(key, free);
    }
  }

  static long hash(String text) {
    return Hashing.farmHashFingerprint64().hashString(text, StandardCharsets.UTF_8).asLong();
  }

  int of(K key) {
    return requireNonNull(ids.get(key));
  }

  Optional<K> keyOf(int id) {
    return Optional.ofNullable(ids.inverse().get(id));
  }

  /** What a number stands for, for a person to read. */
  Optional<String> describe(int id) {
    return keyOf(id).map(Object::toString);
  }
}
