package dev.segue.controller.policy.internal;

import java.util.HashSet;
import java.util.Set;

/**
 * The policies whose binding SID is known to drop its traffic, shared by the headends of one
 * controller. The live state cannot tell this: there a policy is also invalid while its probes have
 * only begun, and keeps its last state while its headend is unreachable.
 */
public final class BoundPolicies {
  private final Set<String> invalid = new HashSet<>();
  private final Runnable changed;

  public BoundPolicies(Runnable changed) {
    this.changed = changed;
  }

  public boolean isInvalid(String policy) {
    return invalid.contains(policy);
  }

  public void setInvalid(String policy, boolean known) {
    if (known ? invalid.add(policy) : invalid.remove(policy)) {
      changed.run();
    }
  }
}
