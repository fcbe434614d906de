package dev.segue.controller.core;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.RateLimiter;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.segue.controller.feature.Timer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.NavigableSet;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The controller's one thread. Each round runs the waiting tasks, then the timers that are due,
 * then one chore. So an answer that has arrived is seen before its time-out, and a flood of chores
 * delays a probe by one of them at most.
 *
 * <p>The queues need no limit of their own: each source has one task in them at a time, or one for
 * each call that it waits on.
 */
final class Loop implements Executor {
  private static final Logger log = LoggerFactory.getLogger(Loop.class);
  private static final Duration POLL = Duration.ofMillis(5);

  private final Thread thread = new Thread(this::runRounds, "segue-controller");
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
  private final AtomicInteger waiting = new AtomicInteger();
  private final Queue<Runnable> chores = new ArrayDeque<>();
  private final NavigableSet<Alarm> alarms =
      new TreeSet<>(
          (a, b) -> a.time != b.time ? Long.signum(a.time - b.time) : Long.compare(a.id, b.id));
  private final Set<CompletableFuture<?>> promises = ConcurrentHashMap.newKeySet();
  private final RateLimiter complaints = RateLimiter.create(1);
  private Consumer<Throwable> onFailure = error -> {};
  private long ids;
  private volatile boolean closed;

  void start() {
    thread.setDaemon(true);
    thread.start();
  }

  /** From any thread. A task given after {@link #close} is dropped. */
  @Override
  public void execute(Runnable task) {
    if (!closed) {
      tasks.add(task);
      waiting.incrementAndGet();
      LockSupport.unpark(thread);
    }
  }

  /** From any thread. The future is cancelled if the loop closes first. */
  <T> CompletableFuture<T> submit(Supplier<T> task) {
    CompletableFuture<T> result = promise();
    execute(
        () -> {
          try {
            result.complete(task.get());
          } catch (RuntimeException | AssertionError | StackOverflowError e) {
            result.completeExceptionally(e);
          }
        });
    return result;
  }

  /** From another thread: waits for the task's result. It fails as {@link #join} does. */
  <T> T call(Supplier<T> task) {
    return join(submit(task));
  }

  void run(Runnable task) {
    call(
        () -> {
          task.run();
          return true;
        });
  }

  /**
   * Waits for a {@link #promise}, and throws what it failed with.
   *
   * @throws IllegalStateException if the loop closes first
   */
  static <T> T join(CompletableFuture<T> promise) {
    try {
      return promise.join();
    } catch (CancellationException e) {
      throw new IllegalStateException("the controller is closed", e);
    } catch (CompletionException e) {
      Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
      throw e;
    }
  }

  /** From another thread: says whether the condition came to hold on the loop in time. */
  boolean await(BooleanSupplier condition, Duration limit) {
    CompletableFuture<Void> met = until(condition, POLL);
    try {
      met.get(TimeUnit.NANOSECONDS.convert(limit), TimeUnit.NANOSECONDS);
      return true;
    } catch (TimeoutException | CancellationException | ExecutionException e) {
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    } finally {
      met.cancel(false);
    }
  }

  /** Before the start: names the last task to run if an error ends the loop. */
  void onFailure(Consumer<Throwable> task) {
    onFailure = task;
  }

  /** From any thread: tests the condition on the loop until it holds or the future is cancelled. */
  CompletableFuture<Void> until(BooleanSupplier condition, Duration period) {
    CompletableFuture<Void> result = promise();
    execute(
        new Runnable() {
          @Override
          public void run() {
            if (result.isDone() || condition.getAsBoolean()) {
              result.complete(null);
            } else {
              timer(this).at(System.nanoTime() + period.toNanos());
            }
          }
        });
    return result;
  }

  /** Passes a future's outcome to the loop. */
  @SuppressWarnings("FutureReturnValueIgnored") // Both outcomes are passed on.
  <T> void when(CompletableFuture<T> future, Consumer<T> then, Consumer<Throwable> failed) {
    future.whenComplete(
        (value, thrown) ->
            execute(
                () -> {
                  if (thrown == null) {
                    then.accept(value);
                  } else {
                    failed.accept(unwrap(thrown));
                  }
                }));
  }

  void chore(Runnable task) {
    chores.add(task);
  }

  Timer timer(Runnable task) {
    return new Alarm(task, ids++);
  }

  /** Runs a task so that its failure harms nothing else. */
  void guarded(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      complain(e);
    }
  }

  /** Logs a defect, once a second at most, since a packet may be what triggers it. */
  void complain(Throwable defect) {
    if (complaints.tryAcquire()) {
      log.error("Internal error; the controller carries on", defect);
    }
  }

  /** From another thread: waits until the loop has run its last task. */
  void close(Runnable last) {
    execute(
        () -> {
          closed = true;
          last.run();
        });
    if (!thread.equals(Thread.currentThread())) {
      Uninterruptibles.joinUninterruptibly(thread);
    }
  }

  private static Throwable unwrap(Throwable failure) {
    Throwable cause = failure.getCause();
    return failure instanceof CompletionException && cause != null ? cause : failure;
  }

  /** A future that is cancelled if the loop closes first. */
  // The clean-up cannot fail, and a future is equal to itself alone.
  @SuppressWarnings({"FutureReturnValueIgnored", "CollectionUndefinedEquality"})
  <T> CompletableFuture<T> promise() {
    CompletableFuture<T> promise = new CompletableFuture<>();
    promises.add(promise);
    promise.whenComplete((value, thrown) -> promises.remove(promise));
    if (closed) {
      promise.cancel(false);
    }
    return promise;
  }

  private void runRounds() {
    try {
      while (!closed) {
        runTasks();
        runAlarms();
        Runnable chore = chores.poll();
        if (chore != null && !closed) {
          guarded(chore);
        } else if (waiting.get() == 0 && !closed) {
          LockSupport.parkNanos(
              alarms.isEmpty() ? Long.MAX_VALUE : alarms.first().time - System.nanoTime());
        }
      }
    } catch (Throwable fatal) {
      closed = true;
      onFailure.accept(fatal);
    } finally {
      closed = true;
      promises.forEach(promise -> promise.cancel(false));
    }
  }

  private void runTasks() {
    for (int count = waiting.getAndSet(0); count > 0 && !closed; count--) {
      guarded(tasks.remove());
    }
  }

  private void runAlarms() {
    long now = System.nanoTime();
    // The count stops a timer that keeps setting itself in the past.
    for (int count = alarms.size(); count > 0 && !closed; count--) {
      if (alarms.isEmpty() || alarms.first().time - now > 0) {
        return;
      }
      Alarm alarm = alarms.first();
      alarm.cancel();
      guarded(alarm.task);
    }
  }

  private final class Alarm implements Timer {
    final Runnable task;
    final long id;
    long time;
    private boolean set;

    Alarm(Runnable task, long id) {
      this.task = task;
      this.id = id;
    }

    @Override
    public void at(long nanos) {
      if (!set || time != nanos) {
        cancel();
        time = nanos;
        set = alarms.add(this);
      }
    }

    @Override
    public void cancel() {
      if (set) {
        set = false;
        alarms.remove(this);
      }
    }
  }
}
