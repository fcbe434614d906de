package dev.segue.controller.policy;

import com.google.common.collect.ImmutableList;
import java.time.Instant;

/**
 * An SR Policy with its candidate paths, best first. Each {@code reason} is empty when there is
 * nothing to explain.
 *
 * @param activePath empty while the policy is invalid
 * @param since when the active path or its lists in use last changed
 * @param failovers how often a failure has moved or stopped its traffic
 */
public record PolicyStatus(
    String name,
    String headend,
    String endpoint,
    long color,
    State state,
    String activePath,
    String reason,
    Instant since,
    long failovers,
    ImmutableList<Path> paths) {

  /** The state of a policy, a path or a list. A policy is only ever active or invalid. */
  public enum State {
    /** It carries traffic. */
    ACTIVE,
    /** It is valid, and something else is preferred. */
    STANDBY,
    /** It works again, and is within wait-to-restore. */
    RESTORING,
    INVALID
  }

  /** A candidate path. */
  public record Path(
      String name, long preference, State state, String reason, ImmutableList<Segments> lists) {}

  /**
   * A segment list.
   *
   * @param segments by name where they have one, the first segment first
   */
  public record Segments(
      String name, ImmutableList<String> segments, int weight, State state, String reason) {}
}
