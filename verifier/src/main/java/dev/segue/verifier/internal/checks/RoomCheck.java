package dev.segue.verifier.internal.checks;

import dev.segue.verifier.internal.fabric.Milestone;
import dev.segue.verifier.internal.fabric.Trail;
import dev.segue.verifier.internal.result.Harm;
import org.jspecify.annotations.Nullable;

/** Watches a small packet, for proof that a larger one would have gone just the same way. */
final class RoomCheck implements FlowListener {
  private final int moreBytes;
  private boolean proven = true;

  RoomCheck(int moreBytes) {
    this.moreBytes = moreBytes;
  }

  boolean isProven() {
    return proven;
  }

  @Override
  public void crossing(Trail trail) {
    proven &= trail.hasCarriedMore(moreBytes);
  }

  /** A packet that a switch drops may have had its size to blame, at some size. */
  @Override
  public void harmed(Harm harm, Trail trail, @Nullable Milestone passed, int size) {
    proven &= harm.reason().equals(Harm.LINK_DOWN);
  }
}
