package dev.segue.verifier.internal.faults;

/** A run that is past a limit. The message is fit for a user, and says how to narrow the run. */
public final class TooLargeException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public TooLargeException(String message) {
    super(message);
  }
}
