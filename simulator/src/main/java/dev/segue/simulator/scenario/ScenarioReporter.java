package dev.segue.simulator.scenario;

import com.google.common.collect.Sets;
import dev.segue.simulator.testbed.Journey;
import dev.segue.simulator.testbed.Observation;
import dev.segue.simulator.testbed.Testbed;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Queues the testbed's observations, and passes them to the {@link Audience} on the thread that
 * runs the scenario. Without the queue, blocked output (as in a pager) would stop the thread that
 * moves frames, and probes would time out.
 */
final class ScenarioReporter implements AutoCloseable {
  private static final int MAX_QUEUED = 250_000;

  private final Audience audience;
  private final BlockingQueue<Observation> queue = new LinkedBlockingQueue<>(MAX_QUEUED);
  private final AtomicLong skipped = new AtomicLong();
  private final Testbed.Subscription subscription;
  private int step;

  ScenarioReporter(Testbed testbed, Audience audience) {
    this.audience = audience;
    subscription =
        testbed.listen(
            observation -> {
              if (!queue.offer(observation)) {
                skipped.incrementAndGet();
              }
            });
  }

  void beginStep(Line.Began began) {
    flush();
    audience.accept(++step, began);
  }

  void report(Line line) {
    flush();
    audience.accept(step, line);
  }

  /** Reports all queued observations. */
  void flush() {
    drainQueue().forEach(this::reportObservation);
  }

  /**
   * As {@link #flush}, then reports the journey. On bmv2 a journey also holds drops that were
   * inferred from counters and never queued; each is reported after the frame that was dropped.
   */
  void report(Journey journey) {
    List<Observation> seen = drainQueue();
    Set<Observation> observed = Sets.newIdentityHashSet();
    observed.addAll(seen);
    Queue<Observation> rest = new ArrayDeque<>(journey.observations());
    for (Observation observation : seen) {
      reportObservation(observation);
      if (observation.equals(rest.peek())) {
        rest.remove();
        while (!rest.isEmpty() && !observed.contains(rest.peek())) {
          reportObservation(rest.remove());
        }
      }
    }
    audience.accept(step, new Line.Travelled(journey));
  }

  private List<Observation> drainQueue() {
    long missing = skipped.getAndSet(0);
    if (missing > 0) {
      audience.accept(step, new Line.Skipped(missing));
    }
    List<Observation> taken = new ArrayList<>();
    queue.drainTo(taken);
    return taken;
  }

  private void reportObservation(Observation observation) {
    audience.accept(step, new Line.Observed(observation));
  }

  @Override
  public void close() {
    subscription.close();
  }
}
