package dev.segue.verifier.internal.fabric;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import com.google.common.collect.Multiset;
import dev.segue.packets.wire.Bytes;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The cables that a packet has crossed so far, with its frame on each. A walk keeps changing it.
 */
public final class Trail {
  // The frame is a buffer of the walk's, which holds it for as long as the crossing is on the
  // trail.
  @SuppressWarnings("ArrayRecordComponent")
  private record Crossing(Cable cable, byte[] frame, int length, @Nullable Milestone passed) {}

  private final List<Crossing> crossings = new ArrayList<>();

  int refusedPort;

  Trail() {}

  /** While a drop is being told of: the port that the packet was to leave by, or 0. */
  public int refusedPort() {
    return refusedPort;
  }

  void push(Cable cable, byte[] frame, int length, @Nullable Milestone passed) {
    cable.longestFrame = Math.max(cable.longestFrame, length);
    crossings.add(new Crossing(cable, frame, length, passed));
  }

  void pop() {
    crossings.remove(crossings.size() - 1);
  }

  public int size() {
    return crossings.size();
  }

  public Cable cable(int hop) {
    return crossings.get(hop).cable;
  }

  public Cable last() {
    return cable(size() - 1);
  }

  /**
   * Whether the last cable has ever been given a frame this many bytes longer than its present one.
   */
  public boolean hasCarriedMore(int bytes) {
    Crossing last = crossings.get(size() - 1);
    return last.length + bytes <= last.cable.longestFrame;
  }

  public Bytes frame(int hop) {
    return Bytes.of(crossings.get(hop).frame, 0, crossings.get(hop).length);
  }

  /** What the packet had met when it was put on that cable. */
  public @Nullable Milestone passed(int hop) {
    return crossings.get(hop).passed;
  }

  /** How often it has crossed the cable that it has crossed most. */
  public int laps() {
    Multiset<Cable> cables = HashMultiset.create(Lists.transform(crossings, Crossing::cable));
    return cables.entrySet().stream().mapToInt(Multiset.Entry::getCount).max().orElse(0);
  }
}
