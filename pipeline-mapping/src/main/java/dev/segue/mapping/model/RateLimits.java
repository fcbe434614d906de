package dev.segue.mapping.model;

import com.google.common.collect.ImmutableMap;

/**
 * A node's budgets.
 *
 * @param icmp for the ICMP errors that the node originates (RFC 4443, 2.4 f)
 * @param punts the kinds whose budget differs from the default
 */
public record RateLimits(Rate icmp, ImmutableMap<PuntKind, Rate> punts) {
  public static final RateLimits DEFAULT = new RateLimits(new Rate(200, 100), ImmutableMap.of());

  public Rate punt(PuntKind kind) {
    Rate rate = punts.get(kind);
    return rate != null ? rate : kind.defaultRate();
  }
}
