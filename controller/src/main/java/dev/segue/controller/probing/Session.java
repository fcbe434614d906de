package dev.segue.controller.probing;

import static com.google.common.base.Preconditions.checkState;

import dev.segue.controller.probing.internal.ManualSession;
import dev.segue.mapping.internal.text.DurationText;
import java.time.Duration;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Something that is probed at an interval and has failed once it stays silent (RFC 5880, 6.8.4 and
 * 6.8.7). A subclass makes the packets and reads the answers; this class keeps the time, in
 * nanoseconds.
 *
 * <p>Silence may also mean that the controller was paused, or that its stream or its switch
 * stalled. So it counts only between two witnesses (see {@link Probing}): the first shows that the
 * probes have left the switch, and the second, after the detection time, that no answer is still
 * queued.
 */
public abstract class Session {
  /** A process that has just started or reconnected is slow, and so may the far end be. */
  private static final long FIRST_DETECTION_TIME = Duration.ofSeconds(1).toNanos();

  private static final int MAX_EXTENSIONS = 8;
  private static final long RETRY_AFTER_DEFECT = Duration.ofSeconds(1).toNanos();

  private enum Phase {
    /** Nothing has been sent yet. */
    IDLE,
    LISTENING,
    AWAITING_FIRST_WITNESS,
    EXPIRING,
    AWAITING_LAST_WITNESS,
    SILENT
  }

  private @Nullable ProbeScheduler scheduler;
  private Phase phase = Phase.IDLE;
  private long nextProbe;
  private long deadline;
  private long unanswered;

  private long sent;
  private long received;
  private long lastAnswer;

  /** How often the deadline has been put off since the last answer, because of a local delay. */
  private int extensions;

  // For the scheduler: the session's place in its queue, and the witness that it waits for.
  long wakeTime;
  long serial;
  long witnessNumber;

  /** The time between probes, before jitter. */
  protected abstract long interval();

  protected abstract int multiplier();

  /** The time within which the first probe leaves. */
  protected long spread() {
    return interval();
  }

  /** Sends one probe, and says whether the stream took it. */
  protected abstract boolean transmit();

  /** The detection time has passed. This is called once for each silence, unless it throws. */
  protected abstract void fellSilent(long now);

  public final long sent() {
    return sent;
  }

  public final long received() {
    return received;
  }

  /** The time since the last answer, if there has been one. */
  public final Optional<Duration> silentFor(long now) {
    return received == 0 ? Optional.empty() : Optional.of(Duration.ofNanos(now - lastAnswer));
  }

  /** The reason to show when {@code answer}, such as "BFD echo", has not come. */
  protected final String silence(String answer) {
    return received == 0
        ? "no " + answer + " yet"
        : "no " + answer + " for " + DurationText.format(Duration.ofNanos(detectionTime()));
  }

  /** Notes a valid answer. Call it after any change of interval that the answer causes. */
  protected final void answered(long now) {
    received++;
    lastAnswer = now;
    extensions = 0;
    listen(now, detectionTime());
    retime(now);
  }

  /** Applies a new interval or multiplier that no answer has caused. */
  protected final void retuned(long now) {
    if (phase != Phase.IDLE && phase != Phase.SILENT) {
      listen(now, detectionTime());
    }
    retime(now);
  }

  private void retime(long now) {
    if (scheduler != null) {
      if (nextProbe - now > interval()) {
        nextProbe = scheduler.jittered(now, interval(), multiplier());
      }
      scheduler.reschedule(this);
    }
  }

  final void attach(@Nullable ProbeScheduler to) {
    checkState(scheduler == null || to == null, "the session already has a scheduler");
    scheduler = to;
  }

  final ManualSession manual(LongSupplier clock) {
    return new ManualSession() {
      @Override
      public Session session() {
        return Session.this;
      }

      @Override
      public int answersToRecover() {
        // A link waits for its multiplier, and an echo session passes through Init.
        return Math.max(2, multiplier());
      }

      @Override
      public void probe() {
        Session.this.probe(clock.getAsLong());
      }

      @Override
      public void timeOut() {
        if (phase != Phase.SILENT) {
          phase = Phase.SILENT;
          fellSilent(clock.getAsLong());
        }
      }
    };
  }

