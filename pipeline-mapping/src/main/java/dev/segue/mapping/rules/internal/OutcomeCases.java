package dev.segue.mapping.rules.internal;

import java.util.function.Function;

/** An exhaustive match over {@link TunnelWalks.Outcome}, with one parameter for each subtype. */
final class OutcomeCases {
  private OutcomeCases() {}

  static <R> R match(
      TunnelWalks.Outcome outcome,
      Function<TunnelWalks.Routed, R> routed,
      Function<TunnelWalks.Handed, R> handed,
      Function<TunnelWalks.Dropped, R> dropped,
      Function<TunnelWalks.Unknown, R> unknown) {
    if (outcome instanceof TunnelWalks.Routed it) {
      return routed.apply(it);
    } else if (outcome instanceof TunnelWalks.Handed it) {
      return handed.apply(it);
    } else if (outcome instanceof TunnelWalks.Dropped it) {
      return dropped.apply(it);
    }
    return unknown.apply((TunnelWalks.Unknown) outcome);
  }
}
