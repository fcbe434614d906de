package dev.segue.mapping.live;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * An immutable map whose versions share most of their storage. When thousands of policies fail over
 * one by one, neither a change nor the search for it may cost the whole map.
 */
record ShardedMap<K, V>(List<Map<K, V>> shards) {
  private static final int SHARDS = 256;

  static <K, V> ShardedMap<K, V> empty() {
    return new ShardedMap<>(Collections.nCopies(SHARDS, Map.of()));
  }

  Optional<V> get(K key) {
    return Optional.ofNullable(shards.get(shardOf(key)).get(key));
  }

  ShardedMap<K, V> with(K key, V value) {
    int index = shardOf(key);
    if (value.equals(shards.get(index).get(key))) {
      return this;
    }
    Map<K, V> shard = new HashMap<>(shards.get(index));
    shard.put(key, value);
    List<Map<K, V>> next = new ArrayList<>(shards);
    next.set(index, shard);
    return new ShardedMap<>(next);
  }

  ShardedMap<K, V> retain(Predicate<K> keep) {
    return new ShardedMap<>(
        shards.stream()
            .map(shard -> Map.copyOf(Maps.filterKeys(shard, keep::test)))
            .collect(ImmutableList.toImmutableList()));
  }

  /** The keys that the two maps do not map alike. */
  @SuppressWarnings("ReferenceEquality") // A shared shard need not be read.
  ImmutableSet<K> differences(ShardedMap<K, V> other) {
    ImmutableSet.Builder<K> keys = ImmutableSet.builder();
    for (int i = 0; i < SHARDS; i++) {
      Map<K, V> mine = shards.get(i);
      Map<K, V> theirs = other.shards.get(i);
      if (mine != theirs) {
        for (K key : Sets.union(mine.keySet(), theirs.keySet())) {
          if (!Objects.equals(mine.get(key), theirs.get(key))) {
            keys.add(key);
          }
        }
      }
    }
    return keys.build();
  }

  private static int shardOf(Object key) {
    return Math.floorMod((key.hashCode() * 0x9e3779b9) >>> 16, SHARDS);
  }

  @Override
  public String toString() {
    Map<K, V> all = new HashMap<>();
    shards.forEach(all::putAll);
    return all.toString();
  }
}
