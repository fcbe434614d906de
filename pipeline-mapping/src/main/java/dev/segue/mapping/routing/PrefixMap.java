package dev.segue.mapping.routing;

import dev.segue.packets.address.IpPrefix;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;

/** Prefixes of both families, with longest-match look-up. */
public final class PrefixMap<V> {
  private final Map<IpPrefix, V> values = new HashMap<>();
  private final NavigableSet<Integer> lengths = new TreeSet<>(Comparator.reverseOrder());

  public void put(IpPrefix prefix, V value) {
    values.put(prefix, value);
    lengths.add(prefix.length());
  }

  /** The value of the longest prefix that holds this one, which may be itself. */
  public Optional<V> covering(IpPrefix prefix) {
    for (int length : lengths.tailSet(prefix.length(), true)) {
      V value = values.get(prefix.address().prefix(length));
      if (value != null) {
        return Optional.of(value);
      }
    }
    return Optional.empty();
  }

  public boolean has(IpPrefix prefix) {
    return values.containsKey(prefix);
  }

  public SortedMap<IpPrefix, V> sorted() {
    return Collections.unmodifiableSortedMap(new TreeMap<>(values));
  }
}
