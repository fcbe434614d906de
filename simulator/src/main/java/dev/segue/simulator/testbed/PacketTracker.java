package dev.segue.simulator.testbed;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Multiset;
import dev.segue.simulator.testbed.internal.ObservationCases;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Tracks which nodes hold a data packet, to tell when the packet has ended. It runs on the {@link
 * Wires} thread. Hosts and services answer within one task of that thread, so between tasks a
 * packet in flight is inside a switch or punted to the controller.
 */
final class PacketTracker implements Consumer<Observation> {
  /**
   * The state at one moment.
   *
   * @param observationCount how many observations of data packets there have been
   * @param nodesHoldingPackets the nodes that have received more data packets than they have sent
   *     or dropped
   */
  record Snapshot(int observationCount, ImmutableSet<String> nodesHoldingPackets) {}

  private final Multiset<String> inside = HashMultiset.create();
  private final List<Observation> seen = new ArrayList<>();

  @Override
  public void accept(Observation observation) {
    if (!Journey.concernsData(observation)) {
      return;
    }
    seen.add(observation);
    ObservationCases.dispatch(
        observation,
        crossed -> {
          inside.remove(crossed.from().name());
          if (crossed.to().isNode()) {
            inside.add(crossed.to().name());
          }
        },
        lost -> inside.remove(lost.from().name()),
        dropped -> {
          // The node still holds a packet that it has punted for an ICMP error.
          if (!dropped.asksForError()) {
            inside.remove(dropped.at());
          }
        },
        received -> {},
        learnedMtu -> {},
        traced -> {},
        changed -> {});
  }

  Snapshot snapshot() {
    return new Snapshot(seen.size(), ImmutableSet.copyOf(inside.elementSet()));
  }

  List<Observation> seen() {
    return new ArrayList<>(seen);
  }
}
