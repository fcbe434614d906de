package dev.segue.controller.internal.session;

import dev.segue.controller.core.Coordinator;
import dev.segue.controller.core.SwitchStatus.State;
import dev.segue.controller.feature.Timer;
import dev.segue.controller.internal.connection.SwitchConnection;
import dev.segue.controller.internal.loop.EventLoop;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Passes switches between the controllers of a cluster. The old controller serves a switch until
 * the new one has reached it: the new one then has the higher election id, or asks the old one to
 * release it. Once a second this also tells the coordinator which switches cannot be reached, and
 * starts the managers that a standby has put off.
 */
public final class Handover {
  private static final String HANDOVER = "handover";
  private static final long REVIEW = Duration.ofSeconds(1).toNanos();

  private final EventLoop loop;
  private final Coordinator coordinator;
  private final ManagedSwitches switches;
  private final Timer review;
  private Set<String> unreachable = Set.of();

  public Handover(EventLoop loop, Coordinator coordinator, ManagedSwitches switches) {
    this.loop = loop;
    this.coordinator = coordinator;
    this.switches = switches;
    review = loop.timer(this::review);
  }

  public void start() {
    review.at(loop.now() + REVIEW);
  }

  /** Releases a switch if this fact is its new controller's request for it. */
  public void heard(List<String> key) {
    if (key.size() == 2 && key.get(0).equals(HANDOVER) && !switches.isAssigned(key.get(1))) {
      switches
          .manager(key.get(1))
          .ifPresent(manager -> switches.release(manager, ManagedSwitches.HANDED_OVER));
    }
  }

  private void review() {
    review.at(loop.now() + REVIEW);
    switches.startAssigned();
    Set<String> next = new HashSet<>();
    for (SwitchManager manager : switches.managers()) {
      String node = manager.node();
      if (manager.state() == State.STANDBY) {
        // A standby raises its id only if the switch has no primary, so ask the primary to release
        // it. Each request has a new value, since an unchanged fact is not passed on.
        coordinator.share(List.of(HANDOVER, node), Long.toString(loop.now()));
      } else if (isUnreachableFromHere(manager)
          || (unreachable.contains(node) && !manager.isServing())) {
        next.add(node);
      }
    }
    if (!next.equals(unreachable)) {
      unreachable = next;
      coordinator.cannotReach(Set.copyOf(next));
    }
  }

  /**
   * A switch that fails its primary's calls would fail another controller's too, so it stays here.
   */
  private static boolean isUnreachableFromHere(SwitchManager manager) {
    return manager.state() == State.UNREACHABLE
        || (manager.state() == State.FAILED
            && manager.connection().filter(SwitchConnection::isPrimary).isEmpty());
  }
}
