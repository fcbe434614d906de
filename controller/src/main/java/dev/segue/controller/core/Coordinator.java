package dev.segue.controller.core;

import java.math.BigInteger;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Decides which switches are this controller's, and carries facts (keys with string values) to the
 * other controllers of the network. No method blocks.
 */
public interface Coordinator extends AutoCloseable {
  /** May be called on any thread, one call at a time. */
  interface Listener {
    /** The nodes whose switches this controller should be primary for, from now on. */
    void assigned(Set<String> nodes);

    /** The latest value of a fact, whoever shared it. */
    void heard(List<String> key, String value);

    /** Some controller has withdrawn a fact. */
    default void forgotten(List<String> key) {}

    /**
     * The coordinator's own state has changed.
     *
     * @param inTouch whether the other controllers' facts are arriving
     */
    void changed(boolean inTouch, String state, String reason);
  }

  void start(Listener listener);

  /** Names the nodes to assign: after {@link #start}, and after each reload. */
  void offer(Set<String> nodes);

  /**
   * An election id above {@code floor} and above any given before for the node. It fails if this
   * controller cannot show that it may have the switch.
   */
  CompletableFuture<BigInteger> electionId(String node, BigInteger floor);

  /** Only the latest value of a key is sure to arrive. */
  void share(List<String> key, String value);

  /** Withdraws a fact, whoever shared it. */
  default void forget(List<String> key) {}

  /**
   * Names the assigned nodes whose switches this controller cannot reach just now. They stay
   * assigned to it, so that it keeps trying, and should be assigned to another as well.
   */
  default void cannotReach(Set<String> nodes) {}

  @Override
  void close();

  /**
   * An id that rises with the time of day, so that a restarted controller outranks its own stale
   * stream. Random low bits keep two that start together apart.
   */
  static BigInteger electionIdAbove(BigInteger floor) {
    BigInteger now = BigInteger.valueOf(System.currentTimeMillis()).shiftLeft(16);
    return now.max(floor).add(BigInteger.valueOf(ThreadLocalRandom.current().nextInt(1, 1 << 16)));
  }
}
