package dev.segue.benchmarks.harness;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;

/** Repeats work until the JVM has compiled it, since a busy compiler takes a whole core. */
public final class WarmUp {
  private static final Duration ROUND = Duration.ofSeconds(4);
  private static final int MAX_ROUNDS = 30;

  /** The JIT compiler counts as finished once it runs for less than this share of a round. */
  private static final double IDLE_COMPILER_SHARE = 0.05;

  /** Something to repeat. */
  public interface Work {
    void run() throws Exception;
  }

  private WarmUp() {}

  /** Does nothing in a quick run. */
  public static void untilCompiled(Effort effort, Work work) throws Exception {
    CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
    for (int round = 0; round < effort.pick(0, MAX_ROUNDS); round++) {
      long before = compiler.getTotalCompilationTime();
      long end = System.nanoTime() + ROUND.toNanos();
      while (end - System.nanoTime() > 0) {
        work.run();
      }
      if (compiler.getTotalCompilationTime() - before < IDLE_COMPILER_SHARE * ROUND.toMillis()) {
        return;
      }
    }
  }
}
