package dev.segue.verifier.internal.fabric;

import dev.segue.mapping.bindings.DropReason;
import dev.segue.packets.wire.Bytes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.PacketIn;

/**
 * What a switch did with one packet, and the ways that its flow hash was made to take. It is used
 * again for the next combination of ways.
 */
final class PassResult {
  private final PacketWalker.Branching branching;
  private int[] taken = new int[4];
  private int[] ways = new int[4];
  private int scripted;
  private int choices;

  /** 0 if nothing was sent. */
  int port;

  byte[] frame = new byte[0];
  int length;

  /** The port that a dropped packet was to leave by, or 0. */
  int refusedPort;

  DropReason drop = DropReason.NONE;
  @Nullable PacketIn punt;
  @Nullable Bytes cached;
  @Nullable Milestone passed;

  PassResult(PacketWalker.Branching branching) {
    this.branching = branching;
  }

  /** Starts on a new packet, which first goes the hash's own way at every choice. */
  void firstWays() {
    scripted = 0;
  }

  /** Moves to the next combination of ways, as an odometer does. False after the last. */
  boolean nextWays() {
    for (scripted = choices; scripted > 0; scripted--) {
      if (++taken[scripted - 1] < ways[scripted - 1]) {
        return true;
      }
    }
    return false;
  }

  int[] waysTaken() {
    return Arrays.copyOf(taken, choices);
  }

  void takeWays(int[] script) {
    taken = Arrays.copyOf(script, script.length + 1);
    ways = new int[taken.length];
    scripted = script.length;
  }

  /** Whether the packet had other ways to go. */
  boolean branched() {
    return choices > 0;
  }

  void clear(@Nullable Milestone before) {
    choices = 0;
    port = 0;
    drop = DropReason.NONE;
    punt = null;
    cached = null;
    passed = before;
  }

  int choose(int count, boolean byPorts) {
    if (!isTried(byPorts)) {
      return 0;
    }
    if (choices == taken.length) {
      taken = Arrays.copyOf(taken, 2 * choices);
      ways = Arrays.copyOf(ways, 2 * choices);
    }
    ways[choices] = count;
    taken[choices] = choices < scripted ? taken[choices] : 0;
    return taken[choices++];
  }

  private boolean isTried(boolean byPorts) {
    return switch (branching) {
      case ALL -> true;
      case BY_CHANCE -> byPorts || Milestone.includes(passed, Milestone.Kind.RELAYED);
      case NONE -> false;
    };
  }

  void sent(int out, byte[] bytes, int offset, int count) {
    if (frame.length < count) {
      frame = new byte[2 * count];
    }
    System.arraycopy(bytes, offset, frame, 0, count);
    port = out;
    length = count;
  }
}
