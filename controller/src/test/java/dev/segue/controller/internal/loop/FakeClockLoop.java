package dev.segue.controller.internal.loop;

import static com.google.common.truth.Truth.assertThat;

import com.google.common.base.Ticker;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The real {@link EventLoop} on a fake clock, run by the test's own thread. A call that would block
 * runs the loop instead, and moves the clock from timer to timer.
 */
public final class FakeClockLoop implements BlockingCalls {
  private static final Duration LONGEST_JOIN = Duration.ofMinutes(10);

  private long now;
  public final EventLoop loop =
      new EventLoop(
          new Ticker() {
            @Override
            public long read() {
              return now;
            }
          });

  /** The time from each of these moments to the next. */
  public static List<Long> gapsInMillis(List<Duration> times) {
    return IntStream.range(1, times.size())
        .mapToObj(i -> times.get(i).minus(times.get(i - 1)).toMillis())
        .toList();
  }

  public Duration elapsed() {
    return Duration.ofNanos(now);
  }

  public void after(Duration delay, Runnable task) {
    loop.timer(task).at(now + delay.toNanos());
  }

  /** Runs all that is due, without moving the clock. */
  public void runDue() {
    advance(Duration.ZERO);
  }

  public void advance(Duration time) {
    await(() -> false, time);
  }

  @Override
  public <T> T call(Supplier<T> task) {
    return join(loop.submit(task));
  }

  @Override
  public <T> T join(CompletableFuture<T> promise) {
    assertThat(await(promise::isDone, LONGEST_JOIN)).isTrue();
    return loop.join(promise);
  }

  @Override
  public boolean await(BooleanSupplier condition, Duration limit) {
    long end = now + limit.toNanos();
    while (true) {
      boolean more = loop.runRound();
      if (condition.getAsBoolean()) {
        return true;
      }
      if (!more) {
        long idle = Math.max(0, loop.nanosToNextTimer());
        if (idle > end - now) {
          now = end;
          return false;
        }
        now += idle;
      }
    }
  }

  @Override
  public void sleep(Duration time) {
    advance(time);
  }
}
