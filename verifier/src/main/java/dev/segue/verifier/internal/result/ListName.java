package dev.segue.verifier.internal.result;

import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.SegmentList;

/** A segment list, and so its BFD session. */
public record ListName(String policy, String path, String list) {
  /** The list itself. */
  public SegmentList in(Network network) {
    return network.policy(policy).candidatePaths().stream()
        .filter(each -> each.name().equals(path))
        .flatMap(each -> each.lists().stream())
        .filter(each -> each.name().equals(list))
        .findFirst()
        .orElseThrow();
  }

  /** As the controller's events name a session. */
  @Override
  public String toString() {
    return policy + "/" + path + "/" + list;
  }
}
