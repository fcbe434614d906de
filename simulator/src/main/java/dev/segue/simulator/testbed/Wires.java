package dev.segue.simulator.testbed;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ImmutableSet;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.segue.packets.wire.Bytes;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The links of a testbed, and the one thread on which every frame crosses them. That thread also
 * runs the hosts, the services and the listeners, which is what puts observations in causal order.
 */
final class Wires implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Wires.class);
  private static final int MAX_QUEUED = 1 << 16;
  private static final long LATE_NANOS = TimeUnit.MILLISECONDS.toNanos(25);

  /** After this many tasks, the thread lets the timers of flows run. */
  private static final int TASKS_PER_TURN = 64;

  private record Posted(Runnable task, long time) {}

  private final ScheduledThreadPoolExecutor thread =
      new ScheduledThreadPoolExecutor(
          1,
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("wires").build(),
          new ThreadPoolExecutor.DiscardPolicy());
  private final Queue<Posted> tasks = new ConcurrentLinkedQueue<>();
  private final AtomicInteger queued = new AtomicInteger();
  private final List<Consumer<Observation>> listeners = new CopyOnWriteArrayList<>();
  private final Set<Fault> faults = new LinkedHashSet<>();
  private final CompletableFuture<Void> closed = new CompletableFuture<>();
  private volatile ImmutableSet<End> cannotSend = ImmutableSet.of();
  private volatile ImmutableSet<End> cannotReceive = ImmutableSet.of();
  private volatile long oldestPostedAt = System.nanoTime();
  private volatile long lastLateAt = oldestPostedAt - LATE_NANOS;

  /**
   * Runs a task on the wires' thread. If the queue is full it is dropped, as on a congested link.
   */
  void post(Runnable task) {
    if (queued.get() < MAX_QUEUED) {
      enqueue(task);
    }
  }

  /** The executor's own queue is a heap under a lock, which is too slow to take every frame. */
  private void enqueue(Runnable task) {
    long now = System.nanoTime();
    tasks.add(new Posted(task, now));
    if (queued.getAndIncrement() == 0) {
      oldestPostedAt = now;
      thread.execute(this::drain);
    }
  }

  private void drain() {
    for (int i = 0; i < TASKS_PER_TURN && !closed.isDone(); i++) {
      Posted next = tasks.remove();
      oldestPostedAt = next.time();
      runLoggingErrors(next.task());
      long now = System.nanoTime();
      if (now - next.time() > LATE_NANOS) {
        lastLateAt = now;
      }
      if (queued.decrementAndGet() == 0) {
        return;
      }
    }
    thread.execute(this::drain);
  }

  /** False while a task has waited over 25 ms, and for 25 ms more so that its frame can arrive. */
  boolean keepsUp() {
    long now = System.nanoTime();
    return (queued.get() == 0 || now - oldestPostedAt <= LATE_NANOS)
        && now - lastLateAt > LATE_NANOS;
  }

  /** Runs a task on the wires' thread, after all that is queued, and waits for it. */
  <T> T call(Supplier<T> task) {
    CompletableFuture<T> result = CompletableFuture.supplyAsync(task, this::enqueue);
    CompletableFuture.anyOf(result, closed).join();
    if (!result.isDone()) {
      throw new IllegalStateException("the testbed is closed");
    }
    return result.join();
  }

  /**
   * Uses a fixed delay: at a fixed rate, the burst after a stall would overflow a switch's queue.
   */
  Future<?> repeat(Duration gap, Runnable task) {
    return thread.scheduleWithFixedDelay(
        () -> runLoggingErrors(task), 0, gap.toNanos(), TimeUnit.NANOSECONDS);
  }

  private static void runLoggingErrors(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException | AssertionError e) {
      log.error("internal error in the simulator", e);
    }
  }

  /**
   * Returns whether the frame reaches the far end. Call this and {@link #publish} only on the
   * wires' thread.
   */
  boolean carry(End from, End to, Bytes frame, Purpose purpose) {
    boolean lost = isCut(from, to);
    publish(
        lost
            ? new Observation.Lost(Instant.now(), from, to, frame, purpose)
            : new Observation.Crossed(Instant.now(), from, to, frame, purpose));
    return !lost;
  }

  /** As above, but classifies the frame only if there is a listener. */
  boolean carry(End from, End to, Bytes frame, FrameClassifier classifier) {
    return listeners.isEmpty() ? !isCut(from, to) : carry(from, to, frame, classifier.of(frame));
  }

  private boolean isCut(End from, End to) {
    return cannotSend.contains(from) || cannotReceive.contains(to);
  }

  void publish(Observation observation) {
    for (Consumer<Observation> listener : listeners) {
      listener.accept(observation);
    }
  }

  Testbed.Subscription listen(Consumer<Observation> listener) {
    listeners.add(listener);
    return () -> listeners.remove(listener);
  }

  synchronized boolean setFailed(Fault fault, boolean failed) {
    boolean changed = failed ? faults.add(fault) : faults.remove(fault);
    cannotSend = failedEndsExcept(Fault.Direction.TO);
    cannotReceive = failedEndsExcept(Fault.Direction.FROM);
    return changed;
  }

  private ImmutableSet<End> failedEndsExcept(Fault.Direction direction) {
    return faults.stream()
        .filter(each -> each.direction() != direction)
        .flatMap(each -> each.ends().stream())
        .collect(toImmutableSet());
  }

  synchronized ImmutableSet<Fault> faults() {
    return ImmutableSet.copyOf(faults);
  }

  @Override
  public void close() {
    thread.shutdownNow();
    closed.complete(null);
  }
}
