package dev.segue.mapping.file;

import dev.segue.packets.address.IpPrefix;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;

/** Longest-prefix lookup, at one hash probe for each length in use. */
final class PrefixMap<T> {
  private final Map<IpPrefix, T> entries = new HashMap<>();
  private final TreeSet<Integer> lengths = new TreeSet<>();

  /** Keeps the first value for a prefix. */
  void add(IpPrefix prefix, T value) {
    entries.putIfAbsent(prefix, value);
    lengths.add(prefix.length());
  }

  /** The longest entry that holds the prefix, or is it. */
  Optional<T> holding(IpPrefix prefix) {
    return search(prefix, true);
  }

  /** The longest entry that holds the prefix and is shorter. */
  Optional<T> around(IpPrefix prefix) {
    return search(prefix, false);
  }

  private Optional<T> search(IpPrefix prefix, boolean inclusive) {
    for (int length : lengths.headSet(prefix.length(), inclusive).descendingSet()) {
      T found = entries.get(prefix.address().prefix(length));
      if (found != null) {
        return Optional.of(found);
      }
    }
    return Optional.empty();
  }
}
