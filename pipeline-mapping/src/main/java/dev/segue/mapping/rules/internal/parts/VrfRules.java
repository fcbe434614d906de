package dev.segue.mapping.rules.internal.parts;

import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.rules.internal.report.ProblemSite;

/** Each VRF has an id of its own. */
public final class VrfRules {
  private final UniqueValues<Integer> ids = new UniqueValues<>();

  VrfRules() {}

  public boolean claimId(Vrf vrf, ProblemSite at) {
    return ids.claim(vrf.id(), at, "VRF id " + vrf.id(), "VRF " + vrf.name());
  }
}
