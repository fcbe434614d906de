package dev.segue.mapping.internal;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Sid;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The segments that a packet really visits: after a static proxy, those of its cache. */
public final class Itinerary {
  private Itinerary() {}

  public static ImmutableList<Segment> of(Network network, List<Segment> header, Payload payload) {
    ImmutableList.Builder<Segment> visited = ImmutableList.builder();
    Deque<Segment> ahead = new ArrayDeque<>(header);
    Set<Segment> replaced = new HashSet<>();
    while (!ahead.isEmpty()) {
      Segment segment = ahead.remove();
      visited.add(segment);
      Optional<Proxy.StaticCache> cache =
          proxyAt(network, segment).filter(proxy -> serves(proxy, payload)).flatMap(Proxy::cache);
      if (cache.isPresent()) {
        ahead.clear();
        // Caches that lead round in a circle end here.
        if (replaced.add(segment)) {
          onward(cache.get()).forEach(next -> ahead.add(new Segment.Srv6(next)));
        }
      }
    }
    return visited.build();
  }

  public static Optional<Proxy> proxyAt(Network network, Segment segment) {
    return segment instanceof Segment.Srv6 srv6
        ? network
            .sidAt(srv6.address())
            .map(Sid::behavior)
            .map(behavior -> behavior instanceof Proxy proxy ? proxy : null)
        : Optional.empty();
  }

  /** A payload of another type than the proxy's own skips the service. */
  public static boolean serves(Proxy proxy, Payload payload) {
    return proxy.inner().orElse(payload) == payload;
  }

  /** The segments that are still ahead of a packet that has been given this cache. */
  public static List<Ip6Address> onward(Proxy.StaticCache cache) {
    int size = cache.segments().size();
    return cache.segments().subList(size - 1 - cache.segmentsLeft(), size);
  }
}
