package dev.segue.benchmarks.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * One run of {@code segue} as a user starts it, from the launcher to the last line.
 *
 * @param megabytes its peak resident memory
 */
public record CommandRun(int exitCode, double seconds, double megabytes) {
  /** Its standard error is this process's. */
  public static CommandRun of(List<String> arguments, ProcessBuilder.Redirect output)
      throws IOException, InterruptedException, MissingToolException {
    if (!Files.exists(Path.of("/proc/self/status"))) {
      throw new MissingToolException("peak memory is read from Linux's /proc");
    }
    List<String> command = new ArrayList<>(arguments);
    command.add(0, Path.of(System.getProperty("segue.root"), "segue").toString());
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(command)
            .redirectOutput(output)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try {
      double peak = 0;
      while (!process.waitFor(20, TimeUnit.MILLISECONDS)) {
        peak = Math.max(peak, peakMegabytes(process));
      }
      return new CommandRun(process.exitValue(), (System.nanoTime() - start) / 1e9, peak);
    } finally {
      process.destroy();
    }
  }

  private static double peakMegabytes(Process process) {
    try {
      return Files.readAllLines(Path.of("/proc/" + process.pid() + "/status")).stream()
          .filter(line -> line.startsWith("VmHWM:"))
          .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) * 1024 / 1e6)
          .sum();
    } catch (IOException ended) {
      return 0;
    }
  }
}
