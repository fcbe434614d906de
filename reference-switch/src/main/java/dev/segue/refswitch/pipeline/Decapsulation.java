package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.DropReason;
import dev.segue.packets.wire.IpProtocol;

/**
 * Takes off the outer IPv6 header with its extension headers, or the last label, and checks what
 * was inside as if it had just arrived. From here on, an ICMP error is about the inner packet.
 */
final class Decapsulation {
  private Decapsulation() {}

  /** Removes the IPv6 header, and goes on to {@code next} if what it held is sound. */
  static Stage then(Pass pass, Stage next) {
    return expose(pass, pass.chain.end, pass.chain.upper) ? next : pass.drop(DropReason.MALFORMED);
  }

  /** Removes {@code length} bytes. False if they do not hold a sound packet of that protocol. */
  static boolean expose(Pass pass, int length, int protocol) {
    Packet packet = pass.packet;
    packet.pull(length);
    int room = packet.length;
    boolean sound =
        switch (protocol) {
          case IpProtocol.IPV4 -> Ip4.accept(packet);
          case IpProtocol.IPV6 -> Ip6.accept(packet);
          default -> protocol == IpProtocol.ETHERNET && room >= Link.LENGTH;
        };
    packet.protocol = protocol;
    // In bmv2, bytes behind the inner packet still take up the buffer.
    pass.frameLimit -= room - packet.length;
    pass.subjectOffset += length;
    pass.subjectLength = protocol == IpProtocol.ETHERNET ? 0 : packet.length;
    pass.readdressed = true;
    return sound;
  }
}
