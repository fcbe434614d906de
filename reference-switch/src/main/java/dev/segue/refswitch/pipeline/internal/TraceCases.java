package dev.segue.refswitch.pipeline.internal;

import dev.segue.refswitch.pipeline.Trace;
import java.util.function.Function;

/**
 * An exhaustive match over the steps or the outcome of a trace. It takes one function for each
 * subtype. {@code SealedTypesTest} fails until a new subtype has its parameter, and the compiler
 * then finds every caller.
 */
public final class TraceCases {
  private TraceCases() {}

  public static <R> R match(
      Trace.Step step, Function<Trace.Lookup, R> lookup, Function<Trace.NextPass, R> nextPass) {
    if (step instanceof Trace.Lookup it) {
      return lookup.apply(it);
    }
    return nextPass.apply((Trace.NextPass) step);
  }

  public static <R> R match(
      Trace.Outcome outcome,
      Function<Trace.Sent, R> sent,
      Function<Trace.Punted, R> punted,
      Function<Trace.Dropped, R> dropped,
      Function<Trace.Consumed, R> consumed) {
    if (outcome instanceof Trace.Sent it) {
      return sent.apply(it);
    } else if (outcome instanceof Trace.Punted it) {
      return punted.apply(it);
    } else if (outcome instanceof Trace.Dropped it) {
      return dropped.apply(it);
    }
    return consumed.apply((Trace.Consumed) outcome);
  }
}
