package dev.segue.packets.wire;

import static dev.segue.packets.wire.Bytes.Builder.fit;

import dev.segue.packets.address.Ip4Address;

/**
 * An IPv4 packet (RFC 791). Parsing does not check the header checksum, which {@link
 * Checksums#isValidIp4Header} does; {@link #bytes} writes a correct one.
 *
 * @param fragmentation the 16 bits that hold the flags and the fragment offset
 */
public record Ip4Packet(
    int trafficClass,
    int identification,
    int fragmentation,
    int hopLimit,
    Ip4Address source,
    Ip4Address destination,
    Bytes options,
    int protocol,
    Bytes payload)
    implements IpPacket {
  public static final int HEADER_LENGTH = 20;
  public static final int DONT_FRAGMENT = 0x4000;
  public static final int MORE_FRAGMENTS = 0x2000;

  private static final int OFFSET_MASK = 0x1fff;

  public Ip4Packet {
    if (options.length() % 4 != 0) {
      throw new IllegalArgumentException("IPv4 options must be padded to a multiple of 4 bytes");
    }
  }

  /** A packet with Don't Fragment set. */
  public static Ip4Packet of(
      Ip4Address source, Ip4Address destination, int protocol, Bytes payload) {
    return new Ip4Packet(
        0,
        0,
        DONT_FRAGMENT,
        DEFAULT_HOP_LIMIT,
        source,
        destination,
        Bytes.EMPTY,
        protocol,
        payload);
  }

  public static Ip4Packet of(Ip4Address source, Ip4Address destination, Transport message) {
    return of(source, destination, message.protocol(source), message.bytes(source, destination));
  }

  /** See {@link IpPacket#parse}. */
  public static Ip4Packet parse(Bytes bytes) {
    Ip4Packet packet = parseQuote(bytes);
    bytes.require(bytes.u16(2), "the IPv4 packet");
    return packet;
  }

  /** See {@link IpPacket#parseQuote}. */
  public static Ip4Packet parseQuote(Bytes bytes) {
    int first = bytes.require(HEADER_LENGTH, "the IPv4 header").u8(0);
    if (first >> 4 != 4) {
      throw new MalformedPacketException("the IPv4 header has version " + (first >> 4));
    }
    int header = 4 * (first & 0xf);
    int total = bytes.u16(2);
    if (header < HEADER_LENGTH || header > total) {
      throw new MalformedPacketException(
          "an IPv4 packet of " + total + " bytes cannot have a header of " + header);
    }
    bytes.require(header, "the IPv4 header");
    return new Ip4Packet(
        bytes.u8(1),
        bytes.u16(4),
        bytes.u16(6),
        bytes.u8(8),
        bytes.ip4(12),
        bytes.ip4(16),
        bytes.slice(HEADER_LENGTH, header),
        bytes.u8(9),
        bytes.limit(total).skip(header));
  }

  public boolean dontFragment() {
    return (fragmentation & DONT_FRAGMENT) != 0;
  }

  @Override
  public Ip4Address finalDestination() {
    return destination;
  }

  @Override
  public int headerLength() {
    return HEADER_LENGTH + options.length();
  }

  @Override
  public boolean isFragment() {
    return (fragmentation & (MORE_FRAGMENTS | OFFSET_MASK)) != 0;
  }

  @Override
  public boolean isLaterFragment() {
    return (fragmentation & OFFSET_MASK) != 0;
  }

  @Override
  public int etherType() {
    return EtherType.IPV4;
  }

  @Override
  public int tunnelProtocol() {
    return IpProtocol.IPV4;
  }

  public Ip4Packet withTrafficClass(int trafficClass) {
    return new Ip4Packet(
        trafficClass,
        identification,
        fragmentation,
        hopLimit,
        source,
        destination,
        options,
        protocol,
        payload);
  }

  public Ip4Packet withFragmentation(int identification, int fragmentation) {
    return new Ip4Packet(
        trafficClass,
        identification,
        fragmentation,
        hopLimit,
        source,
        destination,
        options,
        protocol,
        payload);
  }

  public Ip4Packet withOptions(Bytes options) {
    return new Ip4Packet(
        trafficClass,
        identification,
        fragmentation,
        hopLimit,
        source,
        destination,
        options,
        protocol,
        payload);
  }

  @Override
  public Ip4Packet withHopLimit(int hopLimit) {
    return new Ip4Packet(
        trafficClass,
        identification,
        fragmentation,
        hopLimit,
        source,
        destination,
        options,
        protocol,
        payload);
  }

  @Override
  public Ip4Packet withPayload(Bytes payload) {
    return new Ip4Packet(
        trafficClass,
        identification,
        fragmentation,
        hopLimit,
        source,
        destination,
        options,
        protocol,
        payload);
  }

  @Override
  public Bytes bytes() {
    Bytes header =
        new Bytes.Builder()
            .u8(0x40 | fit(headerLength() / 4, 4))
            .u8(trafficClass)
            .u16(length())
            .u16(identification)
            .u16(fragmentation)
            .u8(hopLimit)
            .u8(protocol)
            .u16(0)
            .i32(source.value())
            .i32(destination.value())
            .bytes(options)
            .build();
    return header.withU16(10, Checksums.internet(header)).concat(payload);
  }
}
