package dev.segue.benchmarks.harness;

/** The rest of a benchmark needs something that this machine lacks, such as bmv2 or root. */
public final class MissingToolException extends Exception {
  private static final long serialVersionUID = 1;

  public MissingToolException(String message) {
    super(message);
  }
}
