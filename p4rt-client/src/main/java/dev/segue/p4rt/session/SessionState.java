package dev.segue.p4rt.session;

import io.grpc.Status;
import java.math.BigInteger;
import java.util.Optional;

/**
 * A client's role at its switch, and the reason for it.
 *
 * @param highestElectionId the highest that the switch has seen; 0 while disconnected
 * @param vacant whether this client is a backup although the switch has no primary. A switch that
 *     follows the specification then waits for an id at least as high as the highest.
 * @param refusal the code with which the switch refused the arbitration, if that is why the client
 *     is disconnected: {@code INVALID_ARGUMENT} for an election id that is in use, and {@code
 *     NOT_FOUND} for an unknown device
 */
public record SessionState(
    Role role,
    String reason,
    BigInteger highestElectionId,
    boolean vacant,
    Optional<Status.Code> refusal) {
  public SessionState(Role role, String reason, BigInteger highestElectionId, boolean vacant) {
    this(role, reason, highestElectionId, vacant, Optional.empty());
  }

  /** Only the primary may write and exchange packets. */
  public enum Role {
    DISCONNECTED,
    BACKUP,
    PRIMARY
  }

  static SessionState disconnected(String reason) {
    return new SessionState(Role.DISCONNECTED, reason, BigInteger.ZERO, false);
  }

  static SessionState refused(Status status) {
    return new SessionState(
        Role.DISCONNECTED,
        SwitchException.explain(status),
        BigInteger.ZERO,
        false,
        Optional.of(status.getCode()));
  }

  public boolean isPrimary() {
    return role == Role.PRIMARY;
  }
}
