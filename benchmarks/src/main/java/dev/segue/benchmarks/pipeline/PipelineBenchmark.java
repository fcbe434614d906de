package dev.segue.benchmarks.pipeline;

import com.google.common.collect.Lists;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.segue.benchmarks.harness.Benchmark;
import dev.segue.benchmarks.harness.Effort;
import dev.segue.benchmarks.harness.Figure;
import dev.segue.benchmarks.harness.MissingToolException;
import dev.segue.conformance.rig.Program;
import dev.segue.p4rt.session.PipelineConfig;
import dev.segue.p4src.CompiledProgram;
import dev.segue.refswitch.pipeline.OfflineSwitch;
import dev.segue.simulator.switches.Bmv2Switch;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import p4.config.v1.P4InfoOuterClass.P4Info;

/**
 * Packets a second on one core: the reference pipeline beside bmv2, and bmv2 beside its ceiling.
 */
public final class PipelineBenchmark implements Benchmark {
  private static final double TARGET = 100;
  private static final String UNIT = "packets/s";

  private long forwarded;

  @Override
  public void run(Effort effort, Consumer<Figure> report) throws Exception {
    if (!Bmv2Switch.isInstalled() || !Files.isReadable(Path.of("/proc/self/schedstat"))) {
      throw new MissingToolException("pipeline needs Linux, and simple_switch_grpc on PATH");
    }
    List<Workload> workloads = Workload.all();
    int referencePackets = effort.pick(20_000, 2_000_000);
    int bmv2Packets = effort.pick(100, 3_000);
    int samples = effort.pick(1, 5);
    // Warm up on every workload, so that the JIT does not specialise the code for one behavior.
    for (Workload workload : workloads) {
      referenceRate(workload, referencePackets);
    }

    try (Bmv2Rate bmv2 = new Bmv2Rate()) {
      Map<Workload, List<Double>> wholeProcess = new LinkedHashMap<>();
      for (Workload workload : workloads) {
        bmv2.load(
            PipelineConfig.of(Program.P4INFO, CompiledProgram.bmv2Json()), workload.inserts());
        bmv2.measure(workload, bmv2Packets);
        List<Double> ours = new ArrayList<>();
        List<Bmv2Rate.Sample> theirs = new ArrayList<>();
        for (int i = 0; i < samples; i++) {
          ours.add(referenceRate(workload, referencePackets));
          theirs.add(bmv2.measure(workload, bmv2Packets));
        }
        report.accept(
            Figure.of(
                    workload.name() + ", reference pipeline",
                    UNIT,
                    ours,
                    "bmv2's busiest thread",
                    Lists.transform(theirs, Bmv2Rate.Sample::busiestThread))
                .atLeast(TARGET));
        wholeProcess.put(workload, Lists.transform(theirs, Bmv2Rate.Sample::wholeProcess));
      }

      bmv2.load(compileOneTable(), List.of());
      bmv2.measure(workloads.get(0), bmv2Packets);
      List<Double> ceiling = new ArrayList<>();
      for (int i = 0; i < samples; i++) {
        ceiling.add(bmv2.measure(workloads.get(0), bmv2Packets).wholeProcess());
      }
      wholeProcess.forEach(
          (workload, rates) ->
              report.accept(
                  Figure.of(
                      workload.name() + ", all of bmv2",
                      UNIT,
                      rates,
                      "with a one-table program",
                      ceiling)));
    }
  }

  private double referenceRate(Workload workload, int packets) {
    OfflineSwitch device =
        new OfflineSwitch((port, frame, offset, length) -> forwarded++, packet -> {}, null);
    workload.entries().forEach(device::put);
    Workload.Arrival[] arrivals = workload.arrivals().toArray(Workload.Arrival[]::new);
    forwarded = 0;
    long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    for (int i = 0; i < packets; i++) {
      Workload.Arrival arrival = arrivals[i % arrivals.length];
      device.receive(arrival.port(), arrival.frame().array());
    }
    long nanos = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start;
    if (forwarded != packets) {
      throw new IllegalStateException(
          workload.name() + ": only " + forwarded + " of " + packets + " packets were forwarded");
    }
    return 1e9 * packets / (double) nanos;
  }

  private static PipelineConfig compileOneTable()
      throws IOException, InterruptedException, MissingToolException {
    Path folder = Files.createTempDirectory("segue-one-table");
    try {
      Path json = folder.resolve("program.json");
      Path info = folder.resolve("p4info.bin");
      Path source = Path.of(System.getProperty("segue.root"), "benchmarks", "p4", "one_table.p4");
      if (startCompiler(
                  "-o", json.toString(), "--p4runtime-files", info.toString(), source.toString())
              .waitFor()
          != 0) {
        throw new IOException("p4c-bm2-ss could not compile " + source);
      }
      return PipelineConfig.of(
          P4Info.parseFrom(Files.readAllBytes(info)), Files.readAllBytes(json));
    } finally {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private static Process startCompiler(String... arguments) throws MissingToolException {
    try {
      return new ProcessBuilder(Lists.asList("p4c-bm2-ss", arguments)).inheritIO().start();
    } catch (IOException e) {
      throw new MissingToolException("the one-table program needs p4c-bm2-ss on PATH");
    }
  }
}
