package dev.segue.benchmarks.scale;

import com.google.common.collect.Lists;
import com.google.protobuf.ByteString;
import dev.segue.benchmarks.harness.Benchmark;
import dev.segue.benchmarks.harness.CommandRun;
import dev.segue.benchmarks.harness.Effort;
import dev.segue.benchmarks.harness.Figure;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.plan.Tables;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.p4rt.entries.EntityDiff;
import dev.segue.p4rt.entries.Schema;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.ref.Reference;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import p4.v1.P4RuntimeOuterClass.ReadResponse;

/** Planning and reconciling a large network, beside the same one with a tenth of the policies. */
public final class ScaleBenchmark implements Benchmark {
  private static final double MAX_GROWTH = 12;
  private static final double PLAN_SECONDS = 10;
  private static final double PLAN_MEGABYTES = 1000;
  private static final String TENTH = "a tenth of the policies";

  private record Cost(double seconds, double megabytes) {}

  private interface Work {
    Cost on(Path file) throws Exception;
  }

  /** The costs of one kind of work on both files. */
  private record Costs(List<Cost> whole, List<Cost> tenth) {
    Figure time(String what) {
      return Figure.of(
              what,
              "s",
              Lists.transform(whole, Cost::seconds),
              TENTH,
              Lists.transform(tenth, Cost::seconds))
          .atMost(MAX_GROWTH);
    }

    Figure memory(String what) {
      return Figure.of(
              what,
              "MB",
              Lists.transform(whole, Cost::megabytes),
              TENTH,
              Lists.transform(tenth, Cost::megabytes))
          .atMost(MAX_GROWTH);
    }
  }

  @Override
  public void run(Effort effort, Consumer<Figure> report) throws Exception {
    Torus size = effort.pick(new Torus(5, 4, 400), new Torus(25, 20, 20_000));
    Path whole = Files.createTempFile("segue-scale", ".yaml");
    Path tenth = Files.createTempFile("segue-scale", ".yaml");
    Path warmUp = Files.createTempFile("segue-scale", ".yaml");
    try {
      Files.writeString(whole, size.yaml());
      Files.writeString(tenth, new Torus(size.width(), size.height(), size.policies() / 10).yaml());
      int rounds = effort.pick(1, 3);

      Costs plan = measure(ScaleBenchmark::plan, whole, tenth, rounds);
      for (Figure figure :
          List.of(plan.time("plan, time"), plan.memory("plan, peak resident memory"))) {
        double limit = figure.unit().equals("s") ? PLAN_SECONDS : PLAN_MEGABYTES;
        report.accept(figure);
        report.accept(
            Figure.of(figure.what(), figure.unit(), figure.samples(), "the limit", List.of(limit))
                .atMost(1));
      }

      if (effort == Effort.FULL) {
        reconcile(Files.writeString(warmUp, new Torus(12, 12, 4000).yaml()));
      }
      Costs reconcile = measure(ScaleBenchmark::reconcile, whole, tenth, effort.pick(1, 2));
      report.accept(reconcile.time("no-change reconcile, time"));
      report.accept(reconcile.memory("no-change reconcile, heap kept"));
    } finally {
      Files.delete(whole);
      Files.delete(tenth);
      Files.delete(warmUp);
    }
  }

  private static Costs measure(Work work, Path whole, Path tenth, int rounds) throws Exception {
    Costs costs = new Costs(new ArrayList<>(), new ArrayList<>());
    for (int round = 0; round < rounds; round++) {
      costs.tenth().add(work.on(tenth));
      costs.whole().add(work.on(whole));
    }
    return costs;
  }

  private static Cost plan(Path file) throws Exception {
    CommandRun run =
        CommandRun.of(List.of("plan", file.toString()), ProcessBuilder.Redirect.DISCARD);
    if (run.exitCode() != 0) {
      throw new IllegalStateException("segue plan exited with " + run.exitCode());
    }
    return new Cost(run.seconds(), run.megabytes());
  }

  /** What the controller does for each switch: decode what was read, plan, and compare. */
  private static Cost reconcile(Path file) throws InvalidFileException, IOException {
    Schema schema = Schema.of(Tables.p4info());
    long before = heapInUse();
    Planner planner = Planner.of(NetworkFile.read(file).network());
    long nanos = 0;
    for (String node : planner.network().nodes().keySet()) {
      ByteString reply =
          ReadResponse.newBuilder()
              .addAllEntities(planner.entries(node, LiveState.HEALTHY))
              .build()
              .toByteString();
      long start = System.nanoTime();
      EntityDiff diff =
          EntityDiff.between(
              schema,
              planner.entries(node, LiveState.HEALTHY),
              ReadResponse.parseFrom(reply).getEntitiesList());
      nanos += System.nanoTime() - start;
      if (!diff.isEmpty()) {
        throw new IllegalStateException(node + " differs from its own plan:\n" + diff);
      }
    }
    try {
      return new Cost(nanos / 1e9, (heapInUse() - before) / 1e6);
    } finally {
      Reference.reachabilityFence(planner);
    }
  }

  private static long heapInUse() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
  }
}
