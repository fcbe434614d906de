package dev.segue.controller.internal.events;

import com.google.common.collect.EvictingQueue;
import com.google.common.collect.ImmutableList;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.segue.controller.feature.Event;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the latest events, and logs and delivers them on a thread that may block. */
public final class EventLog implements EventSink {
  private static final Logger log = LoggerFactory.getLogger(EventLog.class);
  private static final int KEPT = 1000;
  private static final int BACKLOG = 65_536;

  private final Queue<Event> recent = EvictingQueue.create(KEPT);
  private final List<Consumer<Event>> listeners;
  private final AtomicLong undelivered = new AtomicLong();
  private final AtomicLong dropped = new AtomicLong();
  private final ExecutorService deliveryThread =
      new ThreadPoolExecutor(
          1,
          1,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(BACKLOG),
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("segue-events").build());

  public EventLog(List<Consumer<Event>> listeners) {
    this.listeners = List.copyOf(listeners);
  }

  public static void log(Event event) {
    log.info("{}", event.describe());
  }

  @Override
  public synchronized void add(Event event) {
    recent.add(event);
    undelivered.incrementAndGet();
    try {
      deliveryThread.execute(() -> deliver(event));
    } catch (RejectedExecutionException full) {
      undelivered.decrementAndGet();
      dropped.incrementAndGet();
    }
  }

  public synchronized ImmutableList<Event> recent() {
    return ImmutableList.copyOf(recent);
  }

  public boolean isDelivered() {
    return undelivered.get() == 0;
  }

  /** Waits up to 2 s for the listeners to get the last events. */
  public void close() {
    deliveryThread.shutdown();
    if (!Uninterruptibles.awaitTerminationUninterruptibly(deliveryThread, Duration.ofSeconds(2))) {
      log.debug("Closed before the listeners had heard every event");
    }
  }

  private void deliver(Event event) {
    for (Consumer<Event> listener : listeners) {
      try {
        listener.accept(event);
      } catch (RuntimeException e) {
        log.error("An event listener failed", e);
      }
    }
    if (undelivered.decrementAndGet() == 0 && dropped.get() > 0) {
      log.warn("{} events were not logged: the log could not keep up", dropped.getAndSet(0));
    }
  }
}
