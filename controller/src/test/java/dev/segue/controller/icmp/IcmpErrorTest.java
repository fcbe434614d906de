package dev.segue.controller.icmp;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.icmp.IcmpRig.frame;
import static dev.segue.controller.icmp.IcmpRig.ip6;
import static dev.segue.controller.icmp.IcmpRig.tunnel;
import static dev.segue.controller.icmp.IcmpRig.udp;

import dev.segue.controller.feature.FakeContext;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip4Packet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Mpls;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IcmpErrorTest {
  private static final String NODE = "2001:db8:ff::1";
  private static final String CE6 = "2001:db8:1::2";
  private static final String FAR6 = "2001:db8:2::2";

  private final IcmpRig rig = new IcmpRig("PE");

  @ParameterizedTest
  @CsvSource({
    "HOP_LIMIT, 0, 3, 0, 0",
    "NO_ROUTE, 0, 1, 0, 0",
    "TOO_BIG, 1400, 2, 0, 1400",
    "TOO_BIG, 1200, 2, 0, 1280",
    "BAD_SRH, 43, 4, 0, 43",
    "ROUTING_TYPE, 42, 4, 0, 42",
    "UNKNOWN_OPTION, 42, 4, 2, 42",
    "UPPER_LAYER, 40, 4, 4, 40",
    "HEADER_TOO_BIG, 40, 4, 6, 40",
    "TOO_MANY_HEADERS, 64, 4, 8, 64"
  })
  void ipv6DropsGetTheirErrorInAtMost1280Bytes(
      DropReason cause, int value, int type, int code, int word) {
    IpPacket packet = udp(CE6, FAR6, 1500);
    rig.drop(cause, value, packet);
    assertThat(rig.icmpSent(0, NODE, CE6))
        .isEqualTo(new Icmp(type, code, word, packet.bytes().limit(1232)));
  }

  @ParameterizedTest
  @CsvSource({"HOP_LIMIT, 0, 11, 0", "NO_ROUTE, 0, 3, 0", "TOO_BIG, 1200, 3, 4"})
  void ipv4DropsGetTheIcmpv4EquivalentInAtMost576Bytes(
      DropReason cause, int value, int type, int code) {
    IpPacket packet = udp("10.0.1.2", "10.0.2.2", 1500);
    rig.drop(cause, value, packet);
    assertThat(rig.icmpSent(0, "10.0.1.1", "10.0.1.2"))
        .isEqualTo(new Icmp(type, code, value, packet.bytes().limit(548)));
  }

  @Test
  void timeExceededHasTheBytesOfRfc792WithoutTheFramesPadding() {
    String packet = "4500001c 00010000 0111a2cd 0a000102 0a000202 9c400009 00080000";
    Bytes frame = Bytes.fromHex("020000000001 020000000099 0800" + packet).concat(Bytes.zeros(18));
    rig.drop(DropReason.HOP_LIMIT, 1, 0, 14, 0, frame);
    assertThat(rig.originated(0).bytes())
        .isEqualTo(
            Bytes.fromHex(
                "45c00038 00004000 40012403 0a000101 0a000102 0b0058ae 00000000" + packet));
  }

  @Test
  void errorInAVrfComesFromThatVrfsGateway() {
    rig.drop(DropReason.NO_ROUTE, 2, 1, 14, 0, frame(udp("2001:db8:9::2", FAR6, 100)));
    assertThat(rig.icmpSent(1, "2001:db8:9::1", "2001:db8:9::2").type()).isEqualTo(1);
  }

  @Test
  void nodeWithoutAnIpv4AddressUsesTheDummyOne() {
    IcmpRig transit = new IcmpRig("T");
    transit.drop(DropReason.HOP_LIMIT, 0, udp("10.0.1.2", "10.0.2.2", 100));
    assertThat(transit.icmpSent(0, "192.0.0.8", "10.0.1.2").type()).isEqualTo(11);
  }

  @Test
  void errorsAreNeverSentAboutErrorsGroupsOrLaterFragments() {
    Ip4Packet ipv4 = (Ip4Packet) udp("10.0.1.2", "10.0.2.2", 100);
    List<IpPacket> packets =
        List.of(
            Ip6Packet.of(ip6(CE6), ip6(FAR6), new Icmp(1, 0, 0, Bytes.zeros(48))),
            Ip6Packet.of(ip6(CE6), ip6(FAR6), new Icmp(137, 0, 0, Bytes.zeros(48))),
            IpPacket.of(ipv4.source(), ipv4.destination(), new Icmp(3, 1, 0, Bytes.zeros(28))),
            ipv4.withFragmentation(1, 100),
            udp("::", FAR6, 100),
            udp("ff02::1", FAR6, 100),
            udp(CE6, "ff0e::1", 100),
            udp("10.0.1.255", "10.0.2.2", 100),
            udp("10.0.2.2", "10.0.1.255", 100),
            udp("240.0.0.1", "10.0.2.2", 100));
    packets.forEach(packet -> rig.drop(DropReason.HOP_LIMIT, 0, packet));
    Bytes broadcast = Ethernet.of(MacAddress.BROADCAST, IcmpRig.PEER_MAC, ipv4).bytes();
    rig.drop(DropReason.HOP_LIMIT, 1, 0, 14, 0, broadcast);
    assertThat(rig.sent).isEmpty();
  }

  @Test
  void errorsAreLimitedToTheBurstAndThenToTheRate() {
    Runnable flood =
        () -> {
          for (int i = 0; i < 150; i++) {
            rig.drop(DropReason.NO_ROUTE, 0, udp(CE6, FAR6, 100));
          }
        };
    flood.run();
    assertThat(rig.sent).hasSize(100);
    rig.advance(Duration.ofMillis(100));
    flood.run();
    assertThat(rig.sent).hasSize(120);
    assertThat(FakeContext.rows(rig.icmp, IcmpStatus.class))
        .containsExactly(new IcmpStatus("PE", 120, 0, 180, 0, 0));
  }

  @Test
  void ipv4WithoutDontFragmentIsSplitAndKeepsOnlyCopiedOptionsInLaterFragments() {
    Bytes options = Bytes.fromHex("07070400000000 94040000 00");
    Ip4Packet packet =
        ((Ip4Packet) udp("10.0.1.2", "10.0.2.2", 1420))
            .withOptions(options)
            .withFragmentation(7, 0);
    rig.drop(DropReason.TOO_BIG, 1001, packet);
    assertThat(rig.sent.stream().map(FakeContext.Sent::mode).distinct())
        .containsExactly(Injection.RESUME);
    assertThat(rig.sent.stream().map(each -> Ethernet.parse(each.frame()).ip()))
        .containsExactly(
            packet.withPayload(packet.payload().limit(968)).withFragmentation(7, 0x2000),
            packet
                .withOptions(Bytes.fromHex("94040000"))
                .withPayload(packet.payload().skip(968))
                .withFragmentation(7, 121))
        .inOrder();
  }

  @Test
  void fragmentsOfADecapsulatedPacketGoBackInsideItsTunnel() {
    Ip4Packet inner = ((Ip4Packet) udp("10.0.2.2", "10.9.0.2", 1400)).withFragmentation(7, 0);
    Ip6Packet outer = tunnel("2001:db8:ff::4", inner, 0, "fc00:0:1::46");
    rig.drop(DropReason.TOO_BIG, 9, 1, 14 + 64, 1300, frame(outer));
    assertThat(rig.sent.stream().map(FakeContext.Sent::vrf)).containsExactly(0, 0);
    assertThat(rig.sent.stream().map(each -> Ethernet.parse(each.frame()).ip().length()))
        .containsExactly(64 + 1300, 64 + 120);
  }

  @Test
  void serviceReturnIsNeverResumedAroundTheRestOfItsChain() {
    IcmpRig forwarder = new IcmpRig("T");
    Ip4Packet packet = ((Ip4Packet) udp("10.0.1.2", "10.0.2.2", 1500)).withFragmentation(7, 0);
    forwarder.drop(DropReason.TOO_BIG, 4, 0, 14, 1400, frame(packet));
    assertThat(forwarder.icmpSent(0, "192.0.0.8", "10.0.1.2").word()).isEqualTo(1400);
  }

  @Test
  void expiredLabelIsReportedWithItsStackAsRfc4950Says() {
    IpPacket packet = udp("10.0.1.2", "10.0.2.2", 60);
    rig.drop(DropReason.HOP_LIMIT, 9, 0, 14, 0, labelled(packet, 16004));
    Bytes extension = Bytes.fromHex("2000 9a0d 0008 0101 03e84101");
    assertThat(rig.icmpSent(0, "10.0.1.1", "10.0.1.2"))
        .isEqualTo(
            new Icmp(11, 0, 32 << 16, packet.bytes().concat(Bytes.zeros(68)).concat(extension)));
  }

  @Test
  void errorUnderAVpnLabelGoesOnAlongThePath() {
    rig.drop(DropReason.TOO_BIG, 9, 0, 14, 1400, labelled(udp(CE6, FAR6, 1450), 16004, 24001));
    Mpls sent = Mpls.parse(Ethernet.parse(rig.sent.remove().frame()).payload());
    assertThat(sent.stack())
        .containsExactly(new Mpls.Entry(16004, 0, 255), new Mpls.Entry(24001, 0, 255))
        .inOrder();
    assertThat(Icmp.parse(IpPacket.parse(sent.payload()).payload()).word()).isEqualTo(1392);
  }

  @ParameterizedTest
  @CsvSource({
    "10.0.1.2, 10.0.1.1, 8, 0",
    "2001:db8:1::2, 2001:db8:1::1, 128, 129",
    "2001:db8:2::2, 2001:db8:ff::1, 128, 129"
  })
  void pingIsAnsweredFromTheAddressThatWasAsked(String from, String to, int request, int reply) {
    Bytes data = Bytes.fromHex("c0ffee");
    IpPacket ping =
        IpPacket.of(IpAddress.parse(from), IpAddress.parse(to), Icmp.echo(request, 5, 6, data));
    rig.punt(PuntReason.LOCAL, ping);
    assertThat(rig.icmpSent(0, to, from)).isEqualTo(Icmp.echo(reply, 5, 6, data));

    rig.punt(PuntReason.LOCAL, ping.withPayload(ping.payload().withU8(8, 0)));
    assertThat(rig.sent).isEmpty();
  }

  @Test
  void linkLocalPingIsAnsweredOnItsPort() {
    rig.punt(
        PuntReason.LOCAL,
        Ip6Packet.of(ip6("fe80::2"), ip6("fe80::1"), Icmp.echo(128, 1, 1, Bytes.EMPTY)));
    FakeContext.Sent sent = rig.sent.remove();
    assertThat(List.of(sent.mode(), sent.port())).containsExactly(Injection.EMIT, 1);
    assertThat(Ethernet.parse(sent.frame()).destination()).isEqualTo(IcmpRig.PEER_MAC);
  }

  @Test
  void tracerouteEndsAtTheNodeWithPortUnreachable() {
    IpPacket ipv6 = udp(CE6, "2001:db8:1::1", 80);
    rig.punt(PuntReason.LOCAL, ipv6);
    assertThat(rig.icmpSent(0, "2001:db8:1::1", CE6)).isEqualTo(new Icmp(1, 4, 0, ipv6.bytes()));
    IpPacket ipv4 = udp("10.0.2.2", "10.0.1.1", 60);
    rig.punt(PuntReason.LOCAL, ipv4);
    assertThat(rig.icmpSent(0, "10.0.1.1", "10.0.2.2")).isEqualTo(new Icmp(3, 3, 0, ipv4.bytes()));
  }

  @Test
  void otherProtocolsAreReportedAsUnknown() {
    IpPacket ipv6 = Ip6Packet.of(ip6(CE6), ip6(NODE), 253, Bytes.zeros(8));
    rig.punt(PuntReason.LOCAL, ipv6);
    assertThat(rig.icmpSent(0, NODE, CE6)).isEqualTo(new Icmp(4, 1, 6, ipv6.bytes()));
    IpPacket ipv4 =
        Ip4Packet.of(Ip4Address.parse("10.0.1.2"), Ip4Address.parse("10.0.1.1"), 253, Bytes.EMPTY);
    rig.punt(PuntReason.LOCAL, ipv4);
    assertThat(rig.icmpSent(0, "10.0.1.1", "10.0.1.2")).isEqualTo(new Icmp(3, 2, 0, ipv4.bytes()));
  }

  private static Bytes labelled(IpPacket packet, Integer... labels) {
    Bytes stack = Mpls.of(List.of(labels), 1, packet.bytes()).bytes();
    return Ethernet.of(IcmpRig.PEER_MAC, IcmpRig.PEER_MAC, EtherType.MPLS, stack).bytes();
  }
}
