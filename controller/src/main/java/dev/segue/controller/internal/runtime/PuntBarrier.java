package dev.segue.controller.internal.runtime;

import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.controller.internal.session.ManagedSwitches;
import dev.segue.controller.internal.session.SwitchManager;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds once the packet-ins received so far have been handled, their writes acknowledged and their
 * events delivered. Each switch passes a phase by itself, since probes may never leave all switches
 * idle at once.
 */
public final class PuntBarrier implements BooleanSupplier {
  private final ManagedSwitches switches;
  private final DesiredState desired;
  private final BooleanSupplier eventsDelivered;
  private @Nullable Set<SwitchManager> handling;
  private @Nullable Set<SwitchManager> writing;

  public PuntBarrier(
      ManagedSwitches switches, DesiredState desired, BooleanSupplier eventsDelivered) {
    this.switches = switches;
    this.desired = desired;
    this.eventsDelivered = eventsDelivered;
  }

  @Override
  public boolean getAsBoolean() {
    if (handling == null) {
      handling = new HashSet<>(switches.managers());
    }
    handling.removeIf(SwitchManager::hasHandledPunts);
    if (writing == null) {
      if (!handling.isEmpty() || !desired.isIdle()) {
        return false;
      }
      writing = new HashSet<>(switches.managers());
    }
    writing.removeIf(SwitchManager::hasWritten);
    return writing.isEmpty() && eventsDelivered.getAsBoolean();
  }
}
