package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.PuntReason;

/**
 * Bounds what is punted to a controller that has stopped reading. The controller sets a window and
 * keeps renewing it. There is none until it does.
 */
final class PuntWindow {
  /** A tick with this port renews the window, and its VRF field is the size in KiB. */
  static final int RENEW = 1;

  /** What a packet-in takes on the stream beside its frame. */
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

  /** Charges a punt that its meter has passed to the window, or refuses it. */
  boolean admits(Pass pass, PuntReason reason, boolean metered) {
    // A controller that resumes a packet is reading.
    if (size == 0 || pass.resumed) {
      return metered;
    }
    boolean answer =
        reason == PuntReason.BFD
            || reason == PuntReason.LINK_PROBE
            || reason == PuntReason.SERVICE_PROBE;
    // Other kinds get only part of the window, so that they cannot crowd out the answers.
    int limit = answer ? size : reason == PuntReason.SBFD_REQUEST ? size / 4 * 3 : size / 2;
    int charge = pass.packet.frameLength + OVERHEAD;
    if (!metered || used + charge > limit) {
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
