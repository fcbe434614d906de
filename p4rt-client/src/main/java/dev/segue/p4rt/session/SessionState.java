package dev.segue.p4rt.session;

import java.math.BigInteger;

/**
 * Where a client stands with its switch, and why.
 *
 * @param highestElectionId the highest that the switch has seen; 0 while disconnected
 * @param vacant whether this client is a backup although the switch has no primary. A switch that
 *     keeps to the specification then waits for an id at least as high as the highest.
 */
public record SessionState(Role role, String reason, BigInteger highestElectionId, boolean vacant) {
  /** Only the primary may write and exchange packets. */
  public enum Role {
    DISCONNECTED,
    BACKUP,
    PRIMARY
  }

  static SessionState disconnected(String reason) {
    return new SessionState(Role.DISCONNECTED, reason, BigInteger.ZERO, false);
  }

  public boolean isPrimary() {
    return role == Role.PRIMARY;
  }
}
