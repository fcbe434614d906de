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

/** The state of a running scenario: its simulation, its flows and the last step's packets. */
final class ScenarioContext implements AutoCloseable {
  // A packet on a longer path may be overtaken, and must not count as lost.
  private static final Duration REORDERING_WAIT = Duration.ofMillis(100);
  private static final Duration ARRIVAL_TIMEOUT = Duration.ofSeconds(1);

  private static final class RunningFlow {
    final Flow flow;

    /** The number of the first packet that no report has covered. */
    int firstUnreported;

    RunningFlow(Flow flow) {
      this.flow = flow;
    }
  }

  private final Simulation simulation;
  private final ScenarioReporter reporter;
  private final Map<String, RunningFlow> flows = new LinkedHashMap<>();
  private final List<Journey> journeys = new ArrayList<>();
  private int failures;

  ScenarioContext(Simulation simulation, ScenarioReporter reporter) {
    this.simulation = simulation;
    this.reporter = reporter;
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
          reporter.flush();
          return condition.getAsBoolean();
        },
        limit);
  }

  /** Returns once the controller and the links have finished the work that is queued. */
  void sync() throws InterruptedException {
    await(() -> true, Duration.ZERO);
  }

  void pause(Duration length) throws InterruptedException {
    await(() -> false, length);
  }

  void report(Line line) {
    reporter.report(line);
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

  /** Sends packets one at a time, each after the previous one has been delivered or dropped. */
  void send(List<Runnable> sends) throws InterruptedException {
    journeys.clear();
    for (Runnable send : sends) {
      Journey journey = simulation.follow(send);
      journeys.add(journey);
      reporter.report(journey);
    }
  }

  /** The journeys of the last step that sent packets. */
  List<Journey> journeys() {
    return journeys;
  }

  /**
   * Waits for a first arrival, so that the flow is established before the next step injects a
   * fault.
   */
  void startFlow(String name, Flow flow) throws InterruptedException {
    flows.put(name, new RunningFlow(flow));
    await(() -> flow.latest().isPresent(), ARRIVAL_TIMEOUT);
  }

  /** Waits until a packet sent after this call arrives as {@code wanted}, and reports the flow. */
  Line.Measured measure(String name, Predicate<Flow.Arrival> wanted, Duration limit)
      throws InterruptedException {
    RunningFlow running = Objects.requireNonNull(flows.get(name));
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
    pause(REORDERING_WAIT);
    Line.Measured line = new Line.Measured(name, flow.report(running.firstUnreported, end), latest);
    running.firstUnreported = end;
    reporter.report(line);
    return line;
  }

  /** Stops a flow, and reports on all of its packets. */
  void stopFlow(String name) throws InterruptedException {
    try (Flow flow = Objects.requireNonNull(flows.remove(name)).flow) {
      flow.stop();
      simulation.sync();
      int sent = flow.sent();
      await(() -> flow.latest().filter(a -> a.number() == sent - 1).isPresent(), ARRIVAL_TIMEOUT);
      reporter.report(new Line.Measured(name, flow.report(0, sent), flow.latest()));
    }
  }

  /** Stops and reports each flow that no step has measured. */
  void stopFlows() throws InterruptedException {
    for (Map.Entry<String, RunningFlow> each : ImmutableMap.copyOf(flows).entrySet()) {
      if (each.getValue().firstUnreported == 0) {
        stopFlow(each.getKey());
      }
    }
  }

  void recordResult(Position position, String expected, Optional<String> failure) {
    failures += failure.isPresent() ? 1 : 0;
    reporter.report(new Line.Checked(position, expected, failure));
  }

  int failures() {
    return failures;
  }

  @Override
  public void close() {
    flows.values().forEach(running -> running.flow.close());
  }
}
