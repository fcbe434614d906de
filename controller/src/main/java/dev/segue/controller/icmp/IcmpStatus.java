package dev.segue.controller.icmp;

/**
 * What one node's ICMP has done since the controller started.
 *
 * @param errors errors that the node raised itself
 * @param carriedOn errors from inside a tunnel that it passed to the packet's sender
 * @param rateLimited errors of either kind that it held back
 * @param fragmented IPv4 packets that it split
 */
public record IcmpStatus(
    String node, long errors, long carriedOn, long rateLimited, long echoes, long fragmented) {}
