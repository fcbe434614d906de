package dev.segue.benchmarks.harness;

import java.util.function.Consumer;

/** Measures Segue beside a peer or a limit, in one run, after warming up. */
public interface Benchmark {
  /** Reports each figure as soon as it is known. */
  void run(Effort effort, Consumer<Figure> report) throws Exception;
}
