package dev.segue.controller.probing;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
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
final class ProbeScheduler {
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
  private final Set<Session> awaitingWitness = new LinkedHashSet<>();
  private final NavigableSet<Session> queue =
      new TreeSet<>(
          (a, b) ->
              a.wakeTime != b.wakeTime
                  ? Long.signum(a.wakeTime - b.wakeTime)
                  : Long.compare(a.serial, b.serial));
  private boolean running;
  private long serials;
  private long lastWitnessNumber;
  private boolean witnessWanted;
  private long witnessRetry;
  private @Nullable Throwable defect;

  /**
   * @param sendWitness sends the witness with this number, whose return is passed to {@link
   *     #witnessReturned}
   * @param alarm takes the time at which to call {@link #advance}
   */
  ProbeScheduler(RandomGenerator random, LongConsumer sendWitness, LongConsumer alarm) {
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

  List<Session> sessions() {
    return List.copyOf(sessions);
  }

  void remove(Session session) {
    if (sessions.remove(session)) {
      queue.remove(session);
      awaitingWitness.remove(session);
      session.attach(null);
    }
  }

  /** Starts probing. The time before this counts towards no session's detection time. */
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
    awaitingWitness.clear();
  }

  /**
   * Sends the probes that are due. If there are too many, it sends some and sets the alarm to now.
   */
  void advance(long now) {
    for (int i = 0; i < SESSIONS_PER_TURN && isDue(now); i++) {
      Session session = requireNonNull(queue.pollFirst());
      stepAndEnqueue(session, now, () -> session.advance(this, now));
    }
    if (!awaitingWitness.isEmpty() && ((witnessWanted && !isDue(now)) || now - witnessRetry >= 0)) {
      witnessWanted = false;
      witnessRetry = now + WITNESS_RETRY;
      attempt(() -> sendWitness.accept(++lastWitnessNumber));
    }
    finish();
  }

  /** Apart from a defect, only this call can declare a session failed. */
  void witnessReturned(long number, long now) {
    while (!awaitingWitness.isEmpty() && number <= lastWitnessNumber) {
      Session session = awaitingWitness.iterator().next();
      if (session.witnessNumber > number) {
        break;
      }
      awaitingWitness.remove(session);
      attempt(
          () -> {
            session.witnessReturned(this, now);
            reschedule(session);
          });
    }
    rethrow();
  }

  /**
   * The switch has dropped answers that it could not punt, so every detection time starts again.
   */
  void answersDropped(long now) {
    for (Session session : sessions) {
      attempt(
          () -> {
            session.restartDetection(now);
            reschedule(session);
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

  void requestWitness(Session session) {
    session.witnessNumber = lastWitnessNumber + 1;
    witnessWanted = true;
    awaitingWitness.add(session);
  }

  void reschedule(Session session) {
    if (!awaitingWitness.isEmpty() && !session.awaitsWitness()) {
      awaitingWitness.remove(session);
    }
    // A session that wakes too early only goes back in the queue, so most answers cost nothing.
    long due = session.due();
    if (running && due - session.wakeTime < 0 && queue.remove(session)) {
      session.wakeTime = due;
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
    return !queue.isEmpty() && now - queue.first().wakeTime >= 0;
  }

  private void setAlarm() {
    if (!queue.isEmpty()) {
      long first = queue.first().wakeTime;
      alarm.accept(!awaitingWitness.isEmpty() && witnessRetry - first < 0 ? witnessRetry : first);
    }
  }

  private void stepAndEnqueue(Session session, long now, Runnable step) {
    boolean timed =
        attempt(
            () -> {
              step.run();
              session.wakeTime = session.due();
            });
    if (!timed) {
      awaitingWitness.remove(session);
      session.wakeTime = session.failAfterDefect(this, now);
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
