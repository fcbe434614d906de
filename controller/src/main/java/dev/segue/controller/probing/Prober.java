package dev.segue.controller.probing;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.LongConsumer;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Runs the sessions of one switch from one timer. It owns no thread and reads no clock.
 *
 * <p>What a session throws is passed on only once the others have been served and the alarm is set.
 */
final class Prober {
  /**
   * Probes leave on this grid, so that thousands of sessions share a thousand wake-ups a second.
   */
  private static final long GRID = Duration.ofMillis(1).toNanos();

  /** A controller that falls behind must read its answers, not only send ever more probes. */
  private static final int SESSIONS_PER_TURN = 64;

  private static final long WITNESS_RETRY = Duration.ofMillis(50).toNanos();

  private final RandomGenerator random;
  private final LongConsumer sendWitness;
  private final LongConsumer alarm;
  private final Set<Session> sessions = new LinkedHashSet<>();
  private final Set<Session> inDoubt = new LinkedHashSet<>();
  private final NavigableSet<Session> queue =
      new TreeSet<>(
          (a, b) ->
              a.wake != b.wake ? Long.signum(a.wake - b.wake) : Long.compare(a.serial, b.serial));
  private boolean running;
  private long serials;
  private long witnesses;
  private boolean witnessWanted;
  private long witnessRetry;
  private @Nullable Throwable defect;

  /**
   * @param sendWitness sends the witness with this number, for {@link #witnessReturned} to hear
   * @param alarm takes the time at which to call {@link #advance}
   */
  Prober(RandomGenerator random, LongConsumer sendWitness, LongConsumer alarm) {
    this.alarm = alarm;
    this.random = random;
    this.sendWitness = sendWitness;
  }

  void add(Session session, long now) {
    session.attach(this);
    session.serial = serials++;
    sessions.add(session);
    if (running) {
      start(session, now);
      finish();
    }
  }

  void remove(Session session) {
    if (sessions.remove(session)) {
      queue.remove(session);
      inDoubt.remove(session);
      session.attach(null);
    }
  }

  /** Starts probing. The time before this is held against no session. */
  void resume(long now) {
    suspend();
    running = true;
    sessions.forEach(session -> start(session, now));
    finish();
  }

  /** Stops probing while the switch is out of reach. Each session keeps its state. */
  void suspend() {
    running = false;
    queue.clear();
    inDoubt.clear();
  }

  /** Sends the probes that are due, or some of them and sets an alarm that is due already. */
  void advance(long now) {
    for (int i = 0; i < SESSIONS_PER_TURN && isDue(now); i++) {
      Session session = requireNonNull(queue.pollFirst());
      stepAndEnqueue(session, now, () -> session.advance(this, now));
    }
    if (!inDoubt.isEmpty() && ((witnessWanted && !isDue(now)) || now - witnessRetry >= 0)) {
      witnessWanted = false;
      witnessRetry = now + WITNESS_RETRY;
      attempt(() -> sendWitness.accept(++witnesses));
    }
    finish();
  }

  /** Only this call makes a sound session fall silent. */
  void witnessReturned(long number, long now) {
    while (!inDoubt.isEmpty() && number <= witnesses) {
      Session session = inDoubt.iterator().next();
      if (session.witness > number) {
        break;
      }
      inDoubt.remove(session);
      attempt(
          () -> {
            session.witnessed(this, now);
            moved(session);
          });
    }
    rethrow();
  }

  /** The switch has dropped answers that it could not pass on, so the silence so far is void. */
  void answersDropped(long now) {
    for (Session session : sessions) {
      attempt(
          () -> {
            session.excuse(now);
            moved(session);
          });
    }
    rethrow();
  }

  /** Says whether the task ended normally, and otherwise keeps what it threw for later. */
  boolean attempt(Runnable task) {
    try {
      task.run();
      return true;
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      defect = defect == null ? e : defect;
      return false;
    }
  }

  void askWitness(Session session) {
    session.witness = witnesses + 1;
    witnessWanted = true;
    inDoubt.add(session);
  }

  void moved(Session session) {
    if (!inDoubt.isEmpty() && !session.awaitsWitness()) {
      inDoubt.remove(session);
    }
    // A session that wakes too early only goes back in the queue, so most answers cost nothing.
    long due = session.due();
    if (running && due - session.wake < 0 && queue.remove(session)) {
      session.wake = due;
      queue.add(session);
      setAlarm();
    }
  }

  /** RFC 5880, 6.8.7: 75 to 100% of the interval, or to 90% when one miss is a failure. */
  long jittered(long now, long interval, int multiplier) {
    long grid = Math.max(1, Math.min(GRID, interval / 10));
    long longest = multiplier == 1 ? interval * 9 / 10 : interval;
    long time = now + random.nextLong(interval * 3 / 4 + grid, longest + 1);
    return time - Math.floorMod(time, grid);
  }

  /** A random phase spreads the probes out, since bmv2's queues hold 64 packets. */
  private void start(Session session, long now) {
    stepAndEnqueue(
        session,
        now,
        () -> {
          long first = now + GRID + random.nextLong(session.spread());
          session.start(first - Math.floorMod(first, GRID));
        });
  }

  private boolean isDue(long now) {
    return !queue.isEmpty() && now - queue.first().wake >= 0;
  }

  private void setAlarm() {
    if (!queue.isEmpty()) {
      long first = queue.first().wake;
      alarm.accept(!inDoubt.isEmpty() && witnessRetry - first < 0 ? witnessRetry : first);
    }
  }

  private void stepAndEnqueue(Session session, long now, Runnable step) {
    boolean timed =
        attempt(
            () -> {
              step.run();
              session.wake = session.due();
            });
    if (!timed) {
      inDoubt.remove(session);
      session.wake = session.cannotBeTimed(this, now);
    }
    if (sessions.contains(session)) {
      queue.add(session);
    }
  }

  private void finish() {
    setAlarm();
    rethrow();
  }

  private void rethrow() {
    Throwable thrown = defect;
    defect = null;
    if (thrown != null) {
      Throwables.throwIfUnchecked(thrown);
    }
  }
}
