package dev.segue.controller.core;

import dev.segue.controller.core.SwitchStatus.State;
import dev.segue.controller.feature.Timer;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The switches that are assigned to this controller, and how one passes to another controller of a
 * cluster. The old controller serves a switch until the new one has reached it: the new one then
 * outbids it, or asks it to leave.
 */
final class Share {
  static final String HANDED_OVER = "it is another controller's now";

  private static final String HANDOVER = "handover";
  private static final long REVIEW = Duration.ofSeconds(1).toNanos();

  private final Core core;
  private final Timer review;
  private @Nullable Set<String> assigned;
  private Set<String> unreachable = Set.of();

  Share(Core core) {
    this.core = core;
    review = core.loop.timer(this::review);
  }

  void assigned(Set<String> nodes) {
    if (assigned == null) {
      review.at(System.nanoTime() + REVIEW);
    }
    assigned = Set.copyOf(nodes);
  }

  boolean isKnown() {
    return assigned != null;
  }

  boolean contains(String node) {
    return assigned != null && assigned.contains(node);
  }

  void heard(List<String> key) {
    if (key.size() == 2 && key.get(0).equals(HANDOVER) && !contains(key.get(1))) {
      core.agent(key.get(1)).ifPresent(agent -> core.release(agent, HANDED_OVER));
    }
  }

  private void review() {
    review.at(System.nanoTime() + REVIEW);
    core.appoint();
    Set<String> next = new HashSet<>();
    for (Agent agent : core.agents()) {
      String node = agent.node();
      if (agent.state() == State.STANDBY) {
        // A standby bids only for a vacant switch. Each request is a new value, so that it is
        // heard.
        core.coordinator.share(List.of(HANDOVER, node), Long.toString(System.nanoTime()));
      } else if (isShutOut(agent) || (unreachable.contains(node) && !agent.isServing())) {
        next.add(node);
      }
    }
    if (!next.equals(unreachable)) {
      unreachable = next;
      core.coordinator.cannotReach(Set.copyOf(next));
    }
  }

  /** A switch that fails its primary would fail any other controller too. */
  private static boolean isShutOut(Agent agent) {
    return agent.state() == State.UNREACHABLE
        || (agent.state() == State.FAILED && agent.device().filter(Device::isPrimary).isEmpty());
  }
}
