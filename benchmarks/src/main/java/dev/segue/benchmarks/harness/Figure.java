package dev.segue.benchmarks.harness;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.math.Quantiles;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/**
 * Segue's samples beside a peer's, and the bounds on their ratio.
 *
 * @param percentile the one of Segue's samples that is compared with the peer's median
 */
public record Figure(
    String what,
    String unit,
    ImmutableList<Double> samples,
    int percentile,
    String peer,
    ImmutableList<Double> peerSamples,
    double lowest,
    double highest) {
  public Figure {
    checkArgument(!samples.isEmpty() && !peerSamples.isEmpty(), "%s has no samples", what);
  }

  /** Compares medians, with no target yet. A fixed limit is a peer with one sample. */
  public static Figure of(
      String what, String unit, List<Double> samples, String peer, List<Double> peerSamples) {
    return new Figure(
        what,
        unit,
        ImmutableList.copyOf(samples),
        50,
        peer,
        ImmutableList.copyOf(peerSamples),
        0,
        Double.POSITIVE_INFINITY);
  }

  public Figure atPercentile(int percentile) {
    return new Figure(what, unit, samples, percentile, peer, peerSamples, lowest, highest);
  }

  public Figure atLeast(double ratio) {
    return new Figure(what, unit, samples, percentile, peer, peerSamples, ratio, highest);
  }

  public Figure atMost(double ratio) {
    return new Figure(what, unit, samples, percentile, peer, peerSamples, lowest, ratio);
  }

  public boolean meetsTarget() {
    double ratio = value() / peerValue();
    return ratio >= lowest && ratio <= highest;
  }

  /** The range given is from the lowest to the highest ratio of any two samples. */
  public String describe() {
    return String.format(
        Locale.ROOT,
        "%s: %s %s; %s: %s; ratio %s (%s to %s, %d samples)%s",
        what,
        round(value()),
        unit,
        peer,
        round(peerValue()),
        round(value() / peerValue()),
        round(Collections.min(samples) / Collections.max(peerSamples)),
        round(Collections.max(samples) / Collections.min(peerSamples)),
        samples.size(),
        verdict());
  }

  private double value() {
    return Quantiles.percentiles().index(percentile).compute(samples);
  }

  private double peerValue() {
    return Quantiles.median().compute(peerSamples);
  }

  private String verdict() {
    String outcome = meetsTarget() ? ": met" : ": MISSED";
    if (lowest > 0) {
      return "; target at least " + round(lowest) + outcome;
    }
    return Double.isFinite(highest) ? "; target at most " + round(highest) + outcome : "";
  }

  private static String round(double number) {
    if (!Double.isFinite(number)) {
      return Double.toString(number);
    }
    BigDecimal rounded = BigDecimal.valueOf(number).round(new MathContext(3));
    return rounded.stripTrailingZeros().toPlainString();
  }
}
