package dev.segue.controller.relay;

import dev.segue.packets.address.IpPrefix;

/**
 * One relay SID, with its counts since the controller started.
 *
 * @param refused packets of new sources that got no mapping
 * @param discarded selected messages that were corrupt or quoted another source, and messages that
 *     {@code others: drop} dropped
 */
public record RelayStatus(
    String node,
    String sid,
    IpPrefix prefix,
    int mappings,
    int maxMappings,
    long expired,
    long replaced,
    long refused,
    long relayed,
    long rateLimited,
    long discarded) {}
