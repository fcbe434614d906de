package dev.segue.mapping.rules.internal;

import com.google.common.collect.Streams;
import dev.segue.mapping.routing.PrefixMap;
import dev.segue.packets.address.IpPrefix;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A routing table that is searched by prefix rather than by address. */
final class PrefixRoutes<V> {
  private final PrefixMap<Map.Entry<IpPrefix, V>> byLength = new PrefixMap<>();
  private final NavigableMap<IpPrefix, V> inOrder = new TreeMap<>();

  /** Of equal prefixes the first wins. */
  void add(IpPrefix prefix, V value) {
    if (inOrder.putIfAbsent(prefix, value) == null) {
      byLength.put(prefix, Map.entry(prefix, value));
    }
  }

  /** The longest entry that holds the whole prefix. */
  Optional<Map.Entry<IpPrefix, V>> covering(IpPrefix prefix) {
    return byLength.covering(prefix);
  }

  /** The entries that some address of the prefix may match. */
  Stream<Map.Entry<IpPrefix, V>> overlapping(IpPrefix prefix) {
    // The prefixes inside this one sort directly after it. The iterator is used because the
    // stream of a tail map counts all of its entries first.
    Stream<Map.Entry<IpPrefix, V>> inside =
        Streams.stream(inOrder.tailMap(prefix, false).entrySet().iterator())
            .takeWhile(entry -> prefix.contains(entry.getKey()));
    return Stream.concat(covering(prefix).stream(), inside);
  }
}
