package dev.segue.controller.bfd;

import dev.segue.mapping.model.ProbePath;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Mpls;
import dev.segue.packets.wire.Udp;
import java.util.List;

/** Puts a BFD datagram on its path. The switch executes its own leading segments and adds MACs. */
final class BfdFrames {
  static final int HOP_LIMIT = 255;

  /** DSCP CS6. */
  static final int NETWORK_CONTROL = 0xc0;

  private BfdFrames() {}

  static Bytes along(ProbePath path, Ip6Address source, Udp udp) {
    Ip6Packet plain = marked(Ip6Packet.of(source, path.receiver(), udp));
    return Cases.match(
        path,
        srv6 -> {
          Ip6Packet outer =
              srv6.tunnel() ? marked(Ip6Packet.of(source, srv6.destination(), plain)) : plain;
          return routed(outer.withExtensions(srv6.headers()).withDestination(srv6.destination()));
        },
        mpls -> labelled(mpls.labels(), plain),
        none -> {
          throw new IllegalArgumentException(none.reason());
        });
  }

  static Bytes labelled(List<Integer> labels, IpPacket packet) {
    return frame(EtherType.MPLS, Mpls.of(labels, HOP_LIMIT, packet.bytes()).bytes());
  }

  static Bytes routed(IpPacket packet) {
    return frame(packet.etherType(), packet.bytes());
  }

  private static Ip6Packet marked(Ip6Packet packet) {
    return packet.withTrafficClass(NETWORK_CONTROL).withHopLimit(HOP_LIMIT);
  }

  private static Bytes frame(int etherType, Bytes payload) {
    return Ethernet.of(MacAddress.ZERO, MacAddress.ZERO, etherType, payload).bytes();
  }
}
