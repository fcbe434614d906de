package dev.segue.controller.core;

import java.util.HashSet;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Follows the work that the packet-ins received so far cause, to its end. Each switch passes a
 * phase by itself, since probes may never leave all of them idle at once.
 */
final class Barrier implements BooleanSupplier {
  private final Core core;
  private @Nullable Set<Agent> handling;
  private @Nullable Set<Agent> writing;

  Barrier(Core core) {
    this.core = core;
  }

  @Override
  public boolean getAsBoolean() {
    if (handling == null) {
      handling = new HashSet<>(core.agents());
    }
    handling.removeIf(Agent::hasHandledPunts);
    if (writing == null) {
      if (!handling.isEmpty() || !core.intent.isIdle()) {
        return false;
      }
      writing = new HashSet<>(core.agents());
    }
    writing.removeIf(Agent::hasWritten);
    return writing.isEmpty() && core.journal.isDelivered();
  }
}
