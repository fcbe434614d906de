package dev.segue.controller.core;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import dev.segue.controller.feature.Timer;
import dev.segue.mapping.live.LiveState;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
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

  /** Those whose batch has gone to be planned. */
  private final Map<String, Waiter> adopting = new HashMap<>();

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
    adopting.remove(node);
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
    adopting.putAll(batch);
    Map<String, Waiter> current =
        Maps.filterEntries(batch, each -> isCurrent(each.getKey(), each.getValue()));
    core.intent.replan(
        () -> restoring(current), () -> new TreeMap<>(current).forEach(this::finish));
  }

  /** False once the connection that read the switch has ended. */
  @SuppressWarnings("ReferenceEquality") // Two reads of a switch may find the same.
  private boolean isCurrent(String node, Waiter waiter) {
    return adopting.get(node) == waiter;
  }

  private Function<Intent.Snapshot, LiveState> restoring(Map<String, Waiter> batch) {
    Map<String, List<Entity>> found =
        ImmutableMap.copyOf(Maps.transformValues(batch, Waiter::found));
    UnaryOperator<LiveState> marks = core.facts.marks.presumedAt(found.keySet());
    UnaryOperator<LiveState> outages = core.facts.links.outages();
    return from -> outages.apply(from.planner().restore(marks.apply(from.state()), found));
  }

  private void finish(String node, Waiter waiter) {
    adopting.remove(node);
    core.facts.marks.adopt(node);
    waiter.then.run();
  }
}
