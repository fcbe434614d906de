package dev.segue.controller.icmp;

import dev.segue.mapping.model.Rate;

/** The rate limit of RFC 4443, 2.4 (f). It starts full. Times are in nanoseconds. */
public final class TokenBucket {
  private double spent;
  private long last;

  /** Takes a token if there is one. The rate is an argument, since a reload may change it. */
  public boolean take(Rate rate, long now) {
    spent = spent == 0 ? 0 : Math.max(0, spent - (now - last) * (double) rate.perSecond() / 1e9);
    last = now;
    if (spent + 1 > rate.burst()) {
      return false;
    }
    spent++;
    return true;
  }
}
