package dev.segue.verifier.internal.result;

import java.util.Comparator;
import java.util.Optional;
import java.util.Set;

/**
 * What goes wrong, and where.
 *
 * @param at the node, link, host or service
 * @param reason one of the pipeline's or a host's drop reasons, as in {@code no-route}, or a
 *     constant of this record
 * @param policy the last one that the packet met
 */
public record Harm(Outcome outcome, String at, String reason, Optional<String> policy) {
  public static final Comparator<Harm> BY_PLACE =
      Comparator.comparing(Harm::at)
          .thenComparing(Harm::reason)
          .thenComparing(harm -> harm.policy.orElse(""));

  public static final String LINK_DOWN = "link-down";
  public static final String SERVICE_LOST = "service-lost";
  public static final String WRONG_HOST = "wrong-host";
  public static final String WRONG_VRF = "wrong-vrf";
  public static final String SHARED_CACHE = "shared-cache";
  public static final String STILL_TUNNELLED = "still-tunnelled";
  public static final String CONSUMED = "consumed";
  public static final String HOP_LIMIT = "hop-limit";
  public static final String LOOP = "loop";
  public static final String NO_BYPASS = "no-bypass";
  public static final String NO_ERROR = "no-error";
  public static final String STRAY_ERROR = "stray-error";
  public static final String NO_ANSWER = "no-answer";
  public static final String FLAPS = "flaps";

  /** Whether a packet that meets the other harm shows this one. A loop may end on any node. */
  public boolean isShownBy(Harm other) {
    return outcome == Outcome.LOOPED ? cause().equals(other.cause()) : equals(other);
  }

  /** Harms with equal causes have one fix. Where a failed part loses a packet is no part of it. */
  public Harm cause() {
    return Set.of(LINK_DOWN, LOOP, HOP_LIMIT).contains(reason)
        ? new Harm(outcome, "", reason, policy)
        : this;
  }
}
