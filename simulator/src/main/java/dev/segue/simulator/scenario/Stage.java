package dev.segue.simulator.scenario;

import com.google.common.collect.ImmutableMap;
import dev.segue.controller.core.Controller;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.yaml.Position;
import dev.segue.simulator.testbed.Flow;
import dev.segue.simulator.testbed.Journey;
import dev.segue.simulator.testbed.Simulation;
import dev.segue.simulator.testbed.Testbed;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** What steps act on, and what one step leaves for the next. */
final class Stage implements AutoCloseable {
  // A packet on a longer path may be overtaken, and must not count as lost.
  private static final Duration STRAGGLERS = Duration.ofMillis(100);
  private static final Duration LAST_PACKET = Duration.ofSeconds(1);

  private static final class Running {
    final Flow flow;
    int measured;

    Running(Flow flow) {
      this.flow = flow;
    }
  }

  private final Simulation simulation;
  private final Narrator narrator;
  private final Map<String, Running> flows = new LinkedHashMap<>();
  private final List<Journey> journeys = new ArrayList<>();
  private int failures;

  Stage(Simulation simulation, Narrator narrator) {
    this.simulation = simulation;
    this.narrator = narrator;
  }

  Testbed testbed() {
    return simulation.testbed();
  }

  Controller controller() {
    return simulation.controller();
  }

  LiveState state() {
    return controller().status().state();
  }

  boolean await(BooleanSupplier condition, Duration limit) throws InterruptedException {
    return simulation.await(
        () -> {
          narrator.catchUp();
          return condition.getAsBoolean();
        },
        limit);
  }

  void pause(Duration length) throws InterruptedException {
    await(() -> false, length);
  }

  void tell(Line line) {
    narrator.tell(line);
  }

  void restart(String node) throws InterruptedException {
    simulation.restartSwitch(node);
  }

  void stopController() {
    simulation.stopController();
  }

  void startController() throws InterruptedException {
    simulation.startController();
  }

  /** Sends packets one at a time, each once the last has stopped moving. */
  void send(List<Runnable> sends) throws InterruptedException {
    journeys.clear();
    for (Runnable send : sends) {
      Journey journey = simulation.follow(send);
      journeys.add(journey);
      narrator.tell(journey);
    }
  }

  /** Those of the last step that sent anything. */
  List<Journey> journeys() {
    return journeys;
  }

  /** Waits for a first arrival, so that a fault in the next step meets a flow that runs. */
  void startFlow(String name, Flow flow) throws InterruptedException {
    flows.put(name, new Running(flow));
    await(() -> flow.latest().isPresent(), LAST_PACKET);
  }

  /** Waits for a packet that leaves from now on to arrive as wanted, and reports the flow. */
  Line.Measured measure(String name, Predicate<Flow.Arrival> wanted, Duration limit)
      throws InterruptedException {
    Running running = Objects.requireNonNull(flows.get(name));
    Flow flow = running.flow;
    int next = flow.sent();
    Flow.Arrival[] seen = {null};
    boolean arrived =
        await(
            () -> {
              seen[0] = flow.latest().filter(each -> each.number() >= next).orElse(null);
              return seen[0] != null && wanted.test(seen[0]);
            },
            limit);
    Optional<Flow.Arrival> latest = Optional.ofNullable(seen[0]);
    int end = arrived ? latest.orElseThrow().number() + 1 : flow.sent();
    pause(STRAGGLERS);
    Line.Measured line = new Line.Measured(name, flow.report(running.measured, end), latest);
    running.measured = end;
    narrator.tell(line);
    return line;
  }

  /** Ends a flow, and reports all of it. */
  void stopFlow(String name) throws InterruptedException {
    try (Flow flow = Objects.requireNonNull(flows.remove(name)).flow) {
      flow.stop();
      simulation.sync();
      int sent = flow.sent();
      await(() -> flow.latest().filter(a -> a.number() == sent - 1).isPresent(), LAST_PACKET);
      narrator.tell(new Line.Measured(name, flow.report(0, sent), flow.latest()));
    }
  }

  /** Reports the flows that no step has. */
  void stopFlows() throws InterruptedException {
    for (Map.Entry<String, Running> each : ImmutableMap.copyOf(flows).entrySet()) {
      if (each.getValue().measured == 0) {
        stopFlow(each.getKey());
      }
    }
  }

  void judge(Position position, String expected, Optional<String> failure) {
    failures += failure.isPresent() ? 1 : 0;
    narrator.tell(new Line.Checked(position, expected, failure));
  }

  int failures() {
    return failures;
  }

  @Override
  public void close() {
    flows.values().forEach(running -> running.flow.close());
  }
}
