package dev.segue.simulator.testbed;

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

/** The answers that any machine gives: to ARP, to neighbour discovery and to ping. */
record Stack(MacAddress mac, Set<IpAddress> addresses) {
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
    // RFC 4861, 7.2.4: an asker without an address is answered on the all-nodes group.
    boolean anonymous = packet.source().isUnspecified();
    int flags = NeighbourMessage.OVERRIDE | (anonymous ? 0 : NeighbourMessage.SOLICITED);
    Ip6Address to = anonymous ? Ip6Address.ALL_NODES : packet.source();
    return Optional.of(
        Ethernet.of(
            anonymous ? MacAddress.ofMulticast(to) : frame.source(),
            mac,
            NeighbourMessage.advertisement(flags, message.target(), mac)
                .packet(message.target(), to)));
  }

  /** The reply, if the packet is an echo request. */
  static Optional<IpPacket> answerPing(IpPacket packet) {
    boolean ipv6 = packet instanceof Ip6Packet;
    Icmp request = packet.isFragment() ? null : Contents.icmpOf(packet);
    if (request == null || request.type() != (ipv6 ? Icmp.V6.ECHO_REQUEST : Icmp.V4.ECHO_REQUEST)) {
      return Optional.empty();
    }
    int type = ipv6 ? Icmp.V6.ECHO_REPLY : Icmp.V4.ECHO_REPLY;
    Icmp reply = new Icmp(type, 0, request.word(), request.body());
    return Optional.of(IpPacket.of(packet.destination(), packet.source(), reply));
  }
}
