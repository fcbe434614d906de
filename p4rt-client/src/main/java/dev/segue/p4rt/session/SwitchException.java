package dev.segue.p4rt.session;

import com.google.common.base.Throwables;
import io.grpc.Status;

/**
 * A call to a switch failed as a whole. A write that fails in this way may still have been applied
 * in part.
 */
public final class SwitchException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final Status.Code code;

  SwitchException(String address, Status status) {
    super(address + ": " + explain(status), status.getCause());
    code = status.getCode();
  }

  public Status.Code code() {
    return code;
  }

  /** Whether no answer came, as opposed to a refusal. */
  public boolean unreachable() {
    return isUnreachable(code);
  }

  static boolean isUnreachable(Status.Code code) {
    return code == Status.Code.UNAVAILABLE || code == Status.Code.DEADLINE_EXCEEDED;
  }

  static String explain(Status status) {
    Throwable cause = status.getCause() == null ? null : Throwables.getRootCause(status.getCause());
    String detail =
        cause != null && cause.getMessage() != null ? cause.getMessage() : status.getDescription();
    if (status.getCode() == Status.Code.DEADLINE_EXCEEDED) {
      detail = "no answer in time";
    }
    return detail == null || detail.isEmpty()
        ? status.getCode().name()
        : detail + " (" + status.getCode() + ")";
  }
}
