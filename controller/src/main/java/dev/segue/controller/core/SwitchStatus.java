package dev.segue.controller.core;

import java.math.BigInteger;
import java.time.Instant;

/**
 * The state of this controller's connection to one node's switch.
 *
 * @param electionId 0 until it has one
 */
public record SwitchStatus(
    String node,
    String address,
    State state,
    String reason,
    Instant since,
    BigInteger electionId,
    Counts counts) {
  /** A switch goes on forwarding with the entries that it has in each of these. */
  public enum State {
    CONNECTING,
    UNREACHABLE,
    /**
     * It answers, but refuses the stream, the pipeline, a read or a whole write. This is retried.
     */
    FAILED,
    /** A client with a higher election id is primary. */
    STANDBY,
    /** It is assigned to another controller of the cluster. */
    ELSEWHERE,
    PROGRAMMING,
    PROGRAMMED,
    /** It has refused some entries, which are retried, or its packets do not come back. */
    DEGRADED
  }

  /**
   * Totals since this controller was given the switch.
   *
   * @param repairs the entries that an audit found changed by others
   * @param puntsDropped those that found their queue full
   */
  public record Counts(
      long connections,
      long pipelinePushes,
      long updatesWritten,
      long updatesRefused,
      long repairs,
      long punts,
      long puntsDropped,
      long puntsMalformed,
      long packetsOut,
      long packetsOutDropped) {}
}
