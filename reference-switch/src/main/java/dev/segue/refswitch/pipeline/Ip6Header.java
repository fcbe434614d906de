package dev.segue.refswitch.pipeline;

import dev.segue.packets.wire.IpProtocol;

/** The IPv6 header (RFC 8200) at the front of a packet. */
final class Ip6Header {
  static final int LENGTH = 40;
  static final int PAYLOAD_LENGTH = 4;
  static final int NEXT_HEADER = 6;
  static final int HOP_LIMIT = 7;
  static final int SOURCE = 8;
  static final int DESTINATION = 24;
  static final int FLOW_LABEL_MASK = 0xfffff;

  private Ip6Header() {}

  /** Checks the version and the length. If they pass, the packet is cut to its stated length. */
  static boolean accept(PacketBuffer packet) {
    if (packet.length < LENGTH
        || packet.u8(0) >> 4 != 6
        || LENGTH + packet.u16(PAYLOAD_LENGTH) > packet.length) {
      return false;
    }
    packet.length = LENGTH + packet.u16(PAYLOAD_LENGTH);
    packet.protocol = IpProtocol.IPV6;
    return true;
  }

  /** Pushes a header, without setting its addresses. */
  static void push(PacketBuffer packet, int trafficClass, int flowLabel, int hopLimit) {
    packet.push(LENGTH);
    packet.set32(0, (6 << 28) | (trafficClass << 20) | flowLabel);
    packet.set8(NEXT_HEADER, packet.protocol);
    packet.set8(HOP_LIMIT, hopLimit);
    packet.protocol = IpProtocol.IPV6;
    updateLength(packet);
  }

  static void updateLength(PacketBuffer packet) {
    packet.set16(PAYLOAD_LENGTH, packet.length - LENGTH);
  }

  static int trafficClass(PacketBuffer packet) {
    return (packet.u16(0) >> 4) & 0xff;
  }

  static boolean isMulticast(PacketBuffer packet, int offset) {
    return packet.u8(offset) == 0xff;
  }

  /** Multicast or link-local. */
  static boolean isOnLink(PacketBuffer packet, int offset) {
    return isMulticast(packet, offset) || (packet.u16(offset) & 0xffc0) == 0xfe80;
  }

  /** RFC 4291, 2.5.2, 2.5.3 and 2.5.6. Segue does not route multicast. */
  static boolean isUnroutable(PacketBuffer packet, int offset) {
    return isOnLink(packet, offset)
        || (packet.i64(offset) == 0 && packet.i64(offset + 8) >>> 1 == 0);
  }
}
