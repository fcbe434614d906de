package dev.segue.mapping.plan;

/** A node needs more of something than the pipeline can number. */
final class LimitException extends IllegalStateException {
  private static final long serialVersionUID = 1;

  LimitException(String message) {
    super(message);
  }
}
