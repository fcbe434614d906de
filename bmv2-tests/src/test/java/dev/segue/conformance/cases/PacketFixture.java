package dev.segue.conformance.cases;

import static dev.segue.conformance.cases.SwitchFixture.FAR4;
import static dev.segue.conformance.cases.SwitchFixture.FAR6;
import static dev.segue.conformance.cases.SwitchFixture.HEAD;
import static dev.segue.conformance.cases.SwitchFixture.NEAR4;
import static dev.segue.conformance.cases.SwitchFixture.NEAR6;
import static dev.segue.conformance.cases.SwitchFixture.NEXT;
import static dev.segue.conformance.cases.SwitchFixture.NODE;
import static dev.segue.conformance.cases.SwitchFixture.list;
import static dev.segue.conformance.cases.SwitchFixture.ownMac;
import static dev.segue.conformance.cases.SwitchFixture.peerMac;

import com.google.common.hash.Hashing;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.ExtensionHeader;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip4Packet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.Mpls;
import dev.segue.packets.wire.Srh;
import dev.segue.packets.wire.Transport;
import dev.segue.packets.wire.Udp;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;

/** Packets in the notation of the RFCs' figures. Nothing here comes from either pipeline. */
final class PacketFixture {
  static final Udp DATA = new Udp(40000, 9, Bytes.fromHex("5365677565"));

  /** From the near host to the far one, and back. */
  static final Ip4Packet OUT4 = Ip4Packet.of(NEAR4, FAR4, DATA);

  static final Ip6Packet OUT6 = Ip6Packet.of(NEAR6, FAR6, DATA);
  static final Ip4Packet BACK4 = Ip4Packet.of(FAR4, NEAR4, DATA);
  static final Ip6Packet BACK6 = Ip6Packet.of(FAR6, NEAR6, DATA);

  /** A customer's frame, which is carried whole. */
  static final Ethernet FRAME = carried(OUT4);

  static final Icmp PING = Icmp.echo(Icmp.V6.ECHO_REQUEST, 1, 1, Bytes.EMPTY);

  /** Each holds one PadN option. */
  static final ExtensionHeader HOP_BY_HOP =
      new ExtensionHeader.Options(IpProtocol.HOP_BY_HOP, Bytes.fromHex("0104 00000000"));

  static final ExtensionHeader OPTIONS = option(0x01);

  private PacketFixture() {}

  static Ethernet carried(IpPacket packet) {
    return Ethernet.of(
        MacAddress.parse("02:cc:00:00:00:02"), MacAddress.parse("02:cc:00:00:00:01"), packet);
  }

  /** A Destination Options header with one option. */
  static ExtensionHeader option(int type) {
    return new ExtensionHeader.Options(
        IpProtocol.DESTINATION_OPTIONS, Bytes.fromHex("0004 00000000").withU8(0, type));
  }

  /** {@code SRH(left; List[0], List[1], ...)}. */
  static Srh srh(int left, Ip6Address... list) {
    return new Srh(left, 0, 0, List.of(list), Bytes.EMPTY);
  }

  /** {@code count} distinct SIDs to the east, in SRH order. */
  static Ip6Address[] eastward(int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> NEXT.withBits(96, 16, count - i))
        .toArray(Ip6Address[]::new);
  }

  /** A packet from the headend to the west, as it arrives. */
  static Ip6Packet to(Ip6Address destination, IpPacket inner, ExtensionHeader... chain) {
    return Ip6Packet.of(HEAD, destination, inner).withExtensions(List.of(chain));
  }

  static Ip6Packet to(Ip6Address destination, Ethernet inner, ExtensionHeader... chain) {
    return Ip6Packet.of(HEAD, destination, IpProtocol.ETHERNET, inner.bytes())
        .withExtensions(List.of(chain));
  }

  static Ip6Packet to(Ip6Address destination, Transport message, ExtensionHeader... chain) {
    return Ip6Packet.of(HEAD, destination, message).withExtensions(List.of(chain));
  }

  /** The packet one hop later, with a new destination and extension headers. */
  static Ip6Packet onward(Ip6Packet packet, Ip6Address destination, ExtensionHeader... chain) {
    return packet
        .withHopLimit(packet.hopLimit() - 1)
        .withDestination(destination)
        .withExtensions(List.of(chain));
  }

  static IpPacket hop(IpPacket packet) {
    return packet.withHopLimit(packet.hopLimit() - 1);
  }

  /** This node's tunnel around {@code inner}, labelled for the packet that {@code arrived}. */
  static Ip6Packet tunnel(
      IpPacket arrived, Ip6Address destination, IpPacket inner, ExtensionHeader... chain) {
    return to(destination, inner, chain)
        .withSource(NODE)
        .withTrafficClass(inner.trafficClass())
        .withFlowLabel(flowLabel(arrived));
  }

  /** H.Encaps (RFC 8986, 5.1), whose S05 decrements the inner packet's hop limit. */
  static Ip6Packet encapsulated(
      IpPacket arrived, Ip6Address destination, ExtensionHeader... chain) {
    return tunnel(arrived, destination, hop(arrived), chain);
  }

  static int flowLabel(IpPacket packet) {
    return Math.max(1, flowHash(packet) & 0xfffff);
  }

  /** As docs/pipeline.md defines it. */
  static int flowHash(IpPacket packet) {
    ByteBuffer input =
        ByteBuffer.allocate(40).put(packet.source().bytes()).put(packet.destination().bytes());
    boolean ports = packet.protocol() == IpProtocol.UDP && !packet.isFragment();
    if (packet instanceof Ip6Packet ip6) {
      input.put((byte) (ip6.flowLabel() >> 16)).putShort((short) ip6.flowLabel());
      ports &= ip6.extensions().isEmpty();
    } else {
      input.put((byte) packet.protocol());
    }
    input.putInt(ports ? packet.payload().i32(0) : 0);
    return Hashing.crc32().hashBytes(input.array(), 0, input.position()).asInt() * 0x9e3779b1;
  }

  /** A datagram of exactly {@code length} bytes between the addresses of {@code like}. */
  static IpPacket sized(IpPacket like, int length) {
    return IpPacket.of(
        like.source(),
        like.destination(),
        new Udp(40000, 9, Bytes.zeros(length - like.headerLength() - Udp.HEADER_LENGTH)));
  }

  static IpPacket flow(int sourcePort) {
    return IpPacket.of(NEAR4, FAR4, new Udp(sourcePort, 9, Bytes.EMPTY));
  }

  static Mpls labelled(int ttl, IpPacket inner, Integer... labels) {
    return Mpls.of(List.of(labels), ttl, inner.bytes());
  }

  static Ethernet arriving(int port, int etherType, Bytes payload) {
    return Ethernet.of(ownMac(port), peerMac(port), etherType, payload);
  }

  static Ethernet arriving(int port, IpPacket packet) {
    return arriving(port, packet.etherType(), packet.bytes());
  }

  static Ethernet leaving(int port, int etherType, Bytes payload) {
    return Ethernet.of(peerMac(port), ownMac(port), etherType, payload);
  }
}
