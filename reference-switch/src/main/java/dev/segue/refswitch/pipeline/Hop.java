package dev.segue.refswitch.pipeline;

import dev.segue.packets.wire.IpProtocol;

/** What a router owes every IP packet that it forwards. */
final class Hop {
  private Hop() {}

  static boolean hasRoutableAddresses(Packet packet) {
    return switch (packet.protocol) {
      case IpProtocol.IPV6 ->
          !Ip6.isUnroutable(packet, Ip6.SOURCE) && !Ip6.isUnroutable(packet, Ip6.DESTINATION);
      case IpProtocol.IPV4 ->
          !Ip4.isUnroutable(packet, Ip4.SOURCE)
              && !Ip4.isLoopback(packet, Ip4.SOURCE)
              && !Ip4.isUnroutable(packet, Ip4.DESTINATION);
      default -> true;
    };
  }

  /** Takes one hop, unless this node already has. False if none is left. */
  static boolean spendOnce(Pass pass) {
    return pass.hopSpent || spend(pass);
  }

  /** Takes one hop, as each segment does. False if none is left. */
  static boolean spend(Pass pass) {
    Packet packet = pass.packet;
    pass.hopSpent = true;
    if (packet.protocol != IpProtocol.IPV6 && packet.protocol != IpProtocol.IPV4) {
      return true;
    }
    int left = left(packet);
    if (left <= 1) {
      return false;
    }
    setLeft(packet, left - 1);
    return true;
  }

  /** The hop limit or TTL of an IP packet. */
  static int left(Packet packet) {
    return packet.u8(packet.protocol == IpProtocol.IPV6 ? Ip6.HOP_LIMIT : Ip4.TTL);
  }

  static void setLeft(Packet packet, int hops) {
    if (packet.protocol == IpProtocol.IPV6) {
      packet.set8(Ip6.HOP_LIMIT, hops);
    } else {
      Ip4.setTtl(packet, hops);
    }
  }
}
