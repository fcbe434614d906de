package dev.segue.controller.core;

import com.google.common.collect.EvictingQueue;
import io.grpc.Status;
import java.math.BigInteger;
import java.util.Queue;

/**
 * The election ids that this controller uses with one switch.
 *
 * <p>A switch that has not heard of a connection's end keeps its stream, and refuses another with
 * the same id. A new bid would depose whoever has rightly become primary since. So the controller
 * first dials with a lower id, which deposes nobody and is told the primary's, and bids only when
 * that is one of its own.
 */
final class Election {
  /** More than the stale streams that a switch would keep. */
  private static final int IDS_KEPT = 64;

  private final Queue<BigInteger> own = EvictingQueue.create(IDS_KEPT);
  private BigInteger id = BigInteger.ZERO;
  private BigInteger floor = BigInteger.ZERO;
  private boolean inUse;

  /** The specification asks for the first, and a switch may well choose the second. */
  static boolean meansIdInUse(Status.Code refusal) {
    return refusal == Status.Code.INVALID_ARGUMENT || refusal == Status.Code.ALREADY_EXISTS;
  }

  /** The id to dial with; 0 until there is one. */
  BigInteger id() {
    return id;
  }

  /** What the next bid must be above. */
  BigInteger floor() {
    return floor;
  }

  void mustBeat(BigInteger other) {
    floor = floor.max(other);
  }

  /** Takes a new id from the coordinator. */
  void given(BigInteger next) {
    id = next;
    mustBeat(next);
    accepted();
  }

  /** The switch has taken a stream with the present id, so no other controller has that id. */
  void accepted() {
    if (!own.contains(id)) {
      own.add(id);
    }
  }

  boolean isOwn(BigInteger other) {
    return own.contains(other);
  }

  void idIsInUse() {
    inUse = true;
  }

  /** Moves to the next lower id if the present one is in use, and says whether it did. */
  boolean stepDown() {
    boolean steps = inUse && id.compareTo(BigInteger.ONE) > 0;
    inUse = false;
    if (steps) {
      id = id.subtract(BigInteger.ONE);
    }
    return steps;
  }
}
