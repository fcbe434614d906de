package dev.segue.mapping.internal;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import dev.segue.mapping.model.Network;
import java.util.function.Function;

/**
 * Something derived from a network once, for the checks, the planner and the controller to share.
 * It is kept for as long as the network is, and so must not refer to it.
 */
final class PerNetwork<T> {
  private final LoadingCache<Network, T> known;

  PerNetwork(Function<Network, T> derive) {
    known = CacheBuilder.newBuilder().weakKeys().build(CacheLoader.from(derive::apply));
  }

  T of(Network network) {
    return known.getUnchecked(network);
  }
}
