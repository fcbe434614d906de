package dev.segue.controller.relay;

import dev.segue.packets.address.Ip6Address;
import java.time.Instant;

/**
 * One upstream source of a relay SID.
 *
 * @param tunnelSource the SID with the argument
 * @param since when this controller made the mapping, or found it on the switch
 */
public record MappingStatus(
    String node,
    String sid,
    long argument,
    Ip6Address tunnelSource,
    Ip6Address upstreamSource,
    Instant since) {}
