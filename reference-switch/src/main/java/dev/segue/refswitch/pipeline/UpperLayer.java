package dev.segue.refswitch.pipeline;

import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.Icmp;

/** Tests on the UDP or ICMPv6 header at an offset. */
final class UpperLayer {
  static final int HEADER_LENGTH = 8;
  static final int DESTINATION_PORT = 2;

  private static final int ROUTER_SOLICITATION = 133;

  private UpperLayer() {}

  static boolean hasBfdPorts(PacketBuffer packet, int udp) {
    int destination = packet.u16(udp + DESTINATION_PORT);
    return destination == BfdControl.SEAMLESS_PORT
        || destination == BfdControl.ECHO_PORT
        || packet.u16(udp) == BfdControl.SEAMLESS_PORT;
  }

  static boolean isIcmpError(PacketBuffer packet, int icmp) {
    return Icmp.V6.isError(packet.u8(icmp));
  }

  static boolean isNeighbourDiscovery(PacketBuffer packet, int icmp) {
    return packet.u8(icmp) >= ROUTER_SOLICITATION && packet.u8(icmp) <= Icmp.V6.REDIRECT;
  }
}
