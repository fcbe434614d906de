package dev.segue.controller.service;

import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Service;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Checksums;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.Udp;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Stream;

/**
 * The packet that probes one attachment. It is of the kind that the service is sent, since a
 * firewall may forward one family and not the other.
 *
 * @param payload what the forwarder's proxies send the service
 * @param outMac the forwarder's address on the port towards the service
 * @param inMac its address on the port where packets return
 */
record ProbeForm(
    Attachment attachment, boolean ping, Payload payload, MacAddress outMac, MacAddress inMac) {
  private static final int SOURCE_PORT = 49152;
  private static final int HOP_LIMIT = 255;
  private static final long ONE_SECOND_IN_MICROS = 1_000_000;

  static ProbeForm of(Network network, Attachment attachment) {
    List<Payload> sent =
        network.node(attachment.node()).sids().stream()
            .flatMap(sid -> sid.behavior() instanceof Proxy proxy ? Stream.of(proxy) : Stream.of())
            .filter(proxy -> proxy.service().equals(attachment.service()))
            .map(proxy -> proxy.inner().orElse(Payload.IPV6))
            .toList();
    return new ProbeForm(
        attachment,
        network.service(attachment.service()).probe() == Service.Probe.PING,
        sent.isEmpty() ? Payload.IPV6 : sent.get(0),
        network.mac(attachment.out()),
        network.mac(attachment.in()));
  }

  /** The discriminator of a packet that may be the answer to a probe. */
  static OptionalInt discriminatorOf(IpPacket packet) {
    if (packet.isFragment() || !Checksums.isValid(packet)) {
      return OptionalInt.empty();
    }
    if (packet.protocol() == IpProtocol.UDP) {
      Udp udp = Udp.parse(packet.payload());
      return udp.destinationPort() == BfdControl.ECHO_PORT
          ? OptionalInt.of(BfdControl.parse(udp.payload()).yourDiscriminator())
          : OptionalInt.empty();
    }
    if (packet.protocol() != IpProtocol.ICMP && packet.protocol() != IpProtocol.ICMPV6) {
      return OptionalInt.empty();
    }
    Icmp icmp = Icmp.parse(packet.payload());
    int reply = packet.protocol() == IpProtocol.ICMP ? Icmp.V4.ECHO_REPLY : Icmp.V6.ECHO_REPLY;
    return icmp.type() == reply && icmp.body().length() == Integer.BYTES
        ? OptionalInt.of(icmp.body().i32(0))
        : OptionalInt.empty();
  }

  /**
   * Whether a packet with this probe's discriminator is a valid answer: of the right kind, and from
   * the right address or port.
   */
  boolean isAnswer(IpPacket packet, int port) {
    return ping
        ? packet.protocol() != IpProtocol.UDP && packet.source().equals(service())
        : packet.protocol() == IpProtocol.UDP && port == attachment.in().number();
  }

  Bytes frame(MacAddress serviceMac, int discriminator, long sequence) {
    IpPacket packet = ping ? ping(discriminator, sequence) : echo(discriminator);
    // A bridge passes on only what is addressed to the station behind it.
    MacAddress to = !ping && payload == Payload.ETHERNET ? inMac : serviceMac;
    Ethernet frame = Ethernet.of(to, outMac, packet.withHopLimit(HOP_LIMIT));
    return (attachment.vlan() == 0 ? frame : frame.withVlan(attachment.vlan())).bytes();
  }

  /** RFC 5881, 4: addressed to the sender, so that the service forwards it back. */
  private IpPacket echo(int discriminator) {
    BfdControl control =
        new BfdControl(
            0,
            BfdControl.State.UP,
            0,
            1,
            discriminator,
            discriminator,
            ONE_SECOND_IN_MICROS,
            ONE_SECOND_IN_MICROS,
            0);
    return IpPacket.of(
        forwarder(), forwarder(), new Udp(SOURCE_PORT, BfdControl.ECHO_PORT, control.bytes()));
  }

  private IpPacket ping(int discriminator, long sequence) {
    int type = payload == Payload.IPV4 ? Icmp.V4.ECHO_REQUEST : Icmp.V6.ECHO_REQUEST;
    Bytes data = Bytes.of(ByteBuffer.allocate(Integer.BYTES).putInt(discriminator).array());
    return IpPacket.of(
        forwarder(),
        service(),
        Icmp.echo(type, discriminator & 0xffff, (int) (sequence & 0xffff), data));
  }

  private IpAddress forwarder() {
    return payload == Payload.IPV4 ? attachment.forwarderIpv4() : attachment.forwarderIpv6();
  }

  private IpAddress service() {
    return (payload == Payload.IPV4 ? attachment.ipv4() : attachment.ipv6()).address();
  }
}
