package dev.segue.benchmarks.harness;

import com.google.common.base.Splitter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * The clock ticks in which this machine has worked, and those in which it had work but its
 * hypervisor ran another guest. The second kind stalls a timed path for milliseconds at a time.
 */
public record CpuTime(long worked, long stolen) {
  /** Zero on systems without {@code /proc/stat}. */
  public static CpuTime now() {
    try {
      return parse(Files.readAllLines(Path.of("/proc/stat")).get(0));
    } catch (IOException absent) {
      return new CpuTime(0, 0);
    }
  }

  /** The columns are user, nice, system, idle, iowait, irq, softirq and steal. */
  static CpuTime parse(String line) {
    List<Long> ticks =
        Splitter.on(' ').omitEmptyStrings().splitToStream(line).skip(1).map(Long::valueOf).toList();
    return new CpuTime(
        ticks.get(0) + ticks.get(1) + ticks.get(2) + ticks.get(5) + ticks.get(6), ticks.get(7));
  }

  /** Stolen time as a percentage of worked plus stolen time, since {@code start}. */
  public long percentStolenSince(CpuTime start) {
    long lost = stolen - start.stolen;
    return Math.round(100.0 * lost / Math.max(1, lost + worked - start.worked));
  }
}
