package dev.segue.mapping.model;

import java.time.Duration;

/**
 * How each list of a policy is monitored.
 *
 * @param remoteDiscriminator the reflector's; 0 for U-BFD
 * @param minHopLimit the lowest hop limit at which a returning U-BFD packet is accepted
 */
public record Bfd(
    Type type,
    Encapsulation encapsulation,
    ReverseIn reverseIn,
    Duration interval,
    int multiplier,
    long remoteDiscriminator,
    int minHopLimit) {
  public enum Type {
    S_BFD,
    U_BFD
  }

  public enum Encapsulation {
    TRANSPORT,
    TUNNEL
  }

  /** Where U-BFD carries a list's reverse segments. */
  public enum ReverseIn {
    SAME_SRH,
    SECOND_SRH
  }
}
