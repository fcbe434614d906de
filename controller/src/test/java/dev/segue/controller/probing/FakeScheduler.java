package dev.segue.controller.probing;

import dev.segue.controller.feature.Timer;
import java.time.Duration;
import java.util.Comparator;
import java.util.PriorityQueue;

/** A fake clock, and what is due on it. Tasks for one time run in the order they were set. */
final class FakeScheduler {
  private record Task(long time, long serial, Runnable body) {}

  private final PriorityQueue<Task> tasks =
      new PriorityQueue<>(Comparator.comparingLong(Task::time).thenComparingLong(Task::serial));
  private long now;
  private long serials;

  long now() {
    return now;
  }

  void at(long time, Runnable body) {
    tasks.add(new Task(time, serials++, body));
  }

  Timer timer(Runnable body) {
    return new Timer() {
      private long settings;

      @Override
      public void at(long nanos) {
        long setting = ++settings;
        FakeScheduler.this.at(
            nanos,
            () -> {
              if (setting == settings) {
                body.run();
              }
            });
      }

      @Override
      public void cancel() {
        settings++;
      }
    };
  }

  void run(Duration time, Runnable afterEach) {
    long end = now + time.toNanos();
    while (!tasks.isEmpty() && tasks.element().time() <= end) {
      Task task = tasks.remove();
      now = Math.max(now, task.time());
      task.body().run();
      afterEach.run();
    }
    now = end;
  }

  void skip(Duration time) {
    now += time.toNanos();
  }
}
