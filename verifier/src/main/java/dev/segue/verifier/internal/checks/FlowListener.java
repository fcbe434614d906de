package dev.segue.verifier.internal.checks;

import dev.segue.mapping.model.Attachment;
import dev.segue.verifier.internal.fabric.CacheWrite;
import dev.segue.verifier.internal.fabric.Milestone;
import dev.segue.verifier.internal.fabric.Trail;
import dev.segue.verifier.internal.result.Harm;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Watches the check of one flow, and may disturb it. */
public interface FlowListener {
  FlowListener NONE = new FlowListener() {};

  /** The trail's last cable has been given a packet of the flow. */
  default void crossing(Trail trail) {}

  /** A branch has ended in harm. {@code size} is that of the packet that was sent. */
  default void harmed(Harm harm, Trail trail, @Nullable Milestone passed, int size) {}

  /** A branch has ended at a host that it was meant for. */
  default void delivered(Trail trail, int size) {}

  /** See {@link WalkObserver#intruder}. */
  default Optional<CacheWrite> intruder(Attachment at) {
    return Optional.empty();
  }
}