  final void start(long firstProbe) {
    nextProbe = firstProbe;
    unanswered = 0;
    if (phase != Phase.SILENT) {
      phase = Phase.IDLE;
    }
  }

  final boolean awaitsWitness() {
    return phase == Phase.AWAITING_FIRST_WITNESS || phase == Phase.AWAITING_LAST_WITNESS;
  }

  /** When {@link #advance} next has something to do. */
  final long due() {
    if (phase == Phase.LISTENING) {
      return earlier(nextProbe, deadline - margin());
    }
    return phase == Phase.EXPIRING && unanswered >= multiplier()
        ? earlier(nextProbe, deadline)
        : nextProbe;
  }

  final void advance(ProbeScheduler by, long now) {
    if (now - nextProbe >= 0) {
      nextProbe = by.jittered(now, interval(), multiplier());
      if (!by.attempt(() -> probe(now))) {
        // Count it as lost: a session that cannot send must not stay Up.
        noteProbe(now);
      }
    }
    if (phase == Phase.LISTENING && now - (deadline - margin()) >= 0) {
      phase = Phase.AWAITING_FIRST_WITNESS;
      by.requestWitness(this);
    } else if (phase == Phase.EXPIRING && unanswered >= multiplier() && now - deadline >= 0) {
      phase = Phase.AWAITING_LAST_WITNESS;
      by.requestWitness(this);
    }
  }

  /** The session's timing code threw, so it is declared failed. Returns when to try it again. */
  final long failAfterDefect(ProbeScheduler by, long now) {
    if (phase != Phase.SILENT) {
      fallSilent(by, now);
    }
    nextProbe = now + RETRY_AFTER_DEFECT;
    return nextProbe;
  }

  /** Starts the detection time again, but not so often that a dead path is never found. */
  final void restartDetection(long now) {
    if (phase != Phase.IDLE && phase != Phase.SILENT && extensions < MAX_EXTENSIONS) {
      extensions++;
      listen(now, Math.max(detectionTime(), deadline - now));
    }
  }

  private void probe(long now) {
    if (transmit()) {
      noteProbe(now);
    }
  }

  private void noteProbe(long now) {
    sent++;
    if (phase == Phase.IDLE) {
      listen(now, Math.max(detectionTime(), FIRST_DETECTION_TIME));
    }
    unanswered++;
    if (unanswered == multiplier() && phase != Phase.SILENT && now - deadline > 0) {
      // The probe that decides went out late, and needs time to return.
      deadline = now + margin() / 2;
    }
  }

  /**
   * Declares the failure, or puts the deadline off if the witness was late. Each extension doubles
   * the delay that is needed for another, so that a slow machine still detects a failure.
   */
  final void witnessReturned(ProbeScheduler by, long now) {
    boolean last = phase == Phase.AWAITING_LAST_WITNESS;
    long delay = now - (last ? deadline : deadline - margin());
    if (delay > detectionTime() << extensions) {
      // Probes that waited so long left in a burst, which a switch's queues may have dropped.
      extensions = Math.min(extensions + 1, MAX_EXTENSIONS);
      listen(now, detectionTime());
    } else if (!last) {
      phase = Phase.EXPIRING;
      if (delay > margin() / 4) {
        deadline = now + margin();
      }
    } else if (delay > (margin() / 2) << extensions) {
      extensions = Math.min(extensions + 1, MAX_EXTENSIONS);
      phase = Phase.EXPIRING;
      deadline = now + margin();
    } else {
      fallSilent(by, now);
    }
  }

  private void fallSilent(ProbeScheduler by, long now) {
    phase = Phase.SILENT;
    if (!by.attempt(() -> fellSilent(now))) {
      phase = Phase.EXPIRING;
      deadline = now + RETRY_AFTER_DEFECT;
    }
  }

  private void listen(long now, long duration) {
    phase = Phase.LISTENING;
    unanswered = 0;
    deadline = now + duration;
  }

  private long detectionTime() {
    return interval() * multiplier();
  }

  /** How long before the deadline the first witness is due: by then an answer is overdue. */
  private long margin() {
    return Math.max(interval() / 16, interval() * (multiplier() - 1) / 2);
  }

  private static long earlier(long a, long b) {
    return a - b < 0 ? a : b;
  }
}
