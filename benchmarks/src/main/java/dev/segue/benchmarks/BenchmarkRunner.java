package dev.segue.benchmarks;

import dev.segue.benchmarks.harness.Benchmark;
import dev.segue.benchmarks.harness.CpuTime;
import dev.segue.benchmarks.harness.Effort;
import dev.segue.benchmarks.harness.Figure;
import dev.segue.benchmarks.harness.MissingToolException;
import dev.segue.benchmarks.lab.LabBenchmark;
import dev.segue.benchmarks.liveness.BfdBenchmark;
import dev.segue.benchmarks.liveness.FailoverBenchmark;
import dev.segue.benchmarks.liveness.MassFailoverBenchmark;
import dev.segue.benchmarks.pipeline.PipelineBenchmark;
import dev.segue.benchmarks.relay.RelayBenchmark;
import dev.segue.benchmarks.scale.ScaleBenchmark;
import dev.segue.benchmarks.verify.VerifyBenchmark;
import dev.segue.benchmarks.writes.WritesBenchmark;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Runs one benchmark. {@code benchmarks/run} checks the arguments and gives each its own JVM. */
final class BenchmarkRunner {
  // It logs a stack trace when a testbed closes during a write. The field keeps the logger, and so
  // its level, from being garbage-collected.
  private static final Logger GRPC_SERVER =
      Logger.getLogger("io.grpc.netty.shaded.io.grpc.netty.NettyServerHandler");

  private BenchmarkRunner() {}

  private static Map<String, Supplier<Benchmark>> benchmarks() {
    Map<String, Supplier<Benchmark>> all = new TreeMap<>();
    all.put("failover", FailoverBenchmark::new);
    all.put("mass-failover", MassFailoverBenchmark::new);
    all.put("bfd", BfdBenchmark::new);
    all.put("pipeline", PipelineBenchmark::new);
    all.put("lab", LabBenchmark::new);
    all.put("writes", WritesBenchmark::new);
    all.put("reads", ReadsBenchmark::new);
    all.put("relay", RelayBenchmark::new);
    all.put("scale", ScaleBenchmark::new);
    all.put("verify", VerifyBenchmark::new);
    return all;
  }

  public static void main(String[] args) throws Exception {
    String name = args[0];
    Supplier<Benchmark> benchmark = benchmarks().get(name);
    if (benchmark == null) {
      System.err.println("no benchmark is named " + name);
      System.exit(2);
      return;
    }
    boolean check = List.of(args).contains("--check");
    List<Figure> figures = new ArrayList<>();
    GRPC_SERVER.setLevel(Level.SEVERE);
    CpuTime start = CpuTime.now();
    try {
      benchmark
          .get()
          .run(
              List.of(args).contains("--quick") ? Effort.QUICK : Effort.FULL,
              figure -> {
                figures.add(figure);
                System.out.println(name + "  " + figure.describe());
              });
    } catch (MissingToolException e) {
      System.out.println(name + "  skipped: " + e.getMessage());
      System.exit(check ? 3 : 0);
    } catch (Exception e) {
      // Exits, since the threads of a half-built testbed would keep the JVM alive.
      e.printStackTrace();
      System.exit(3);
    }
    long stolen = CpuTime.now().percentStolenSince(start);
    if (stolen > 0) {
      System.out.println(name + "  the hypervisor withheld " + stolen + "% of the CPU time wanted");
    }
    System.exit(check && !figures.stream().allMatch(Figure::meetsTarget) ? 1 : 0);
  }
}
