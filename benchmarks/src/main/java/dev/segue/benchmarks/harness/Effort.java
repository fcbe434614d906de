package dev.segue.benchmarks.harness;

/** How much work a benchmark does. */
public enum Effort {
  /** A few seconds: shows that the benchmark still runs. Its figures mean nothing. */
  QUICK,
  FULL;

  public <T> T pick(T quick, T full) {
    return this == QUICK ? quick : full;
  }
}
