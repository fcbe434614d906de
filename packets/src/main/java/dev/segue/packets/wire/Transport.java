package dev.segue.packets.wire;

import dev.segue.packets.address.IpAddress;

/** An upper-layer message, whose checksum may depend on the addresses that it travels between. */
public sealed interface Transport permits Udp, Icmp {
  /** The protocol number of this message in a packet from {@code source}. */
  int protocol(IpAddress source);

  /** The message with its checksum. {@code destination} is the one that the last receiver sees. */
  Bytes bytes(IpAddress source, IpAddress destination);
}
