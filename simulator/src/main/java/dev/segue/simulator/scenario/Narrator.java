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
 * Takes observations off the wires' thread and hands them to the audience on the player's. A pager
 * that has stopped reading would otherwise stop the probes.
 */
final class Narrator implements AutoCloseable {
  private static final int MOST_WAITING = 250_000;

  private final Audience audience;
  private final BlockingQueue<Observation> waiting = new LinkedBlockingQueue<>(MOST_WAITING);
  private final AtomicLong skipped = new AtomicLong();
  private final Testbed.Subscription subscription;
  private int step;

  Narrator(Testbed testbed, Audience audience) {
    this.audience = audience;
    subscription =
        testbed.listen(
            observation -> {
              if (!waiting.offer(observation)) {
                skipped.incrementAndGet();
              }
            });
  }

  void beginStep(Line.Began began) {
    catchUp();
    audience.accept(++step, began);
  }

  void tell(Line line) {
    catchUp();
    audience.accept(step, line);
  }

  void catchUp() {
    take().forEach(this::pass);
  }

  /** As {@link #catchUp}, with the drops that the journey has inferred put in their places. */
  void tell(Journey journey) {
    List<Observation> seen = take();
    Set<Observation> observed = Sets.newIdentityHashSet();
    observed.addAll(seen);
    Queue<Observation> rest = new ArrayDeque<>(journey.observations());
    for (Observation observation : seen) {
      pass(observation);
      if (observation.equals(rest.peek())) {
        rest.remove();
        while (!rest.isEmpty() && !observed.contains(rest.peek())) {
          pass(rest.remove());
        }
      }
    }
    audience.accept(step, new Line.Travelled(journey));
  }

  private List<Observation> take() {
    long missing = skipped.getAndSet(0);
    if (missing > 0) {
      audience.accept(step, new Line.Skipped(missing));
    }
    List<Observation> taken = new ArrayList<>();
    waiting.drainTo(taken);
    return taken;
  }

  private void pass(Observation observation) {
    audience.accept(step, new Line.Observed(observation));
  }

  @Override
  public void close() {
    subscription.close();
  }
}
