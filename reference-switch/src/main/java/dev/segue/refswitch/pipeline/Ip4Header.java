package dev.segue.refswitch.pipeline;

import dev.segue.packets.wire.IpProtocol;

/** The IPv4 header (RFC 791) at the front of a packet. */
final class Ip4Header {
  static final int LENGTH = 20;
  static final int TRAFFIC_CLASS = 1;
  static final int TOTAL_LENGTH = 2;
  static final int FRAGMENTATION = 6;
  static final int TTL = 8;
  static final int PROTOCOL = 9;
  static final int SOURCE = 12;
  static final int DESTINATION = 16;

  private static final int CHECKSUM = 10;

  private Ip4Header() {}

  /** RFC 1812, 5.2.2. If it passes, the packet is cut to its stated length. */
  static boolean accept(PacketBuffer packet) {
    if (packet.length < LENGTH || packet.u8(0) >> 4 != 4) {
      return false;
    }
    int header = headerLength(packet.u8(0));
    int total = packet.u16(TOTAL_LENGTH);
    if (header < LENGTH
        || total < header
        || total > packet.length
        || packet.u16(CHECKSUM) != checksum(packet)) {
      return false;
    }
    packet.length = total;
    packet.protocol = IpProtocol.IPV4;
    return true;
  }

  static int headerLength(int firstByte) {
    return 4 * (firstByte & 0xf);
  }

  static void setTtl(PacketBuffer packet, int ttl) {
    packet.set8(TTL, ttl);
    packet.set16(CHECKSUM, checksum(packet));
  }

  static boolean isLoopback(PacketBuffer packet, int offset) {
    return packet.u8(offset) == 127;
  }

  /** "This network", link-local, multicast and above (RFC 1812, 5.3.7; RFC 3927, 7). */
  static boolean isUnroutable(PacketBuffer packet, int offset) {
    return packet.u8(offset) == 0 || packet.u8(offset) >= 224 || packet.u16(offset) == 0xa9fe;
  }

  private static int checksum(PacketBuffer packet) {
    return PacketBuffer.checksum(packet.sum(0, headerLength(packet.u8(0))) - packet.u16(CHECKSUM));
  }
}
