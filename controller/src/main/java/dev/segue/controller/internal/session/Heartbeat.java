package dev.segue.controller.internal.session;

import dev.segue.controller.feature.Punt;
import dev.segue.controller.feature.SwitchContext;
import dev.segue.controller.feature.Timer;
import dev.segue.controller.probing.internal.Witness;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PuntReason;
import java.time.Duration;
import java.util.function.Consumer;

/**
 * Checks that packets sent to a switch come back, for as long as one connection lasts. No session
 * goes Down until a {@link Witness} packet has returned, so without this check a switch that
 * returns nothing would look healthy for ever.
 */
final class Heartbeat {
  private static final long INTERVAL = Duration.ofSeconds(1).toNanos();
  private static final long RETRY = Duration.ofMillis(100).toNanos();

  /** It counts packets and not time, so that a pause of the controller costs one miss at most. */
  private static final int MISSES_ALLOWED = 30;

  /** The probes' witness packets are numbered from 1, so this one can take no session Down. */
  private static final long NUMBER = 0;

  enum State {
    UNKNOWN,
    RETURNING,
    SILENT
  }

  private final SwitchContext context;
  private final Consumer<State> changed;
  private final Timer timer;
  private State state = State.UNKNOWN;
  private int unanswered;

  Heartbeat(SwitchContext context, Consumer<State> changed) {
    this.context = context;
    this.changed = changed;
    timer = context.timer(this::beat);
  }

  void start() {
    beat();
  }

  void stop() {
    timer.cancel();
  }

  void punted(Punt punt) {
    if (punt.reason() == PuntReason.BFD && Witness.is(punt.frame(), context.node().address())) {
      unanswered = 0;
      timer.at(context.now() + INTERVAL);
      enter(State.RETURNING);
    }
  }

  private void beat() {
    timer.at(context.now() + RETRY);
    if (unanswered == MISSES_ALLOWED) {
      enter(State.SILENT);
    } else {
      unanswered++;
    }
    context.send(Injection.ORIGINATE, 0, 0, Witness.frame(context.node().address(), NUMBER));
  }

  private void enter(State next) {
    if (next != state) {
      state = next;
      changed.accept(next);
    }
  }
}
