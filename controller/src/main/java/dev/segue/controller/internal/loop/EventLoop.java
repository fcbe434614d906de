package dev.segue.controller.internal.loop;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.base.Ticker;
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
 * then one low-priority task. So an answer that has arrived is seen before its time-out, and a
 * flood of low-priority tasks delays a probe by one of them at most.
 *
 * <p>The queues need no limit of their own: each source has one task in them at a time, or one for
 * each call that it waits on. A method is for the loop's own thread unless it says otherwise.
 */
public final class EventLoop implements Executor, BlockingCalls {
  private static final Logger log = LoggerFactory.getLogger(EventLoop.class);
  private static final Duration POLL = Duration.ofMillis(5);

  private final Ticker clock;
  private final Thread thread = new Thread(this::runRounds, "segue-controller");
  private final Queue<Runnable> tasks = new ConcurrentLinkedQueue<>();
  private final AtomicInteger waiting = new AtomicInteger();
  private final Queue<Runnable> lowPriorityTasks = new ArrayDeque<>();
  private final NavigableSet<LoopTimer> timers =
      new TreeSet<>(
          (a, b) -> a.time != b.time ? Long.signum(a.time - b.time) : Long.compare(a.id, b.id));
  private final Set<CompletableFuture<?>> promises = ConcurrentHashMap.newKeySet();
  private final RateLimiter defectLogLimit = RateLimiter.create(1);
  private Consumer<Throwable> onFailure = error -> {};
  private long nextTimerId;
  private volatile boolean closed;

  public EventLoop(Ticker clock) {
    this.clock = clock;
  }

  /** Monotonic nanoseconds. Every timer and time-out of the controller is on this clock. */
  public long now() {
    return clock.read();
  }

  public void start() {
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
  public <T> CompletableFuture<T> submit(Supplier<T> task) {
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

  @Override
  public <T> T call(Supplier<T> task) {
    return join(submit(task));
  }

  @Override
  public <T> T join(CompletableFuture<T> promise) {
    try {
      return promise.join();
    } catch (CancellationException e) {
      throw new IllegalStateException("the controller is closed", e);
    } catch (CompletionException e) {
      Throwables.throwIfUnchecked(requireNonNull(e.getCause()));
      throw e;
    }
  }

  @Override
  public void sleep(Duration time) {
    Uninterruptibles.sleepUninterruptibly(time);
  }

  @Override
  public boolean await(BooleanSupplier condition, Duration limit) {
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

  /** Before the start: sets the task to run last if an error ends the loop. */
  public void onFailure(Consumer<Throwable> task) {
    onFailure = task;
  }

  /** From any thread: tests the condition on the loop until it holds or the future is cancelled. */
  public CompletableFuture<Void> until(BooleanSupplier condition, Duration period) {
    CompletableFuture<Void> result = promise();
    execute(
        new Runnable() {
          @Override
          public void run() {
            if (result.isDone() || condition.getAsBoolean()) {
              result.complete(null);
            } else {
              timer(this).at(now() + period.toNanos());
            }
          }
        });
    return result;
  }

  /** Passes a future's outcome to the loop. */
  @SuppressWarnings("FutureReturnValueIgnored") // Both outcomes are passed on.
  public <T> void when(CompletableFuture<T> future, Consumer<T> then, Consumer<Throwable> failed) {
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

  /** Queues a task that may wait. Each round runs only one of these. */
  public void executeLowPriority(Runnable task) {
    lowPriorityTasks.add(task);
  }

  public Timer timer(Runnable task) {
    return new LoopTimer(task, nextTimerId++);
  }

  /** Runs a task, and logs its failure instead of passing it on. */
  public void guarded(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | AssertionError | StackOverflowError e) {
      logDefect(e);
    }
  }

  /** Logs a defect, once a second at most, since a packet may be what triggers it. */
  public void logDefect(Throwable defect) {
    if (defectLogLimit.tryAcquire()) {
      log.error("Internal error; the controller carries on", defect);
    }
  }

  /** From another thread: waits until the loop has run its last task. */
  public void close(Runnable last) {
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
  public <T> CompletableFuture<T> promise() {
    CompletableFuture<T> promise = new CompletableFuture<>();
    promises.add(promise);
    promise.whenComplete((value, thrown) -> promises.remove(promise));
    if (closed) {
      promise.cancel(false);
    }
    return promise;
  }

  /** Runs one round, and says whether there may be more to do at once. */
  boolean runRound() {
    runTasks();
    runTimers();
    Runnable task = lowPriorityTasks.poll();
    if (task != null && !closed) {
      guarded(task);
      return true;
    }
    return waiting.get() != 0;
  }

  long nanosToNextTimer() {
    return timers.isEmpty() ? Long.MAX_VALUE : timers.first().time - now();
  }

  private void runRounds() {
    try {
      while (!closed) {
        if (!runRound() && !closed) {
          LockSupport.parkNanos(nanosToNextTimer());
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

  private void runTimers() {
    long now = now();
    // The count bounds the round, even if a timer keeps setting itself in the past.
    for (int count = timers.size(); count > 0 && !closed; count--) {
      if (timers.isEmpty() || timers.first().time - now > 0) {
        return;
      }
      LoopTimer timer = timers.first();
      timer.cancel();
      guarded(timer.task);
    }
  }

  private final class LoopTimer implements Timer {
    final Runnable task;
    final long id;
    long time;
    private boolean set;

    LoopTimer(Runnable task, long id) {
      this.task = task;
      this.id = id;
    }

    @Override
    public void at(long nanos) {
      if (!set || time != nanos) {
        cancel();
        time = nanos;
        set = timers.add(this);
      }
    }

    @Override
    public void cancel() {
      if (set) {
        set = false;
        timers.remove(this);
      }
    }
  }
}
