package dev.segue.packets.describe;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.Mpls;
import dev.segue.packets.wire.NextCsid;
import dev.segue.packets.wire.Roce;
import dev.segue.packets.wire.ScapyPackets;
import dev.segue.packets.wire.Srh;
import dev.segue.packets.wire.Udp;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DescriberTest {
  private static final Ip6Address A = Ip6Address.parse("2001:db8::a");
  private static final Ip6Address B = Ip6Address.parse("2001:db8::b");
  private static final Map<String, String> NAMES =
      Map.of(
          "2001:db8::a",
          "A",
          "2001:db8::b",
          "B",
          "fc00::1",
          "S",
          "192.0.2.1",
          "H1",
          "198.51.100.2",
          "H2");
  private static final Describer NAMED =
      Describer.PLAIN.withAddressNames(
          address -> NAMES.getOrDefault(address.toString(), address.toString()));

  @Test
  void eachHeaderIsOneWord() {
    assertThat(ScapyPackets.IP_PACKETS.stream().map(NAMED::packet))
        .containsExactly(
            "IPv4(H1>H2) UDP(1000>9)",
            "IPv6(A>S) SRH(1;B,S) UDP(1000>9)",
            "IPv4(H1>H2) ICMP(echo-request;seq=1)",
            "IPv6(A>B) ICMPv6(echo-request;seq=1)",
            "IPv4(H1>H2) TCP(1000>80;SYN,ACK)",
            "IPv6(A>ff02::1:ff00:b) ICMPv6(solicitation;B)",
            "IPv6(B>A) ICMPv6(advertisement;B)",
            "IPv4(H1>H2) CNP",
            "IPv6(A>B) CNP",
            "IPv6(A>B) HopByHop Routing(type=0;1) Fragment(0) DestOptions UDP(1000>9)")
        .inOrder();
  }

  @Test
  void tunnelledFrameShowsItsAddresses() {
    assertThat(
            NAMED.packet(
                Ip6Packet.of(A, B, IpProtocol.ETHERNET, ScapyPackets.TAGGED_ARP_FRAME).bytes()))
        .isEqualTo(
            "IPv6(A>B) Ethernet(02:00:00:00:00:01>ff:ff:ff:ff:ff:ff) VLAN(5) ARP(request;H1>H2)");
  }

  @Test
  void labelsCanBeNamed() {
    Bytes stack = Mpls.of(List.of(1, 2), 9, ScapyPackets.UDP4).bytes();
    assertThat(
            NAMED
                .withLabelNames(label -> "L" + label)
                .frame(
                    Ethernet.of(MacAddress.ZERO, MacAddress.ZERO, EtherType.MPLS, stack).bytes()))
        .isEqualTo("MPLS(L1,L2) IPv4(H1>H2) UDP(1000>9)");
  }

  @Test
  void probeShowsItsPathSegmentFlagAndState() {
    BfdControl bfd = new BfdControl(0, BfdControl.State.UP, BfdControl.POLL, 3, 1, 2, 1, 1, 0);
    Ip6Packet probe =
        Ip6Packet.of(A, B, new Udp(50000, 7784, bfd.bytes()))
            .via(Srh.ofPath(List.of(B)).withFlags(1));
    assertThat(NAMED.packet(probe.bytes()))
        .isEqualTo("IPv6(A>B) SRH(0;B;flags=0x01) S-BFD(request;Up;poll)");
  }

  @Test
  void errorShowsWhatItQuotesEvenWhenTheQuoteIsCut() {
    Icmp tooBig = new Icmp(Icmp.V6.PACKET_TOO_BIG, 0, 1400, ScapyPackets.SRH.limit(44));
    assertThat(NAMED.packet(Ip6Packet.of(B, A, tooBig).bytes()))
        .isEqualTo("IPv6(B>A) ICMPv6(packet-too-big;mtu=1400;quotes=A>S)");
  }

  @Test
  void faultsAreWordsThatStartWithBad() {
    assertThat(NAMED.packet(ScapyPackets.UDP4.withU8(8, 1).withU8(30, 0)))
        .isEqualTo("IPv4(H1>H2) BAD-IP-CHECKSUM UDP(1000>9) BAD-CHECKSUM");
    assertThat(NAMED.packet(ScapyPackets.SRH.limit(85)))
        .isEqualTo(
            "IPv6(A>S) SRH(1;B,S) BAD(the IPv6 packet is cut short: it needs 91 bytes and has 85)");
  }

  @Test
  void checksumBehindAContainerNeedsTheKnownCsids() {
    Bytes packet =
        Ip6Packet.of(A, Ip6Address.parse("fc00:0:2::"), new Udp(1, 2, Bytes.EMPTY))
            .withDestination(Ip6Address.parse("fc00:0:1:2::"))
            .bytes();
    assertThat(NAMED.packet(packet)).endsWith("BAD-CHECKSUM");
    assertThat(
            NAMED
                .withCsids(List.of(new NextCsid(IpPrefix.parse("fc00:0:1::/48"), 32)))
                .packet(packet))
        .endsWith("UDP(1>2)");
  }

  @Test
  void endlessNestingIsCutOff() {
    Ip6Packet packet = Ip6Packet.parse(ScapyPackets.ECHO6);
    for (int i = 0; i < 1000; i++) {
      packet = Ip6Packet.of(A, B, packet);
    }
    assertThat(NAMED.packet(packet.bytes())).isEqualTo("IPv6(A>B) ".repeat(32) + "...");
  }

  @Test
  void aCongestionNotificationNeedsNoUdpChecksum() {
    IpPacket valid =
        Roce.withIcrc(
            Ip6Packet.of(
                Ip6Address.parse("2001:db8::1"),
                Ip6Address.parse("2001:db8::2"),
                Roce.congestionNotification(49152, 1)));
    IpPacket unchecked = valid.withPayload(valid.payload().withU16(6, 0));
    assertThat(Describer.PLAIN.packet(unchecked.bytes())).endsWith(" CNP");
  }
}
