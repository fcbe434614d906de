package dev.segue.benchmarks.liveness;

import dev.segue.benchmarks.harness.Benchmark;
import dev.segue.benchmarks.harness.Effort;
import dev.segue.benchmarks.harness.Figure;
import dev.segue.benchmarks.harness.WarmUp;
import dev.segue.controller.feature.Event;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.testbed.Simulation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/** The time from a silent link fault until the switch has moved the last of many policies. */
public final class MassFailoverBenchmark implements Benchmark {
  private static final int INTERVAL_MILLIS = 100;
  private static final double DETECTION_MILLIS = 3 * INTERVAL_MILLIS;

  private final Map<String, String> states = new HashMap<>();
  private final Map<String, Integer> counts = new HashMap<>();
  private final Random random = new Random(1);

  @Override
  public void run(Effort effort, Consumer<Figure> report) throws Exception {
    if (effort == Effort.FULL) {
      // At the full load a cold JVM has no core left to compile on.
      List<Double> unused = new MassFailoverBenchmark().trials(250, 0, effort);
    }
    int policies = effort.pick(5, 1000);
    List<Double> times = trials(policies, effort.pick(1, 20), effort);
    report.accept(
        Figure.of(policies + " policies moved", "ms", times, "detection", List.of(DETECTION_MILLIS))
            .atMost(1.2));
  }

  private List<Double> trials(int policies, int count, Effort effort) throws Exception {
    List<Double> times = new ArrayList<>();
    try (Simulation simulation =
        Simulations.start(
            LivenessNetworks.twoPaths(policies, INTERVAL_MILLIS),
            SwitchKind.REFERENCE,
            this::onEvent)) {
      WarmUp.untilCompiled(effort, () -> trial(simulation, policies));
      while (times.size() < count) {
        times.add(trial(simulation, policies));
      }
    }
    return times;
  }

  private double trial(Simulation simulation, int policies) throws Exception {
    awaitAll("on primary", policies);
    // Long enough for the link's own probes to bring its routes back.
    Thread.sleep(500 + random.nextInt(INTERVAL_MILLIS));
    long start = System.nanoTime();
    simulation.testbed().fail("B:2");
    awaitAll("on backup", policies);
    simulation.controller().barrier().join();
    double millis = (System.nanoTime() - start) / 1e6;
    simulation.testbed().restore("B:2");
    return millis;
  }

  private synchronized void onEvent(Event event) {
    if (event.kind() == Event.Kind.POLICY) {
      String before = states.put(event.subject(), event.state());
      if (before != null) {
        counts.merge(before, -1, Integer::sum);
      }
      if (counts.merge(event.state(), 1, Integer::sum) == states.size()) {
        notifyAll();
      }
    }
  }

  private synchronized void awaitAll(String state, int policies)
      throws InterruptedException, TimeoutException {
    long deadline = System.nanoTime() + Simulations.TIMEOUT.toNanos();
    while (counts.getOrDefault(state, 0) < policies) {
      long left = deadline - System.nanoTime();
      if (left <= 0) {
        throw new TimeoutException("not every policy came " + state + ": " + counts);
      }
      TimeUnit.NANOSECONDS.timedWait(this, left);
    }
  }
}
