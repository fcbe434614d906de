package dev.segue.simulator.switches;

/** A switch could not be started, or has crashed. The message says why, and what to do. */
public final class SwitchLaunchException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public SwitchLaunchException(String message) {
    super(message);
  }

  SwitchLaunchException(String message, Throwable cause) {
    super(message + ": " + cause.getMessage(), cause);
  }
}
