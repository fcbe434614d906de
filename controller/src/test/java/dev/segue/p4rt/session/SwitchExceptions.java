package dev.segue.p4rt.session;

import io.grpc.Status;

/** Makes the client's exception for fake switches. Its constructor is package-private. */
public final class SwitchExceptions {
  private SwitchExceptions() {}

  public static SwitchException of(Status status) {
    return new SwitchException("switch", status);
  }
}
