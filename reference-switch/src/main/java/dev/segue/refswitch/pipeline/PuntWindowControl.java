package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.PuntReason;

/**
 * Limits the bytes punted to a controller that has stopped reading. The controller sets a window
 * and keeps renewing it. Until it first does, there is no limit.
 */
final class PuntWindowControl {
  /** A tick with this port renews the window, and its VRF field is the size in KiB. */
  static final int RENEW = 1;

  /** The bytes that a packet-in adds to its frame on the stream. */
  private static final int OVERHEAD = 128;

  private int size;
  private int used;

  /** Answers to probes that were not punted while there was a window. */
  private int answersLost;

  void renew(int kibibytes) {
    size = kibibytes << 10;
    used = 0;
    if (size == 0) {
      answersLost = 0;
    }
  }

  /** Whether to send a punt: its meter must have passed it, and it must fit in the window. */
  boolean admits(Pass pass, PuntReason reason, boolean withinRate) {
    // A resumed packet shows that the controller is reading its stream.
    if (size == 0 || pass.resumed) {
      return withinRate;
    }
    boolean answer =
        reason == PuntReason.BFD
            || reason == PuntReason.LINK_PROBE
            || reason == PuntReason.SERVICE_PROBE;
    // Other kinds get only part of the window, so that they cannot crowd out the answers.
    int limit = answer ? size : reason == PuntReason.SBFD_REQUEST ? size / 4 * 3 : size / 2;
    int charge = pass.packet.frameLength + OVERHEAD;
    if (!withinRate || used + charge > limit) {
      answersLost += answer ? 1 : 0;
      return false;
    }
    used += charge;
    if (reason == PuntReason.BFD && pass.originated) {
      pass.puntValue = answersLost & 0xffff;
    }
    return true;
  }
}
