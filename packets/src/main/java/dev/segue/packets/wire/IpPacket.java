package dev.segue.packets.wire;

import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;

/** An IP packet of either family. Length fields are not stored: they follow from the contents. */
public sealed interface IpPacket permits Ip4Packet, Ip6Packet {
  int DEFAULT_HOP_LIMIT = 64;

  /** A packet that carries {@code message}, with its checksum for these two addresses. */
  static IpPacket of(IpAddress source, IpAddress destination, Transport message) {
    if (source instanceof Ip6Address from && destination instanceof Ip6Address to) {
      return Ip6Packet.of(from, to, message);
    }
    if (source instanceof Ip4Address from && destination instanceof Ip4Address to) {
      return Ip4Packet.of(from, to, message);
    }
    throw new IllegalArgumentException(
        source + " and " + destination + " are of different families");
  }

  /** Parses a whole packet by its version field. Bytes past its stated length are left out. */
  static IpPacket parse(Bytes bytes) {
    return isIp4(bytes) ? Ip4Packet.parse(bytes) : Ip6Packet.parse(bytes);
  }

  /**
   * Parses a packet that may be cut short, as an ICMP error quotes it. Only the fixed header must
   * be whole. The payload is as much as there is; if the cut falls inside an extension header, that
   * header's type is the protocol and what is left of it is the payload.
   */
  static IpPacket parseQuote(Bytes bytes) {
    return isIp4(bytes) ? Ip4Packet.parseQuote(bytes) : Ip6Packet.parseQuote(bytes);
  }

  /** The size that a packet's header claims for it, however much of it is there. */
  static int statedLength(Bytes bytes) {
    return isIp4(bytes) ? bytes.u16(2) : Ip6Packet.HEADER_LENGTH + bytes.u16(4);
  }

  private static boolean isIp4(Bytes bytes) {
    return bytes.require(1, "the IP header").u8(0) >> 4 == 4;
  }

  IpAddress source();

  IpAddress destination();

  /** The destination that upper-layer checksums cover, provided that it is not compressed. */
  IpAddress finalDestination();

  /** IPv6's Hop Limit, or IPv4's TTL. */
  int hopLimit();

  /** DSCP and ECN. */
  int trafficClass();

  /** The type of {@link #payload}, after any extension headers. */
  int protocol();

  Bytes payload();

  /** The offset of the payload: the header with its options or extension headers. */
  int headerLength();

  default int length() {
    return headerLength() + payload().length();
  }

  /** Whether the payload is only a part of its message. */
  boolean isFragment();

  /** Whether this is a fragment other than the first, so that it holds no upper-layer header. */
  boolean isLaterFragment();

  /** The EtherType of a frame that carries this packet. */
  int etherType();

  /** The protocol number of a tunnel that carries this packet: 4 or 41. */
  int tunnelProtocol();

  IpPacket withHopLimit(int hopLimit);

  IpPacket withPayload(Bytes payload);

  Bytes bytes();
}
