package dev.segue.controller.internal.session;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import dev.segue.controller.feature.Timer;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.controller.internal.loop.EventLoop;
import dev.segue.controller.internal.shared.SharedState;
import dev.segue.mapping.live.LiveState;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import p4.v1.P4RuntimeOuterClass.Entity;

/**
 * Takes over the live state that programmed switches show, so that a restart moves no traffic.
 *
 * <p>One switch's entries depend on what the others show, such as a failed link far away. So
 * switches that are opened together are adopted together, unless one of them is slow.
 */
public final class StateAdoption {
  private static final long BATCH_WAIT = Duration.ofMillis(500).toNanos();

  private record ReadSwitch(List<Entity> found, Runnable then) {}

  private final EventLoop loop;
  private final DesiredState desired;
  private final SharedState shared;
  private final BooleanSupplier readExpected;
  private final Timer deadline;
  private final Map<String, ReadSwitch> waiting = new TreeMap<>();

  /** The switches whose batch is being planned. */
  private final Map<String, ReadSwitch> adopting = new HashMap<>();

  /**
   * @param readExpected whether some switch is still on its first attempt to connect and be read
   */
  public StateAdoption(
      EventLoop loop, DesiredState desired, SharedState shared, BooleanSupplier readExpected) {
    this.loop = loop;
    this.desired = desired;
    this.shared = shared;
    this.readExpected = readExpected;
    deadline = loop.timer(this::adopt);
  }

  void add(String node, List<Entity> found, Runnable then) {
    if (waiting.isEmpty()) {
      deadline.at(loop.now() + BATCH_WAIT);
    }
    waiting.put(node, new ReadSwitch(found, then));
  }

  void remove(String node) {
    waiting.remove(node);
    adopting.remove(node);
  }

  /** Adopts the waiting switches, unless another is about to be read. */
  void review() {
    if (!waiting.isEmpty() && !readExpected.getAsBoolean()) {
      adopt();
    }
  }

  private void adopt() {
    deadline.cancel();
    Map<String, ReadSwitch> batch = new TreeMap<>(waiting);
    waiting.clear();
    adopting.putAll(batch);
    Map<String, ReadSwitch> current =
        Maps.filterEntries(batch, each -> isCurrent(each.getKey(), each.getValue()));
    desired.replan(() -> restoring(current), () -> new TreeMap<>(current).forEach(this::finish));
  }

  /** False once the connection that read the switch has ended. */
  @SuppressWarnings("ReferenceEquality") // Two reads of a switch may find the same.
  private boolean isCurrent(String node, ReadSwitch read) {
    return adopting.get(node) == read;
  }

  private Function<DesiredState.Snapshot, LiveState> restoring(Map<String, ReadSwitch> batch) {
    Map<String, List<Entity>> found =
        ImmutableMap.copyOf(Maps.transformValues(batch, ReadSwitch::found));
    UnaryOperator<LiveState> marks = shared.marks().defaultsAt(found.keySet());
    UnaryOperator<LiveState> outages = shared.links().outages();
    return from -> outages.apply(from.planner().restore(marks.apply(from.state()), found));
  }

  private void finish(String node, ReadSwitch read) {
    adopting.remove(node);
    shared.marks().adopt(node);
    read.then.run();
  }
}
