package dev.segue.controller.internal.loop;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** How another thread runs code on the {@link EventLoop} and waits for it. */
public interface BlockingCalls {
  /**
   * Runs a task on the loop and returns its result, or throws what it threw.
   *
   * @throws IllegalStateException if the loop closes first
   */
  <T> T call(Supplier<T> task);

  /** As {@link #call}, for a task with no result. */
  default void run(Runnable task) {
    call(
        () -> {
          task.run();
          return true;
        });
  }

  /**
   * Waits for an {@link EventLoop#promise}, and throws what it failed with.
   *
   * @throws IllegalStateException if the loop closes first
   */
  <T> T join(CompletableFuture<T> promise);

  /** Polls a condition on the loop, and says whether it came to hold within the limit. */
  boolean await(BooleanSupplier condition, Duration limit);

  /** Waits while the loop runs on. */
  void sleep(Duration time);
}
