package dev.segue.mapping.model;

import com.google.common.collect.ImmutableSet;
import dev.segue.packets.address.Ip6Address;
import java.time.Duration;

/**
 * The options of an End.B6.Encaps.Relay SID.
 *
 * @param source the source of relayed messages, "A" in the draft
 * @param maxMappings never more than the SID has non-zero arguments
 * @param rest how long a freed argument waits before it is used again
 * @param icmpTypes the ICMPv6 types to relay
 * @param udpPorts the UDP destination ports to relay
 * @param others what becomes of any other message to a known argument
 */
public record Relay(
    Ip6Address source,
    Duration idleTimeout,
    int maxMappings,
    WhenFull whenFull,
    Duration rest,
    Quote quote,
    ImmutableSet<Integer> icmpTypes,
    ImmutableSet<Integer> udpPorts,
    Others others,
    Rate rateLimit) {
  public enum WhenFull {
    REJECT,
    REPLACE_OLDEST
  }

  public enum Quote {
    STRIPPED,
    ORIGINAL
  }

  public enum Others {
    LOCAL,
    DROP
  }
}
