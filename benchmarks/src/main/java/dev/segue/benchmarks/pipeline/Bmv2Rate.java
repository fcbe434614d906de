package dev.segue.benchmarks.pipeline;

import com.google.common.collect.MoreCollectors;
import dev.segue.conformance.rig.Subject;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.PipelineConfig;
import dev.segue.simulator.switches.Bmv2Switch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * The CPU time that a bmv2 process spends on packets. Wall-clock time would include the time in
 * which the client that feeds it uses the cores.
 */
final class Bmv2Rate implements AutoCloseable {
  private static final long TIMEOUT_SECONDS = 60;

  /**
   * Packets a second of CPU.
   *
   * @param busiestThread the rate of bmv2 if its other threads each had a core to themselves
   */
  record Sample(double busiestThread, double wholeProcess) {}

  private final Semaphore window = new Semaphore(Subject.MAX_BATCH);
  private final Bmv2Switch bmv2 =
      Bmv2Switch.builder().output((port, frame, offset, length) -> window.release()).start();
  private final P4RuntimeClient client =
      P4RuntimeClient.builder(bmv2.target(), bmv2.deviceId()).electionId(0, 1).connect();
  private final Path threads = Path.of("/proc", Long.toString(pid()), "task");

  private static long pid() {
    return ProcessHandle.current()
        .descendants()
        .filter(process -> process.info().command().orElse("").endsWith("simple_switch_grpc"))
        .collect(MoreCollectors.onlyElement())
        .pid();
  }

  void load(PipelineConfig pipeline, List<Update> entries)
      throws InterruptedException, ExecutionException, TimeoutException {
    client.primary().get(TIMEOUT_SECONDS, TimeUnit.SECONDS);
    client.pushPipeline(pipeline).get();
    if (!client.write(entries).get().ok()) {
      throw new IllegalStateException("bmv2 refused an entry");
    }
  }

  Sample measure(Workload workload, int packets) throws IOException, InterruptedException {
    Map<Path, Long> before = cpuNanos();
    for (int i = 0; i < packets; i++) {
      acquire(1);
      Workload.Arrival arrival = workload.arrivals().get(i % workload.arrivals().size());
      bmv2.inject(arrival.port(), arrival.frame().array());
    }
    acquire(Subject.MAX_BATCH);
    window.release(Subject.MAX_BATCH);
    LongSummaryStatistics spent =
        cpuNanos().entrySet().stream()
            .mapToLong(thread -> thread.getValue() - before.getOrDefault(thread.getKey(), 0L))
            .summaryStatistics();
    return new Sample(
        1e9 * packets / (double) spent.getMax(), 1e9 * packets / (double) spent.getSum());
  }

  private void acquire(int places) throws InterruptedException {
    if (!window.tryAcquire(places, TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
      throw new IllegalStateException("bmv2 did not forward every packet");
    }
  }

  private Map<Path, Long> cpuNanos() throws IOException {
    Map<Path, Long> nanos = new HashMap<>();
    try (var each = Files.newDirectoryStream(threads)) {
      for (Path thread : each) {
        try {
          String statistics = Files.readString(thread.resolve("schedstat"));
          nanos.put(thread, Long.parseLong(statistics.substring(0, statistics.indexOf(' '))));
        } catch (IOException e) {
          // gRPC ends its idle threads at any time.
          if (Files.exists(thread)) {
            throw e;
          }
        }
      }
    }
    return nanos;
  }

  @Override
  public void close() {
    client.close();
    bmv2.close();
  }
}
