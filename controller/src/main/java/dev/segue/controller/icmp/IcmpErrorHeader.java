package dev.segue.controller.icmp;

import dev.segue.mapping.bindings.DropReason;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Checksums;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip4Packet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.Mpls;
import java.util.List;
import java.util.Optional;

/**
 * The header of an ICMP error, in ICMPv6's types and codes. An IPv4 packet gets the ICMPv4
 * equivalent.
 *
 * @param value the MTU or the pointer
 */
record IcmpErrorHeader(int type, int code, int value) {
  static final IcmpErrorHeader NO_ROUTE =
      new IcmpErrorHeader(Icmp.V6.DESTINATION_UNREACHABLE, 0, 0);
  static final IcmpErrorHeader ADDRESS_UNREACHABLE =
      new IcmpErrorHeader(Icmp.V6.DESTINATION_UNREACHABLE, 3, 0);
  static final IcmpErrorHeader PORT_UNREACHABLE =
      new IcmpErrorHeader(Icmp.V6.DESTINATION_UNREACHABLE, 4, 0);
  static final IcmpErrorHeader HOP_LIMIT = new IcmpErrorHeader(Icmp.V6.TIME_EXCEEDED, 0, 0);

  private static final int UNKNOWN_NEXT_HEADER = 1;
  private static final int UNKNOWN_OPTION = 2;
  private static final int SMALLEST_IPV4_MTU = 68;
  private static final int IPV6_QUOTE =
      Ip6Packet.MINIMUM_MTU - Ip6Packet.HEADER_LENGTH - Icmp.HEADER_LENGTH;
  // RFC 1812, 4.3.2.3 and 4.3.2.5.
  private static final int IPV4_QUOTE = 576 - Ip4Packet.HEADER_LENGTH - Icmp.HEADER_LENGTH;
  private static final int INTERNETWORK_CONTROL = 0xc0;
  // RFC 4884, 5: older traceroutes look for extensions at this offset alone.
  private static final int EXTENDED_QUOTE = 128;
  private static final int LABELS_SHOWN = 64;

  static IcmpErrorHeader tooBig(int mtu) {
    return new IcmpErrorHeader(Icmp.V6.PACKET_TOO_BIG, 0, mtu);
  }

  static IcmpErrorHeader unknownProtocol(int pointer) {
    return parameter(UNKNOWN_NEXT_HEADER, pointer);
  }

  /** The error that a switch's drop calls for, if any. */
  static Optional<IcmpErrorHeader> of(DropReason cause, int value) {
    return Optional.ofNullable(
        switch (cause) {
          case HOP_LIMIT -> HOP_LIMIT;
          case NO_ROUTE -> NO_ROUTE;
          case TOO_BIG -> tooBig(value);
          case BAD_SRH, ROUTING_TYPE -> parameter(0, value);
          case UNKNOWN_OPTION -> parameter(UNKNOWN_OPTION, value);
          case UPPER_LAYER -> parameter(4, value); // RFC 8754, 4.3.1.2
          case HEADER_TOO_BIG -> parameter(6, value); // RFC 8883
          case TOO_MANY_HEADERS -> parameter(8, value);
          default -> null;
        });
  }

  private static IcmpErrorHeader parameter(int code, int pointer) {
    return new IcmpErrorHeader(Icmp.V6.PARAMETER_PROBLEM, code, pointer);
  }

  /** RFC 4443, 2.4 (e.1) and (e.2); RFC 1812, 4.3.2.7. */
  static boolean mayAnswer(IpPacket packet) {
    if (packet.isLaterFragment()) {
      return packet instanceof Ip6Packet;
    }
    if (packet.protocol() != (packet instanceof Ip6Packet ? IpProtocol.ICMPV6 : IpProtocol.ICMP)) {
      return true;
    }
    if (packet.payload().isEmpty()) {
      return false;
    }
    int type = packet.payload().u8(0);
    return packet instanceof Ip6Packet
        ? !Icmp.V6.isError(type) && type != Icmp.V6.REDIRECT
        : !Icmp.V4.isError(type);
  }

  /** RFC 4443, 2.4 (e.3) to (e.5): the two errors that even a multicast gets. */
  boolean isSentForMulticast(IpPacket packet) {
    return packet instanceof Ip6Packet
        && (type == Icmp.V6.PACKET_TOO_BIG
            || (type == Icmp.V6.PARAMETER_PROBLEM && code == UNKNOWN_OPTION));
  }

  /** RFC 8201, 4: an IPv6 host discards a report of less than the minimum MTU. */
  IcmpErrorHeader roundedUp() {
    return type == Icmp.V6.PACKET_TOO_BIG ? tooBig(Math.max(value, Ip6Packet.MINIMUM_MTU)) : this;
  }

  /**
   * The error message.
   *
   * @param bytes the packet as it was on the wire, which may be cut short
   * @param labels the label stack above it, which Time Exceeded reports (RFC 4950)
   */
  IpPacket message(IpAddress source, IpPacket packet, Bytes bytes, List<Mpls.Entry> labels) {
    boolean ipv6 = packet instanceof Ip6Packet;
    Bytes quote = bytes.limit(IpPacket.statedLength(bytes)).limit(ipv6 ? IPV6_QUOTE : IPV4_QUOTE);
    Icmp icmp = ipv6 ? new Icmp(type, code, value, quote) : inIpv4(quote);
    if (type == Icmp.V6.TIME_EXCEEDED && !labels.isEmpty()) {
      Bytes padded = quote.concat(Bytes.zeros(EXTENDED_QUOTE)).limit(EXTENDED_QUOTE);
      int length = ipv6 ? (EXTENDED_QUOTE / 8) << 24 : (EXTENDED_QUOTE / 4) << 16;
      icmp = new Icmp(icmp.type(), code, length, padded.concat(labelExtension(labels)));
    }
    IpPacket message = IpPacket.of(source, packet.source(), icmp);
    return message instanceof Ip4Packet ipv4
        ? ipv4.withTrafficClass(INTERNETWORK_CONTROL)
        : message;
  }

  private Icmp inIpv4(Bytes quote) {
    int unreachable = Icmp.V4.DESTINATION_UNREACHABLE;
    return switch (type) {
      case Icmp.V6.PACKET_TOO_BIG ->
          new Icmp(unreachable, 4, Math.min(Math.max(value, SMALLEST_IPV4_MTU), 0xffff), quote);
      case Icmp.V6.TIME_EXCEEDED -> new Icmp(Icmp.V4.TIME_EXCEEDED, code, 0, quote);
      case Icmp.V6.PARAMETER_PROBLEM ->
          code == UNKNOWN_NEXT_HEADER
              ? new Icmp(unreachable, 2, 0, quote)
              : new Icmp(Icmp.V4.PARAMETER_PROBLEM, 0, Math.min(value, 0xff) << 24, quote);
      // RFC 1812, 4.3.3.1: with no route at all it is the network that is unreachable.
      default ->
          new Icmp(unreachable, equals(NO_ROUTE) ? 0 : equals(PORT_UNREACHABLE) ? 3 : 1, 0, quote);
    };
  }

  /** An extension structure (RFC 4884, 7) with one object: the incoming label stack. */
  private static Bytes labelExtension(List<Mpls.Entry> labels) {
    Bytes stack = new Mpls(labels, Bytes.EMPTY).bytes().limit(4 * LABELS_SHOWN);
    Bytes blank = Bytes.fromHex("2000 0000 0000 0101").withU16(4, 4 + stack.length()).concat(stack);
    return blank.withU16(2, Checksums.internet(blank));
  }
}
