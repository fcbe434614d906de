package dev.segue.benchmarks.writes;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.collect.Lists;
import dev.segue.benchmarks.harness.Benchmark;
import dev.segue.benchmarks.harness.Effort;
import dev.segue.benchmarks.harness.Figure;
import dev.segue.benchmarks.harness.MissingToolException;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.RouteIpv6Table;
import dev.segue.mapping.plan.Tables;
import dev.segue.p4rt.entries.EntityDiff;
import dev.segue.p4rt.entries.Schema;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.PipelineConfig;
import dev.segue.p4src.CompiledProgram;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import dev.segue.simulator.switches.Bmv2Switch;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import p4.v1.P4RuntimeOuterClass.Entity;

/** IPv6 routes installed on bmv2, from entries in memory to the last acknowledgement. */
public final class WritesBenchmark implements Benchmark {
  private static final long FIRST_PREFIX = 0x2001_0db8L << 32;
  private static final Schema SCHEMA = Schema.of(Tables.p4info());
  private static final PipelineConfig PIPELINE =
      PipelineConfig.of(Tables.p4info(), CompiledProgram.bmv2Json());

  private interface Writer {
    /** Returns the seconds that it took. */
    double install(Bmv2Switch bmv2, P4RuntimeClient primary, List<Entity> routes) throws Exception;
  }

  @Override
  public void run(Effort effort, Consumer<Figure> report) throws Exception {
    if (!Bmv2Switch.isInstalled()) {
      throw new MissingToolException("simple_switch_grpc is not on PATH");
    }
    int routes = effort.pick(1000, 100_000);
    List<Batching> choices =
        effort.pick(
            List.of(new Batching(500, 2)),
            List.of(
                new Batching(250, 4),
                new Batching(1000, 3),
                new Batching(2500, 2),
                new Batching(5000, 2)));

    Function<Batching, Writer> ready =
        batching ->
            (bmv2, primary, entries) -> PreEncodedWrites.install(bmv2.address(), entries, batching);
    for (int i = 0; i < effort.pick(0, 2); i++) {
      rate(WritesBenchmark::withSegue, routes, true);
    }
    Batching best = fastest(choices, ready, routes);
    List<Double> ours = new ArrayList<>();
    List<Double> ceiling = new ArrayList<>();
    for (int i = 0; i < effort.pick(1, 15); i++) {
      ours.add(rate(WritesBenchmark::withSegue, routes, false));
      ceiling.add(rate(ready.apply(best), routes, false));
    }
    String what = routes + " routes on bmv2";
    report.accept(
        Figure.of(what, "entries/s", ours, "ready-made requests (" + best + ")", ceiling)
            .atLeast(0.9));

    Finsy finsy = Finsy.find();
    Function<Batching, Writer> python =
        batching ->
            (bmv2, primary, entries) -> finsy.install(bmv2.target(), entries.size(), batching);
    Batching finsysBest = fastest(choices, python, routes / 5);
    List<Double> theirs = new ArrayList<>();
    for (int i = 0; i < effort.pick(1, 3); i++) {
      theirs.add(rate(python.apply(finsysBest), routes, i == 0));
    }
    report.accept(
        Figure.of(what, "entries/s", ours, "finsy (" + finsysBest + ")", theirs).atLeast(2));
  }

  private static double withSegue(Bmv2Switch bmv2, P4RuntimeClient primary, List<Entity> routes)
      throws Exception {
    System.gc();
    long start = System.nanoTime();
    int applied = primary.write(Lists.transform(routes, Updates::insert)).get().applied();
    double seconds = (System.nanoTime() - start) / 1e9;
    checkState(applied == routes.size(), "bmv2 took only %s routes", applied);
    return seconds;
  }

  private static Batching fastest(
      List<Batching> choices, Function<Batching, Writer> writer, int routes) throws Exception {
    Batching best = choices.get(0);
    double highest = 0;
    for (int i = 0; choices.size() > 1 && i < choices.size(); i++) {
      double rate = rate(writer.apply(choices.get(i)), routes, false);
      if (rate > highest) {
        highest = rate;
        best = choices.get(i);
      }
    }
    return best;
  }

  /** Each sample has a new bmv2, and new entries: protobuf caches an entry's serialized size. */
  private static double rate(Writer writer, int count, boolean readBack) throws Exception {
    List<Entity> routes = IntStream.range(0, count).mapToObj(WritesBenchmark::route).toList();
    try (Bmv2Switch bmv2 = Bmv2Switch.builder().start();
        P4RuntimeClient primary =
            P4RuntimeClient.builder(bmv2.target(), 1).electionId(0, 1).connect()) {
      primary.primary().get();
      primary.pushPipeline(PIPELINE).get();
      double seconds = writer.install(bmv2, primary, routes);
      if (readBack) {
        List<Entity> found = primary.read(SCHEMA.queriesFor(routes)).get();
        checkState(EntityDiff.between(SCHEMA, routes, found).isEmpty(), "bmv2 holds other routes");
      }
      return count / seconds;
    }
  }

  private static Entity route(int index) {
    IpPrefix prefix = new IpPrefix(new Ip6Address(FIRST_PREFIX + index, 0), 64);
    return Updates.entity(
        RouteIpv6Table.entry(new RouteIpv6Table.Key(0, prefix), new Actions.ToPort(1 + index % 8)));
  }
}
