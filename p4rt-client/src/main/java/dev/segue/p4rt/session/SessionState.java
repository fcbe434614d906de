package dev.segue.p4rt.session;

/** Where a client stands with its switch, and why. */
public record SessionState(Role role, String reason) {
  /** Only the primary may write and exchange packets. */
  public enum Role {
    DISCONNECTED,
    BACKUP,
    PRIMARY
  }

  public boolean isPrimary() {
    return role == Role.PRIMARY;
  }
}
