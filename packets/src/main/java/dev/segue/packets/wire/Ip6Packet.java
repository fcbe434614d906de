package dev.segue.packets.wire;

import static dev.segue.packets.wire.Bytes.Builder.fit;

import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.internal.ExtensionHeaderCases;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * An IPv6 packet (RFC 8200) with its chain of extension headers. The Next Header fields follow from
 * the chain. No {@code with} method touches the payload's checksum, so build a packet for its final
 * destination and steer it afterwards: {@code Ip6Packet.of(a, d, udp).via(srh)}.
 */
public record Ip6Packet(
    int trafficClass,
    int flowLabel,
    int hopLimit,
    Ip6Address source,
    Ip6Address destination,
    List<ExtensionHeader> extensions,
    int protocol,
    Bytes payload)
    implements IpPacket {
  public static final int HEADER_LENGTH = 40;
  public static final int MINIMUM_MTU = 1280;

  public Ip6Packet {
    extensions = List.copyOf(extensions);
  }

  public static Ip6Packet of(
      Ip6Address source, Ip6Address destination, int protocol, Bytes payload) {
    return new Ip6Packet(
        0, 0, DEFAULT_HOP_LIMIT, source, destination, List.of(), protocol, payload);
  }

  public static Ip6Packet of(Ip6Address source, Ip6Address destination, Transport message) {
    return of(source, destination, message.protocol(source), message.bytes(source, destination));
  }

  /** A tunnel packet around {@code inner}. */
  public static Ip6Packet of(Ip6Address source, Ip6Address destination, IpPacket inner) {
    return of(source, destination, inner.tunnelProtocol(), inner.bytes());
  }

  /** See {@link IpPacket#parse}. */
  public static Ip6Packet parse(Bytes bytes) {
    Ip6Packet packet = parseQuote(bytes);
    bytes.require(HEADER_LENGTH + bytes.u16(4), "the IPv6 packet");
    if (ExtensionHeaders.isExtension(packet.protocol) && !packet.isLaterFragment()) {
      throw new MalformedPacketException(
          "the extension header of type " + packet.protocol + " runs past the packet's end");
    }
    return packet;
  }

  /** See {@link IpPacket#parseQuote}. */
  public static Ip6Packet parseQuote(Bytes bytes) {
    int first = bytes.require(HEADER_LENGTH, "the IPv6 header").i32(0);
    if (first >>> 28 != 6) {
      throw new MalformedPacketException("the IPv6 header has version " + (first >>> 28));
    }
    List<ExtensionHeader> chain = new ArrayList<>();
    int next = bytes.u8(6);
    Bytes rest = bytes.skip(HEADER_LENGTH).limit(bytes.u16(4));
    while (ExtensionHeaders.startsWithWholeHeader(next, rest)) {
      ExtensionHeader header = ExtensionHeaders.parse(next, rest);
      chain.add(header);
      next = rest.u8(0);
      rest = rest.skip(header.length());
      if (header instanceof ExtensionHeader.Fragment fragment && fragment.offset() != 0) {
        break;
      }
    }
    return new Ip6Packet(
        (first >> 20) & 0xff,
        first & 0xfffff,
        bytes.u8(7),
        bytes.ip6(8),
        bytes.ip6(24),
        chain,
        next,
        rest);
  }

  /** The first SRH. */
  public Optional<Srh> srh() {
    return srhs().stream().findFirst();
  }

  public List<Srh> srhs() {
    return extensions.stream().filter(Srh.class::isInstance).map(Srh.class::cast).toList();
  }

  /** The offset in the packet of the extension header at {@code index} of the chain. */
  public int offsetOf(int index) {
    int offset = HEADER_LENGTH;
    for (int i = 0; i < index; i++) {
      offset += extensions.get(i).length();
    }
    return offset;
  }

  /** RFC 8200, section 8.1. If it may be a CSID container, pass it to {@link NextCsid#expand}. */
  @Override
  public Ip6Address finalDestination() {
    Ip6Address last = destination;
    for (ExtensionHeader header : extensions) {
      last = lastAddress(header).orElse(last);
    }
    return last;
  }

  @Override
  public int headerLength() {
    return offsetOf(extensions.size());
  }

  @Override
  public boolean isFragment() {
    return extensions.stream()
        .anyMatch(h -> h instanceof ExtensionHeader.Fragment f && (f.more() || f.offset() != 0));
  }

  @Override
  public boolean isLaterFragment() {
    return extensions.stream()
        .anyMatch(h -> h instanceof ExtensionHeader.Fragment f && f.offset() != 0);
  }

  @Override
  public int etherType() {
    return EtherType.IPV6;
  }

  @Override
  public int tunnelProtocol() {
    return IpProtocol.IPV6;
  }

  /** This packet with {@code srh} as its only extension header, sent to its active segment. */
  public Ip6Packet via(Srh srh) {
    Ip6Address active =
        srh.activeSegment()
            .orElseThrow(
                () ->
                    new IllegalArgumentException("a reduced SRH does not hold its first segment"));
    return withExtensions(List.of(srh)).withDestination(active);
  }

  public Ip6Packet withExtensions(List<? extends ExtensionHeader> chain) {
    return new Ip6Packet(
        trafficClass,
        flowLabel,
        hopLimit,
        source,
        destination,
        List.copyOf(chain),
        protocol,
        payload);
  }

  public Ip6Packet withSource(Ip6Address source) {
    return new Ip6Packet(
        trafficClass, flowLabel, hopLimit, source, destination, extensions, protocol, payload);
  }

  public Ip6Packet withDestination(Ip6Address destination) {
    return new Ip6Packet(
        trafficClass, flowLabel, hopLimit, source, destination, extensions, protocol, payload);
  }

  public Ip6Packet withTrafficClass(int trafficClass) {
    return new Ip6Packet(
        trafficClass, flowLabel, hopLimit, source, destination, extensions, protocol, payload);
  }

  public Ip6Packet withFlowLabel(int flowLabel) {
    return new Ip6Packet(
        trafficClass, flowLabel, hopLimit, source, destination, extensions, protocol, payload);
  }

  @Override
  public Ip6Packet withHopLimit(int hopLimit) {
    return new Ip6Packet(
        trafficClass, flowLabel, hopLimit, source, destination, extensions, protocol, payload);
  }

  @Override
  public Ip6Packet withPayload(Bytes payload) {
    return new Ip6Packet(
        trafficClass, flowLabel, hopLimit, source, destination, extensions, protocol, payload);
  }

  @Override
  public Bytes bytes() {
    Bytes.Builder out =
        new Bytes.Builder()
            .i32((6 << 28) | (fit(trafficClass, 8) << 20) | fit(flowLabel, 20))
            .u16(length() - HEADER_LENGTH)
            .u8(typeAt(0))
            .u8(hopLimit)
            .bytes(source.bytes())
            .bytes(destination.bytes());
    for (int i = 0; i < extensions.size(); i++) {
      out.bytes(extensions.get(i).bytes(typeAt(i + 1)));
    }
    return out.bytes(payload).build();
  }

  /** The address at which a routing header with segments left ends. */
  private static Optional<Ip6Address> lastAddress(ExtensionHeader header) {
    return ExtensionHeaderCases.match(
        header,
        srh -> srh.segmentsLeft() > 0 ? Optional.of(srh.segments().get(0)) : Optional.empty(),
        options -> Optional.empty(),
        ExtensionHeader.Routing::lastAddress,
        fragment -> Optional.empty(),
        authentication -> Optional.empty());
  }

  private int typeAt(int index) {
    return index < extensions.size() ? extensions.get(index).type() : protocol;
  }
}
