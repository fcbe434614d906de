package dev.segue.controller.policy;

import com.google.common.collect.Comparators;
import dev.segue.controller.bfd.BfdSession;
import dev.segue.controller.bfd.BfdSession.Verdict;
import dev.segue.controller.probing.Recovery;
import dev.segue.controller.probing.Recovery.Phase;
import java.time.Duration;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Whether one segment list is valid (RFC 9256, 5.1), and why not. */
final class ListHealth {
  private final Recovery pathRecovery;

  /** Kept apart from the path's, since a list with an obstacle is still usable as a last resort. */
  private final Recovery obstacleRecovery;

  private Obstacle obstacle = Obstacle.NONE;
  private @Nullable BfdSession session;
  private boolean answers = true;
  private String unresolved = "";
  private boolean mustWait;
  private long startUpEnds;

  ListHealth(long now) {
    pathRecovery = new Recovery(Phase.FAILED, now);
    obstacleRecovery = new Recovery(Phase.SOUND, now);
    startUp(now);
  }

  /** From here on the list is invalid until the session is Up. */
  void monitorWith(BfdSession monitor) {
    session = monitor;
    answers = false;
  }

  Optional<BfdSession> session() {
    return Optional.ofNullable(session);
  }

  /** The worse of the path's phase and that of its obstacle. */
  Phase phase() {
    return Comparators.min(pathRecovery.phase(), obstacleRecovery.phase());
  }

  Phase pathPhase() {
    return pathRecovery.phase();
  }

  Obstacle obstacle() {
    return obstacle;
  }

  void endWait(long now) {
    waits().forEach(each -> each.enter(Phase.SOUND, now));
  }

  /** When each wait that is under way is over. */
  LongStream waitEnds(Duration waitToRestore) {
    return waits().mapToLong(each -> each.end(waitToRestore));
  }

  private Stream<Recovery> waits() {
    return Stream.of(pathRecovery, obstacleRecovery).filter(each -> each.phase() == Phase.WAITING);
  }

  /** Probing has only now begun. */
  void startUp(long now) {
    startUpEnds = now + Recovery.START_UP.toNanos();
  }

  /** Whether its session has no verdict yet. */
  boolean isPending() {
    return session != null && session.verdict() == Verdict.PENDING;
  }

  /** Keeps the traffic that the list has, until its session says otherwise. */
  void presumeValid(long now) {
    answers = true;
    mustWait = true;
    pathRecovery.enter(unresolved.isEmpty() ? Phase.SOUND : Phase.FAILED, now);
  }

  /** The list was out of use when the controller took over, so it is presumed to have failed. */
  void presumeFailed(long now) {
    mustWait = true;
    pathRecovery.enter(Phase.FAILED, now);
  }

  /**
   * Records what is known without a probe, and returns whether it has changed.
   *
   * @param why empty when the segments can be reached
   */
  boolean setKnownFaults(String why, Obstacle found) {
    boolean changed = !why.equals(unresolved) || !found.equals(obstacle);
    obstacle = found;
    unresolved = why;
    return changed;
  }

  void update(Duration waitToRestore, long now) {
    if (session != null) {
      answers =
          switch (session.verdict()) {
            case PENDING -> answers;
            case UP -> true;
            case DOWN -> false;
            // Traffic neither leaves the list nor returns to it.
            case ADMIN_DOWN -> answers && pathRecovery.phase() != Phase.WAITING;
          };
    }
    boolean works = answers && unresolved.isEmpty();
    pathRecovery.observe(
        works, mustWait || now - startUpEnds > 0 ? waitToRestore : Duration.ZERO, now);
    mustWait |= works;
    obstacleRecovery.observe(obstacle.equals(Obstacle.NONE), waitToRestore, now);
  }

  /** What is wrong with the list, or with a session that leaves it valid; else empty. */
  String fault() {
    String known = unresolved.isEmpty() ? obstacle.reason() : unresolved;
    if (session == null || session.verdict() == Verdict.UP) {
      return known;
    }
    return known.isEmpty() || session.verdict() == Verdict.DOWN ? session.reason() : known;
  }
}
