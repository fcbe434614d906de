package dev.segue.simulator.testbed;

import dev.segue.refswitch.pipeline.Trace;
import java.util.function.Consumer;

/** An exhaustive match over {@link Trace.Outcome}, with one parameter for each subtype. */
final class TraceOutcomeCases {
  private TraceOutcomeCases() {}

  static void dispatch(
      Trace.Outcome outcome,
      Consumer<Trace.Sent> sent,
      Consumer<Trace.Punted> punted,
      Consumer<Trace.Dropped> dropped,
      Consumer<Trace.Consumed> consumed) {
    if (outcome instanceof Trace.Sent it) {
      sent.accept(it);
    } else if (outcome instanceof Trace.Punted it) {
      punted.accept(it);
    } else if (outcome instanceof Trace.Dropped it) {
      dropped.accept(it);
    } else {
      consumed.accept((Trace.Consumed) outcome);
    }
  }
}
