package dev.segue.controller.internal.offline;

import dev.segue.controller.feature.Timer;
import java.time.Duration;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Nanoseconds that pass only when told to, and the timers that are set on them. */
final class VirtualClock {
  private final Map<VirtualTimer, Long> set = new LinkedHashMap<>();
  private long now;

  long now() {
    return now;
  }

  /** Lets time pass. The timers that come due run at the next {@link #runTimers}. */
  void advance(Duration time) {
    now += time.toNanos();
  }

  Timer timer(Runnable task) {
    return new VirtualTimer(task);
  }

  void cancelTimers() {
    set.clear();
  }

  /** Jumps to the latest timer, and runs all that are set. False if none is set. */
  boolean runTimers() {
    if (set.isEmpty()) {
      return false;
    }
    // Differences, since many long waits may take the clock round.
    now += Math.max(0, Collections.max(set.values().stream().map(time -> time - now).toList()));
    for (VirtualTimer timer : List.copyOf(set.keySet())) {
      Long time = set.get(timer);
      if (time != null && time - now <= 0) {
        timer.cancel();
        timer.task.run();
      }
    }
    return true;
  }

  private final class VirtualTimer implements Timer {
    final Runnable task;

    VirtualTimer(Runnable task) {
      this.task = task;
    }

    @Override
    public void at(long nanos) {
      set.put(this, nanos);
    }

    @Override
    public void cancel() {
      set.remove(this);
    }
  }
}
