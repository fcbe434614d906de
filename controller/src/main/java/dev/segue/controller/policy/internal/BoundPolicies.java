package dev.segue.controller.policy.internal;

import java.util.HashSet;
import java.util.Set;

/**
 * The policies whose binding SID is known to drop, as their headends tell the others of one
 * controller. The live state would not do: it also calls a policy invalid whose probes have only
 * begun, and keeps the last word on a headend that is out of reach.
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
