package dev.segue.conformance.rig;

import org.jspecify.annotations.Nullable;

/** A switch under test refused a valid update, lost a packet or stopped answering. */
public final class SubjectException extends RuntimeException {
  private static final long serialVersionUID = 1;

  SubjectException(String message, @Nullable Throwable cause) {
    super(message, cause);
  }
}
