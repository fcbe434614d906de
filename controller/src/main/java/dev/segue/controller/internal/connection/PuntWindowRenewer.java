package dev.segue.controller.internal.connection;

import java.time.Duration;
import java.util.function.IntConsumer;
import java.util.function.LongSupplier;

/**
 * Keeps renewing a switch's punt window: how much it may punt before the next renewal. bmv2 stops
 * forwarding and arbitrating while a write to its primary's stream blocks, so a controller that is
 * paused or cut off must never be sent more than its connection can hold.
 *
 * <p>It needs no timer, since the heartbeat keeps packets going out.
 */
final class PuntWindowRenewer {
  /** Less than gRPC's flow control and the two sockets take from a client that does not read. */
  static final int KIB = 256;

  /** What the switch charges for a punt, beyond its frame. */
  static final int OVERHEAD = 128;

  /**
   * Most kinds of punt may use half the window, so a renewal after an eighth leaves three spare.
   */
  private static final int RENEWAL_BYTES = KIB * 1024 / 8;

  private static final long RENEWAL_AGE = Duration.ofMillis(100).toNanos();
  private static final int NO_LIMIT = 0;

  private final LongSupplier clock;
  private final IntConsumer send;
  private boolean open;
  private int used;
  private long renewed;

  /**
   * @param send sets the switch's window to this many KiB
   */
  PuntWindowRenewer(LongSupplier clock, IntConsumer send) {
    this.clock = clock;
    this.send = send;
  }

  /** The switch runs Segue's program, and this controller is its primary. */
  void open() {
    open = true;
    renew();
  }

  /** This controller is no longer primary. */
  void abandon() {
    open = false;
  }

  /** Removes the limit, for a later client that never renews it. Says whether there was one. */
  boolean lift() {
    boolean wasOpen = open;
    if (wasOpen) {
      open = false;
      send.accept(NO_LIMIT);
    }
    return wasOpen;
  }

  /**
   * Counts a frame that has come in, or is about to go out. A probe becomes a punt, so renewing in
   * line with the probes leaves room for their answers however long the switch takes.
   */
  void charge(int frameLength) {
    used += frameLength + OVERHEAD;
    if (open && (used >= RENEWAL_BYTES || clock.getAsLong() - renewed >= RENEWAL_AGE)) {
      renew();
    }
  }

  private void renew() {
    used = 0;
    renewed = clock.getAsLong();
    send.accept(KIB);
  }
}
