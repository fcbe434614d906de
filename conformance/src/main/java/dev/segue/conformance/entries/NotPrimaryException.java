package dev.segue.conformance.entries;

/** The switch cannot be reached, or another controller is running it. Nothing was changed. */
public final class NotPrimaryException extends RuntimeException {
  private static final long serialVersionUID = 1;

  NotPrimaryException(String message) {
    super(message);
  }
}
