package dev.segue.verifier.internal.result;

/** A segment list, and so its BFD session. */
public record ListName(String policy, String path, String list) {
  /** As the controller's events name a session. */
  @Override
  public String toString() {
    return policy + "/" + path + "/" + list;
  }
}
