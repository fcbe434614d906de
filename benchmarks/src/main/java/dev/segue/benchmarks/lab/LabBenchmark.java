package dev.segue.benchmarks.lab;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.segue.benchmarks.harness.Benchmark;
import dev.segue.benchmarks.harness.Effort;
import dev.segue.benchmarks.harness.Figure;
import dev.segue.benchmarks.harness.MissingToolException;
import dev.segue.simulator.switches.Bmv2Switch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** One TCP connection between Mininet hosts across three switches, of each kind. */
public final class LabBenchmark implements Benchmark {
  private static final Path ROOT = Path.of(System.getProperty("segue.root", "."));
  private static final int TIMEOUT_SECONDS = 240;

  @Override
  public void run(Effort effort, Consumer<Figure> report)
      throws IOException, InterruptedException, MissingToolException {
    if (!"root".equals(System.getProperty("user.name"))) {
      throw new MissingToolException("the lab needs root");
    }
    if (!Bmv2Switch.isInstalled() || !Files.isExecutable(Path.of("/usr/bin/iperf3"))) {
      throw new MissingToolException("it needs simple_switch_grpc and iperf3");
    }
    report.accept(
        Figure.of(
                "TCP on reference switches",
                "Mbit/s",
                rates("reference", effort),
                "on bmv2",
                rates("bmv2", effort))
            .atLeast(5));
  }

  /** What the receiver got in each second after the warm-up. */
  private static List<Double> rates(String kind, Effort effort)
      throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("segue-lab-benchmark");
    try {
      Path result = folder.resolve("result.json");
      Path log = folder.resolve("log");
      Path script =
          Files.writeString(
              folder.resolve("script"),
              """
              H1 iperf3 --server --daemon --one-off --bind H1
              H2 ping -c 1 -w 30 H1
              H2 iperf3 --client H1 --reverse --omit %d --time %d --json --logfile %s
              """
                  .formatted(effort.pick(0, 8), effort.pick(1, 10), result));
      Process lab =
          new ProcessBuilder(
                  ROOT.resolve("mininet/lab").toString(),
                  ROOT.resolve("benchmarks/lab/three-switches.yaml").toString(),
                  "--switch=" + kind,
                  "--script=" + script)
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      if (!lab.waitFor(TIMEOUT_SECONDS, TimeUnit.SECONDS) || !Files.exists(result)) {
        lab.destroy();
        throw new IOException("the lab failed:\n" + Files.readString(log));
      }
      List<Double> rates = new ArrayList<>();
      for (JsonNode interval : new ObjectMapper().readTree(result.toFile()).path("intervals")) {
        if (!interval.path("sum").path("omitted").asBoolean()) {
          rates.add(interval.path("sum").path("bits_per_second").asDouble() / 1e6);
        }
      }
      return rates;
    } finally {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }
}
