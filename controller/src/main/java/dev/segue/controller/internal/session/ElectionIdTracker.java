package dev.segue.controller.internal.session;

import com.google.common.collect.EvictingQueue;
import io.grpc.Status;
import java.math.BigInteger;
import java.util.Queue;

/**
 * The election ids that this controller uses with one switch.
 *
 * <p>A switch that has not noticed the end of a connection keeps its stream, and refuses another
 * with the same id. A new, higher id would displace any controller that has rightly become primary
 * since. So the controller first connects with a lower id, which displaces nobody, and learns the
 * primary's id. It asks for a higher id only if that is one of its own.
 */
final class ElectionIdTracker {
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

  /** The id to connect with; 0 until there is one. */
  BigInteger id() {
    return id;
  }

  /** What the next id from the coordinator must be above. */
  BigInteger floor() {
    return floor;
  }

  void mustBeat(BigInteger other) {
    floor = floor.max(other);
  }

  /** Takes a new id from the coordinator. */
  void setId(BigInteger next) {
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
  boolean lowerIdIfInUse() {
    boolean lowers = inUse && id.compareTo(BigInteger.ONE) > 0;
    inUse = false;
    if (lowers) {
      id = id.subtract(BigInteger.ONE);
    }
    return lowers;
  }
}
