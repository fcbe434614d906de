package dev.segue.refswitch.pipeline;

import dev.segue.packets.wire.IpProtocol;

/**
 * The address checks and the hop limit or TTL decrement that apply to every forwarded IP packet.
 */
final class HopControl {
  private HopControl() {}

  static boolean hasRoutableAddresses(PacketBuffer packet) {
    return switch (packet.protocol) {
      case IpProtocol.IPV6 ->
          !Ip6Header.isUnroutable(packet, Ip6Header.SOURCE)
              && !Ip6Header.isUnroutable(packet, Ip6Header.DESTINATION);
      case IpProtocol.IPV4 ->
          !Ip4Header.isUnroutable(packet, Ip4Header.SOURCE)
              && !Ip4Header.isLoopback(packet, Ip4Header.SOURCE)
              && !Ip4Header.isUnroutable(packet, Ip4Header.DESTINATION);
      default -> true;
    };
  }

  /** Decrements the hop limit, unless this node already has. False if it would reach 0. */
  static boolean decrementOnce(Pass pass) {
    return pass.hopSpent || decrement(pass);
  }

  /** Decrements the hop limit, as every segment must. False if it would reach 0. */
  static boolean decrement(Pass pass) {
    PacketBuffer packet = pass.packet;
    pass.hopSpent = true;
    if (packet.protocol != IpProtocol.IPV6 && packet.protocol != IpProtocol.IPV4) {
      return true;
    }
    int limit = limit(packet);
    if (limit <= 1) {
      return false;
    }
    setLimit(packet, limit - 1);
    return true;
  }

  /** The hop limit or TTL of an IP packet. */
  static int limit(PacketBuffer packet) {
    return packet.u8(packet.protocol == IpProtocol.IPV6 ? Ip6Header.HOP_LIMIT : Ip4Header.TTL);
  }

  static void setLimit(PacketBuffer packet, int hops) {
    if (packet.protocol == IpProtocol.IPV6) {
      packet.set8(Ip6Header.HOP_LIMIT, hops);
    } else {
      Ip4Header.setTtl(packet, hops);
    }
  }
}
