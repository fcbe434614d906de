package dev.segue.simulator.testbed;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Follows data packets on the wires' thread. Hosts and services answer at once, so between two
 * tasks of that thread a packet that still moves is inside some switch, or with its controller.
 */
final class Motion implements Consumer<Observation> {
  /**
   * The state at one moment.
   *
   * @param moves grows whenever anything happens to a data packet
   * @param holders the nodes that have taken in more than they were seen to send or drop
   */
  record Snapshot(int moves, ImmutableSet<String> holders) {}

  private final Multiset<String> inside = HashMultiset.create();
  private final List<Observation> seen = new ArrayList<>();

  @Override
  public void accept(Observation observation) {
    if (!Journey.concernsData(observation)) {
      return;
    }
    seen.add(observation);
    if (observation instanceof Observation.Crossed hop) {
      inside.remove(hop.from().name());
      if (hop.to().isNode()) {
        inside.add(hop.to().name());
      }
    } else if (observation instanceof Observation.Lost lost) {
      inside.remove(lost.from().name());
    } else if (observation instanceof Observation.Dropped drop && !drop.asksForError()) {
      inside.remove(drop.at());
    }
  }

  Snapshot snapshot() {
    return new Snapshot(seen.size(), ImmutableSet.copyOf(inside.elementSet()));
  }

  List<Observation> seen() {
    return new ArrayList<>(seen);
  }
}
