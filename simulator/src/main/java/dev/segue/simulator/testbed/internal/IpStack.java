package dev.segue.simulator.testbed.internal;

import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Arp;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.NeighbourMessage;
import java.util.Optional;
import java.util.Set;

/** Answers ARP, neighbour discovery and ping for a simulated host or service. */
record IpStack(MacAddress mac, Set<IpAddress> addresses) {
  /** The answer, if the frame asks for one of these addresses. */
  Optional<Ethernet> answerNeighbour(Ethernet frame) {
    if (frame.etherType() == EtherType.ARP) {
      Arp arp = Arp.parse(frame.payload());
      return arp.operation() == Arp.REQUEST && addresses.contains(arp.targetIp())
          ? Optional.of(arp.reply(mac).frame())
          : Optional.empty();
    }
    if (!frame.carriesIp()
        || !(frame.ip() instanceof Ip6Packet packet)
        || !NeighbourMessage.isIn(packet)) {
      return Optional.empty();
    }
    NeighbourMessage message = NeighbourMessage.parse(packet);
    if (!message.isSolicitation() || !addresses.contains(message.target())) {
      return Optional.empty();
    }
    // RFC 4861, 7.2.4: a solicitation from the unspecified address is answered to all nodes.
    boolean unspecified = packet.source().isUnspecified();
    int flags = NeighbourMessage.OVERRIDE | (unspecified ? 0 : NeighbourMessage.SOLICITED);
    Ip6Address to = unspecified ? Ip6Address.ALL_NODES : packet.source();
    return Optional.of(
        Ethernet.of(
            unspecified ? MacAddress.ofMulticast(to) : frame.source(),
            mac,
            NeighbourMessage.advertisement(flags, message.target(), mac)
                .packet(message.target(), to)));
  }

  /** The reply, if the packet is an echo request. */
  static Optional<IpPacket> answerPing(IpPacket packet) {
    boolean ipv6 = packet instanceof Ip6Packet;
    Icmp request = packet.isFragment() ? null : FrameContents.icmpOf(packet);
    if (request == null || request.type() != (ipv6 ? Icmp.V6.ECHO_REQUEST : Icmp.V4.ECHO_REQUEST)) {
      return Optional.empty();
    }
    int type = ipv6 ? Icmp.V6.ECHO_REPLY : Icmp.V4.ECHO_REPLY;
    Icmp reply = new Icmp(type, 0, request.word(), request.body());
    return Optional.of(IpPacket.of(packet.destination(), packet.source(), reply));
  }
}
