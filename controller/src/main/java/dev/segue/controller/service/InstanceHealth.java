package dev.segue.controller.service;

import dev.segue.controller.probing.Recovery;
import dev.segue.controller.probing.Recovery.Phase;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.Marks;
import java.time.Duration;
import java.util.OptionalLong;

/**
 * Turns what probes, a health check and an operator say of an instance into its state. A failure
 * counts at once. A recovery must last for wait-to-restore, which doubles for an instance that
 * fails again before it has been back for as long as it waited.
 */
final class InstanceHealth {
  private static final int MAX_DOUBLINGS = 4;

  private final Recovery fault;
  private final Recovery overload;
  private Duration waitToRestore = Duration.ZERO;
  private boolean drained;
  private int doublings;
  private long failures;

  /**
   * @param found the state that the switch had for it
   */
  InstanceHealth(InstanceState found, long now) {
    boolean failed = found == InstanceState.DOWN || found == InstanceState.RESTORING;
    fault = new Recovery(failed ? Phase.FAILED : Phase.SOUND, now);
    overload = new Recovery(found == InstanceState.OVERLOADED ? Phase.FAILED : Phase.SOUND, now);
  }

  void update(boolean answers, Marks marks, Duration wait, long now) {
    waitToRestore = wait;
    drained = marks.drained();
    boolean works = answers && marks.health() != Marks.Health.DOWN;
    if (!works && fault.phase() == Phase.SOUND) {
      boolean relapse = failures > 0 && now - fault.since() < hold().toNanos();
      doublings = relapse ? Math.min(doublings + 1, MAX_DOUBLINGS) : 0;
      failures++;
    }
    fault.observe(works, hold(), now);
    overload.observe(marks.health() != Marks.Health.OVERLOADED, waitToRestore, now);
  }

  InstanceState state() {
    if (drained || fault.phase() == Phase.FAILED) {
      return InstanceState.DOWN;
    }
    if (fault.phase() == Phase.WAITING) {
      return InstanceState.RESTORING;
    }
    return overload.phase() == Phase.SOUND ? InstanceState.UP : InstanceState.OVERLOADED;
  }

  /** How long the present or the next recovery must last. */
  Duration hold() {
    return waitToRestore.multipliedBy(1L << doublings);
  }

  boolean isFlapping() {
    return doublings > 0;
  }

  long failures() {
    return failures;
  }

  /** When the state may change by the passing of time alone. */
  OptionalLong nextChange() {
    if (fault.phase() == Phase.WAITING) {
      return OptionalLong.of(fault.end(hold()));
    }
    return overload.phase() == Phase.WAITING
        ? OptionalLong.of(overload.end(waitToRestore))
        : OptionalLong.empty();
  }
}
