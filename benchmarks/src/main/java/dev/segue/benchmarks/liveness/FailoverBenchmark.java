package dev.segue.benchmarks.liveness;

import dev.segue.benchmarks.harness.Benchmark;
import dev.segue.benchmarks.harness.Effort;
import dev.segue.benchmarks.harness.Figure;
import dev.segue.benchmarks.harness.WarmUp;
import dev.segue.mapping.model.Network;
import dev.segue.packets.address.IpAddress;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.testbed.Flow;
import dev.segue.simulator.testbed.Message;
import dev.segue.simulator.testbed.Simulation;
import dev.segue.simulator.testbed.Testbed;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** The outage that a steady flow sees after a silent fault, beside the detection time. */
public final class FailoverBenchmark implements Benchmark {
  private static final int INTERVAL_MILLIS = 10;
  private static final double DETECTION_MILLIS = 3 * INTERVAL_MILLIS;

  /**
   * @param primary a node or service that only the primary path passes; {@code backup} likewise
   */
  private record FaultCase(
      String name, Network network, String fault, String primary, String backup) {}

  private final Random random = new Random(1);

  @Override
  public void run(Effort effort, Consumer<Figure> report) throws Exception {
    List<FaultCase> cases =
        List.of(
            new FaultCase("path", LivenessNetworks.twoPaths(1, INTERVAL_MILLIS), "B:2", "B", "E"),
            new FaultCase("service", LivenessNetworks.chain(), "SF", "SF", "Spare"));
    Map<String, List<Double>> all = new LinkedHashMap<>();
    Path plot = Path.of(System.getProperty("segue.root"), "benchmarks/target/failover.svg");
    for (SwitchKind kind : SwitchKind.values()) {
      for (FaultCase each : cases) {
        String what = each.name() + " on " + Simulations.name(kind);
        List<Double> outages = measure(each, kind, effort);
        all.put(what, outages);
        // After each case, since the next may need a bmv2 that is missing.
        Files.writeString(plot, OutagePlot.svg(all, DETECTION_MILLIS));
        List<Double> limit = List.of(DETECTION_MILLIS);
        report.accept(Figure.of(what + ", median", "ms", outages, "detection", limit).atMost(1.1));
        report.accept(
            Figure.of(what + ", 99th percentile", "ms", outages, "detection", limit)
                .atPercentile(99)
                .atMost(1.5));
      }
    }
  }

  private List<Double> measure(FaultCase fault, SwitchKind kind, Effort effort) throws Exception {
    // At 1,000 packets a second, bmv2 would fill the cores that it shares with the controller.
    Duration gap = Duration.ofMillis(kind == SwitchKind.BMV2 ? 2 : 1);
    List<Double> outages = new ArrayList<>();
    Message message = Message.to(IpAddress.parse("10.0.2.2"));
    try (Simulation simulation = Simulations.start(fault.network(), kind, event -> {});
        Flow flow = simulation.testbed().host("H1").startFlow(message, gap)) {
      WarmUp.untilCompiled(effort, () -> trial(fault, simulation.testbed(), flow));
      while (outages.size() < effort.pick(1, 100)) {
        outages.add(trial(fault, simulation.testbed(), flow));
      }
    }
    return outages;
  }

  private double trial(FaultCase fault, Testbed testbed, Flow flow) throws Exception {
    awaitArrival(flow, fault.primary());
    // The fault must fall anywhere between two probes.
    TimeUnit.MICROSECONDS.sleep(20_000 + random.nextInt(INTERVAL_MILLIS * 1000));
    int from = flow.latest().orElseThrow().number();
    testbed.fail(fault.fault());
    int to = awaitArrival(flow, fault.backup());
    testbed.restore(fault.fault());
    return flow.report(from, to).longestOutage().toNanos() / 1e6;
  }

  /** The number of a packet that left after this call and arrived by way of {@code place}. */
  private static int awaitArrival(Flow flow, String place) throws Exception {
    int next = flow.sent();
    Simulations.await(
        "traffic through " + place,
        () ->
            flow.latest().filter(a -> a.number() >= next && a.path().contains(place)).isPresent());
    return flow.latest().orElseThrow().number();
  }
}
