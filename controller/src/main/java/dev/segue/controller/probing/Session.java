package dev.segue.controller.probing;

import static com.google.common.base.Preconditions.checkState;

import dev.segue.mapping.internal.text.DurationText;
import java.time.Duration;
import java.util.Optional;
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
  private static final long FIRST_ANSWER = Duration.ofSeconds(1).toNanos();

  private static final int MAX_EXCUSES = 8;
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

  private @Nullable Prober prober;
  private Phase phase = Phase.IDLE;
  private long nextProbe;
  private long deadline;
  private long unanswered;
  private int excuses;
  private long sent;
  private long received;
  private long lastAnswer;

  // The prober's own: where the session is in its queue, and the witness that it waits for.
  long wake;
  long serial;
  long witness;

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

  /** Says that {@code answer}, such as "BFD echo", has not come. */
  protected final String silence(String answer) {
    return received == 0
        ? "no " + answer + " yet"
        : "no " + answer + " for " + DurationText.format(Duration.ofNanos(detectionTime()));
  }

  /** Notes a valid answer. Call it after any change of interval that the answer causes. */
  protected final void answered(long now) {
    received++;
    lastAnswer = now;
    excuses = 0;
    listen(now, detectionTime());
    retime(now);
  }

  /** Takes up a new interval or multiplier that no answer has caused. */
  protected final void retuned(long now) {
    if (phase != Phase.IDLE && phase != Phase.SILENT) {
      listen(now, detectionTime());
    }
    retime(now);
  }

  private void retime(long now) {
    if (prober != null) {
      if (nextProbe - now > interval()) {
        nextProbe = prober.jittered(now, interval(), multiplier());
      }
      prober.moved(this);
    }
  }

  final void attach(@Nullable Prober to) {
    checkState(prober == null || to == null, "the session already has a prober");
    prober = to;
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

  final void advance(Prober by, long now) {
    if (now - nextProbe >= 0) {
      nextProbe = by.jittered(now, interval(), multiplier());
      if (!by.attempt(() -> probe(now))) {
        // Taken for lost: a session that cannot send must not stay Up.
        noteProbe(now);
      }
    }
    if (phase == Phase.LISTENING && now - (deadline - margin()) >= 0) {
      phase = Phase.AWAITING_FIRST_WITNESS;
      by.askWitness(this);
    } else if (phase == Phase.EXPIRING && unanswered >= multiplier() && now - deadline >= 0) {
      phase = Phase.AWAITING_LAST_WITNESS;
      by.askWitness(this);
    }
  }

  /** Nothing can vouch for such a session, so it falls silent. Returns when to try it again. */
  final long cannotBeTimed(Prober by, long now) {
    if (phase != Phase.SILENT) {
      fallSilent(by, now);
    }
    nextProbe = now + RETRY_AFTER_DEFECT;
    return nextProbe;
  }

  /** Starts the detection time again, but not so often that a dead path is never found. */
  final void excuse(long now) {
    if (phase != Phase.IDLE && phase != Phase.SILENT && excuses < MAX_EXCUSES) {
      excuses++;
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
      listen(now, Math.max(detectionTime(), FIRST_ANSWER));
    }
    unanswered++;
    if (unanswered == multiplier() && phase != Phase.SILENT && now - deadline > 0) {
      // The probe that decides went out late, and needs time to return.
      deadline = now + margin() / 2;
    }
  }

  /**
   * Each excuse doubles the delay that it takes to earn another, so a slow machine still decides.
   */
  final void witnessed(Prober by, long now) {
    boolean last = phase == Phase.AWAITING_LAST_WITNESS;
    long delay = now - (last ? deadline : deadline - margin());
    if (delay > detectionTime() << excuses) {
      // Probes that waited so long left in a burst, which a switch's queues may have dropped.
      excuses = Math.min(excuses + 1, MAX_EXCUSES);
      listen(now, detectionTime());
    } else if (!last) {
      phase = Phase.EXPIRING;
      if (delay > margin() / 4) {
        deadline = now + margin();
      }
    } else if (delay > (margin() / 2) << excuses) {
      excuses = Math.min(excuses + 1, MAX_EXCUSES);
      phase = Phase.EXPIRING;
      deadline = now + margin();
    } else {
      fallSilent(by, now);
    }
  }

  private void fallSilent(Prober by, long now) {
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
