package dev.segue.benchmarks;

import static com.google.common.base.Preconditions.checkState;
import static java.util.stream.Collectors.joining;

import dev.segue.benchmarks.harness.Benchmark;
import dev.segue.benchmarks.harness.Effort;
import dev.segue.benchmarks.harness.Figure;
import dev.segue.benchmarks.harness.MissingToolException;
import dev.segue.controller.core.Controller;
import dev.segue.controller.core.SwitchStatus;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.Counters;
import dev.segue.mapping.bindings.RelayArgumentTable;
import dev.segue.mapping.bindings.RelaySourceTable;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.plan.Tables;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.PipelineConfig;
import dev.segue.p4src.CompiledProgram;
import dev.segue.packets.address.Ip6Address;
import dev.segue.simulator.switches.Bmv2Switch;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import p4.v1.P4RuntimeOuterClass.CounterData;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** How long a failover's write takes on bmv2 while its large tables are being read. */
final class ReadsBenchmark implements Benchmark {
  private static final double LIMIT_MILLIS = 10;
  private static final Duration TIMEOUT = Duration.ofMinutes(5);
  private static final Duration BETWEEN_WRITES = Duration.ofMillis(20);
  private static final Duration POLL = Duration.ofNanos(200_000);
  private static final Ip6Address SID = Ip6Address.parse("fc00:0:1::b6:0");
  private static final List<Entity> EVERYTHING =
      List.of(
          Counters.DROPS.all(),
          Updates.entity(TableEntry.newBuilder().setCounterData(CounterData.newBuilder()).build()));
  private static final String NETWORK =
      """
      version: 1
      nodes:
        T:
          address: 2001:db8:ff::1
          locator: fc00:0:1::/48
          p4runtime: {address: "%s"}
          routes: [%s]
          sids:
            Relay:
              {sid: "fc00:0:1::b6:0/112", behavior: End.B6.Encaps.Relay, policy: tunnel,
               idle-timeout: 1h}
            Proxy: {sid: "fc00:0:1::ad", behavior: End.AD, service: SF, inner: ipv4}
      hosts:
        Far: {port: "T:2", addresses: ["2001:db8:2::2/64"], trusted: true}
      services:
        SF: {ports: ["T:3"], probe: none}
      policies:
        tunnel:
          headend: T
          endpoint: "2001:db8:2::2"
          color: 1
          candidate-paths: [{segment-lists: [{segments: ["2001:db8:2::2"]}]}]
      """;

  private boolean drained;

  @Override
  public void run(Effort effort, Consumer<Figure> report) throws Exception {
    if (!Bmv2Switch.isInstalled()) {
      throw new MissingToolException("simple_switch_grpc is not on PATH");
    }
    int full = effort.pick(1000, 65_535);
    Duration time = Duration.ofSeconds(effort.pick(1, 70));
    measure(full, 0, time, report);
    measure(full, full, time, report);
  }

  private void measure(int mappings, int routes, Duration time, Consumer<Figure> report)
      throws Exception {
    // A new controller starts undrained, and undraining again would write nothing.
    drained = false;
    String write = mappings + " mappings and " + routes + " routes, write beside ";
    try (Bmv2Switch device = Bmv2Switch.builder().start();
        P4RuntimeClient other =
            P4RuntimeClient.builder(device.target(), 1).electionId(0, 1).connect()) {
      install(other, mappings);
      String text = NETWORK.formatted(device.target(), routes(routes));
      try (Controller controller =
          Controller.builder(NetworkFile.parse("reads.yaml", text).network()).log(false).start()) {
        checkState(controller.awaitProgrammed(TIMEOUT), "the switch was not programmed");
        Supplier<CompletableFuture<?>> inPieces = () -> controller.read("T", EVERYTHING);
        int entries = controller.read("T", EVERYTHING).join().size();
        checkState(entries > 2 * mappings + routes, "only %s entities were read", entries);
        writeTimes(controller, inPieces, time.dividedBy(4));

        List<Double> audited = writeTimes(controller, CompletableFuture::new, time);
        List<Double> read = writeTimes(controller, inPieces, time.dividedBy(2));
        List<Double> whole =
            writeTimes(controller, () -> other.read(EVERYTHING), time.dividedBy(4));
        report(report, write + "the audits", audited);
        report(report, write + "constant reading", read);
        report.accept(figure(write + "whole reads, slowest", whole).atPercentile(100));
      }
    }
  }

  private static void report(Consumer<Figure> report, String what, List<Double> times) {
    report.accept(figure(what + ", median", times));
    report.accept(figure(what + ", 99th percentile", times).atPercentile(99).atMost(1));
    report.accept(figure(what + ", slowest", times).atPercentile(100).atMost(1));
  }

  private static Figure figure(String what, List<Double> times) {
    return Figure.of(what, "ms", times, "the limit", List.of(LIMIT_MILLIS));
  }

  /** A drain runs the same code as a failover: one change of the live state, and one MODIFY. */
  private List<Double> writeTimes(
      Controller controller, Supplier<CompletableFuture<?>> reader, Duration time) {
    List<Double> times = new ArrayList<>();
    CompletableFuture<?> read = reader.get();
    for (long end = System.nanoTime() + time.toNanos(); System.nanoTime() - end < 0; ) {
      if (read.isDone()) {
        read.join();
        read = reader.get();
      }
      LockSupport.parkNanos(BETWEEN_WRITES.toNanos());
      long before = written(controller);
      long start = System.nanoTime();
      drained = !drained;
      controller.drain("SF", null, drained);
      while (written(controller) == before) {
        checkState(System.nanoTime() - start < TIMEOUT.toNanos(), "a drain wrote nothing");
        LockSupport.parkNanos(POLL.toNanos());
      }
      times.add((System.nanoTime() - start) / 1e6);
    }
    return times;
  }

  private static long written(Controller controller) {
    SwitchStatus status = controller.status(SwitchStatus.class).all(SwitchStatus.class).get(0);
    return status.counts().updatesWritten();
  }

  private static String routes(int count) {
    return IntStream.rangeClosed(1, count)
        .mapToObj(i -> "{prefix: \"2001:db8:aa:" + Integer.toHexString(i) + "::/64\", via: Far}")
        .collect(joining(",\n      "));
  }

  /**
   * Installs the mappings directly. The controller adopts them, which is far quicker than sending a
   * packet for each.
   */
  private static void install(P4RuntimeClient client, int mappings) {
    client.primary().join();
    client.pushPipeline(PipelineConfig.of(Tables.p4info(), CompiledProgram.bmv2Json())).join();
    List<TableEntry> entries = new ArrayList<>();
    for (int argument = 1; argument <= mappings; argument++) {
      Ip6Address source = new Ip6Address(0x2001_0db8_0001_0000L, argument);
      Ip6Address tunnel = new Ip6Address(SID.high(), SID.low() + argument);
      RelaySourceTable.Key key = new RelaySourceTable.Key(SID, source);
      entries.add(RelaySourceTable.entry(key, new Actions.SendFrom(tunnel), Duration.ofHours(1)));
      entries.add(
          RelayArgumentTable.entry(
              new RelayArgumentTable.Key(tunnel), new Actions.RelayTo(source)));
    }
    List<Update> updates = entries.stream().map(Updates::entity).map(Updates::insert).toList();
    checkState(client.write(updates).join().ok(), "the mappings were refused");
  }
}
