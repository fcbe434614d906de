package dev.segue.packets.wire;

import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.IpAddress;

/** The Internet checksum (RFC 1071) of IPv4 headers, UDP, TCP, ICMP and ICMPv6. */
public final class Checksums {
  private static final int NONE = -1;

  private Checksums() {}

  /** The checksum of {@code bytes}; zero if they hold their own right checksum. */
  public static int internet(Bytes bytes) {
    return fold(bytes.sum());
  }

  /** Whether the IPv4 header at the start of {@code packet} has a right checksum. */
  public static boolean isValidIp4Header(Bytes packet) {
    return internet(packet.slice(0, 4 * (packet.u8(0) & 0xf))) == 0;
  }

  /** As {@link #isValid(IpPacket, IpAddress)}, for a final destination that is not compressed. */
  public static boolean isValid(IpPacket packet) {
    return isValid(packet, packet.finalDestination());
  }

  /**
   * Whether the payload's checksum is right for the destination that the last receiver sees. True
   * when there is nothing to check: in a fragment, another protocol, or IPv4 UDP without one.
   */
  public static boolean isValid(IpPacket packet, IpAddress destination) {
    int field = field(packet.protocol());
    if (field == NONE || packet.isFragment()) {
      return true;
    }
    Bytes message = packet.payload();
    if (!isWhole(packet.protocol(), message)) {
      return false;
    }
    if (packet.protocol() == IpProtocol.UDP && message.u16(field) == 0) {
      return destination instanceof Ip4Address; // RFC 8200, section 8.1
    }
    return compute(packet.protocol(), message, packet.source(), destination) == 0;
  }

  /** The packet with its payload's checksum made right, after a change of address or contents. */
  public static IpPacket refresh(IpPacket packet) {
    return field(packet.protocol()) == NONE || packet.isFragment()
        ? packet
        : packet.withPayload(
            fill(packet.protocol(), packet.payload(), packet.source(), packet.finalDestination()));
  }

  static Bytes fill(int protocol, Bytes message, IpAddress source, IpAddress destination) {
    if (!isWhole(protocol, message)) {
      throw new MalformedPacketException("the message's length does not cover its checksum");
    }
    int field = field(protocol);
    int checksum = compute(protocol, message.withU16(field, 0), source, destination);
    // In UDP zero means "no checksum", so a checksum of zero is sent as 0xffff (RFC 768).
    return message.withU16(field, checksum == 0 && protocol == IpProtocol.UDP ? 0xffff : checksum);
  }

  private static boolean isWhole(int protocol, Bytes message) {
    int end = field(protocol) + 2;
    return message.length() >= end
        && (protocol != IpProtocol.UDP
            || (message.u16(4) >= end && message.u16(4) <= message.length()));
  }

  private static int field(int protocol) {
    return switch (protocol) {
      case IpProtocol.ICMP, IpProtocol.ICMPV6 -> 2;
      case IpProtocol.UDP -> 6;
      case IpProtocol.TCP -> 16;
      default -> NONE;
    };
  }

  private static int compute(int protocol, Bytes message, IpAddress source, IpAddress destination) {
    if (protocol == IpProtocol.ICMP) {
      return internet(message);
    }
    // UDP's own length counts, even where the IP packet holds more (RFC 8200, section 8.1).
    Bytes covered = protocol == IpProtocol.UDP ? message.limit(message.u16(4)) : message;
    long addresses = Bytes.owning(source.bytes()).sum() + Bytes.owning(destination.bytes()).sum();
    return fold(addresses + protocol + covered.length() + covered.sum());
  }

  private static int fold(long sum) {
    long folded = sum;
    while (folded >>> 16 != 0) {
      folded = (folded & 0xffff) + (folded >>> 16);
    }
    return (int) folded ^ 0xffff;
  }
}
