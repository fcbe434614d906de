package dev.segue.controller.policy;

import dev.segue.controller.bfd.BfdSession;
import dev.segue.controller.bfd.BfdSession.Verdict;
import dev.segue.controller.probing.Recovery;
import dev.segue.controller.probing.Recovery.Phase;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Whether one segment list is valid (RFC 9256, 5.1), and why not. */
final class ListHealth {
  private final Recovery recovery;
  private @Nullable BfdSession session;
  private boolean answers = true;
  private String unresolved = "";
  private boolean mustWait;
  private long startUpEnds;

  ListHealth(long now) {
    recovery = new Recovery(Phase.FAILED, now);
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

  Recovery recovery() {
    return recovery;
  }

  /** Probing has only now begun. */
  void startUp(long now) {
    startUpEnds = now + Recovery.START_UP.toNanos();
  }

  /** Whether its session has yet to say anything about the path. */
  boolean isPending() {
    return session != null && session.verdict() == Verdict.PENDING;
  }

  /** Keeps the traffic that the list has, until its session says otherwise. */
  void presumeValid(long now) {
    answers = true;
    mustWait = true;
    recovery.enter(unresolved.isEmpty() ? Phase.SOUND : Phase.FAILED, now);
  }

  /** The list was out of use when the controller came, so it is taken to have failed. */
  void presumeFailed(long now) {
    mustWait = true;
    recovery.enter(Phase.FAILED, now);
  }

  /**
   * Records whether the first segment can be reached, and returns whether that is news.
   *
   * @param why empty when it can
   */
  boolean resolve(String why) {
    boolean changed = !why.equals(unresolved);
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
            case ADMIN_DOWN -> answers && recovery.phase() != Phase.WAITING;
          };
    }
    boolean works = answers && unresolved.isEmpty();
    recovery.observe(works, mustWait || now - startUpEnds > 0 ? waitToRestore : Duration.ZERO, now);
    mustWait |= works;
  }

  /** What is wrong with the list, or with a session that leaves it valid; else empty. */
  String fault() {
    if (session == null || session.verdict() == Verdict.UP) {
      return unresolved;
    }
    return unresolved.isEmpty() || session.verdict() == Verdict.DOWN
        ? session.reason()
        : unresolved;
  }
}
