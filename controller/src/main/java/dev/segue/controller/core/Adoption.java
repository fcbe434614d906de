package dev.segue.controller.core;

import com.google.common.collect.Maps;
import dev.segue.controller.feature.Timer;
import dev.segue.mapping.plan.Planner;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import p4.v1.P4RuntimeOuterClass.Entity;

/**
 * Takes over the live state that programmed switches show, so that a restart moves no traffic.
 *
 * <p>One switch's entries depend on what the others show, such as a failed link far away. So
 * switches that are opened together are adopted together, unless one of them is slow.
 */
final class Adoption {
  private static final long PATIENCE = Duration.ofMillis(500).toNanos();

  private record Waiter(List<Entity> found, Runnable then) {}

  private final Core core;
  private final Timer deadline;
  private final Map<String, Waiter> waiting = new TreeMap<>();

  Adoption(Core core, Loop loop) {
    this.core = core;
    deadline = loop.timer(this::adopt);
  }

  void add(String node, List<Entity> found, Runnable then) {
    if (waiting.isEmpty()) {
      deadline.at(System.nanoTime() + PATIENCE);
    }
    waiting.put(node, new Waiter(found, then));
  }

  void remove(String node) {
    waiting.remove(node);
  }

  /** Goes ahead if no other switch is about to be read. */
  void review() {
    if (!waiting.isEmpty() && core.agents().stream().noneMatch(Agent::isOpening)) {
      adopt();
    }
  }

  private void adopt() {
    deadline.cancel();
    Map<String, Waiter> batch = new TreeMap<>(waiting);
    waiting.clear();
    Planner planner = core.intent.snapshot().planner();
    Map<String, List<Entity>> found = Maps.transformValues(batch, Waiter::found);
    core.loop.guarded(
        () ->
            core.intent.update(state -> core.facts.outages().apply(planner.restore(state, found))));
    core.intent.snapshot();
    batch.values().forEach(waiter -> waiter.then.run());
  }
}
