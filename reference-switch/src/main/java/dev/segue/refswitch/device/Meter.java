package dev.segue.refswitch.device;

import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.MeterConfig;

/**
 * One cell of a colour-blind two-rate three-colour meter (RFC 2698), guarded by the lock that
 * {@link Pipeline} describes.
 */
public final class Meter {
  /** In the order of v1model's values. */
  public enum Color {
    GREEN,
    YELLOW,
    RED
  }

  private final boolean countsBytes;
  private final LongSupplier nanoClock;
  private @Nullable MeterConfig config;
  private double committedTokens;
  private double peakTokens;
  private long filledAt;

  public Meter(boolean countsBytes, LongSupplier nanoClock) {
    this.countsBytes = countsBytes;
    this.nanoClock = nanoClock;
  }

  /** Marks a packet of this many bytes. A meter that is not configured marks all green. */
  public Color mark(int length) {
    MeterConfig rates = config;
    if (rates == null) {
      return Color.GREEN;
    }
    long now = nanoClock.getAsLong();
    double seconds = (now - filledAt) / 1e9;
    filledAt = now;
    committedTokens =
        Math.min((double) rates.getCburst(), committedTokens + seconds * rates.getCir());
    peakTokens = Math.min((double) rates.getPburst(), peakTokens + seconds * rates.getPir());
    int cost = countsBytes ? length : 1;
    if (peakTokens < cost) {
      return Color.RED;
    }
    peakTokens -= cost;
    if (committedTokens < cost) {
      return Color.YELLOW;
    }
    committedTokens -= cost;
    return Color.GREEN;
  }

  public @Nullable MeterConfig config() {
    return config;
  }

  /** Sets the rates and fills both buckets; null goes back to all green. */
  public void configure(@Nullable MeterConfig rates) {
    config = rates;
    if (rates != null) {
      committedTokens = (double) rates.getCburst();
      peakTokens = (double) rates.getPburst();
      filledAt = nanoClock.getAsLong();
    }
  }
}
