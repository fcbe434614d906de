package dev.segue.mapping.model;

import dev.segue.packets.address.MacAddress;

/**
 * A port in use, with what framing a packet for it takes.
 *
 * @param peerMac on a service's port, that of the first attachment
 */
public record Interface(Port port, MacAddress mac, MacAddress peerMac, int mtu, Peer peer) {}
