package dev.segue.controller.probing;

import java.time.Duration;

/** Wait-to-restore: something that has failed must work without a break before it is trusted. */
public final class Recovery {
  /**
   * The switches of a network are not programmed all at once, so what first answers this soon after
   * its first probe has not recovered from anything.
   */
  public static final Duration START_UP = Duration.ofSeconds(10);

  /** Failed; working but within wait-to-restore; or trusted again. */
  public enum Phase {
    FAILED,
    WAITING,
    SOUND
  }

  private Phase phase;
  private long since;

  public Recovery(Phase phase, long now) {
    this.phase = phase;
    since = now;
  }

  public Phase phase() {
    return phase;
  }

  /** When the phase began. */
  public long since() {
    return since;
  }

  /** Updates the phase, given whether it works now and how long a recovery must last. */
  public void observe(boolean works, Duration wait, long now) {
    if (!works) {
      enter(Phase.FAILED, now);
    } else if (phase == Phase.FAILED) {
      enter(Phase.WAITING, now);
    }
    if (phase == Phase.WAITING && now - end(wait) >= 0) {
      enter(Phase.SOUND, now);
    }
  }

  /** When the present wait is over. */
  public long end(Duration wait) {
    return since + wait.toNanos();
  }

  public void enter(Phase next, long now) {
    if (next != phase) {
      phase = next;
      since = now;
    }
  }
}
