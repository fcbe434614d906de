package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.DropReason;
import dev.segue.packets.wire.IpProtocol;

/**
 * Removes the outer IPv6 header with its extension headers, or the last label, and checks the inner
 * packet as if it had just arrived. From here on, an ICMP error is about the inner packet.
 */
final class DecapsulationControl {
  private DecapsulationControl() {}

  /** Removes the IPv6 header, and goes on to {@code next} if the inner packet is valid. */
  static Stage then(Pass pass, Stage next) {
    return expose(pass, pass.chain.end, pass.chain.upper) ? next : pass.drop(DropReason.MALFORMED);
  }

  /** Removes {@code length} bytes. False if what follows is not a valid packet of that protocol. */
  static boolean expose(Pass pass, int length, int protocol) {
    PacketBuffer packet = pass.packet;
    packet.pull(length);
    int room = packet.length;
    boolean valid =
        switch (protocol) {
          case IpProtocol.IPV4 -> Ip4Header.accept(packet);
          case IpProtocol.IPV6 -> Ip6Header.accept(packet);
          default -> protocol == IpProtocol.ETHERNET && room >= EthernetHeader.LENGTH;
        };
    packet.protocol = protocol;
    // In bmv2, bytes behind the inner packet still take up the buffer.
    pass.frameLimit -= room - packet.length;
    pass.subjectOffset += length;
    pass.subjectLength = protocol == IpProtocol.ETHERNET ? 0 : packet.length;
    pass.readdressed = true;
    return valid;
  }
}
