package dev.segue.packets.wire;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import dev.segue.packets.address.MacAddress;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WireFormatTest {
  private static final Ip6Address A = Ip6Address.parse("2001:db8::a");
  private static final Ip6Address B = Ip6Address.parse("2001:db8::b");
  private static final Ip6Address SID = Ip6Address.parse("fc00::1");
  private static final Ip4Address A4 = Ip4Address.parse("192.0.2.1");
  private static final Ip4Address B4 = Ip4Address.parse("198.51.100.2");
  private static final MacAddress MAC = MacAddress.parse("02:00:00:00:00:01");
  private static final Bytes ABC = Bytes.fromHex("616263");
  private static final Udp UDP = new Udp(1000, 9, ABC);
  private static final Bytes BFD =
      Bytes.fromHex("23e20318 00000001 80000002 000186a0 ffffffff 00000000");

  @Test
  void buildsTheSameBytesAsScapy() {
    assertThat(IpPacket.of(A4, B4, UDP).bytes()).isEqualTo(ScapyPackets.UDP4);
    assertThat(Ip6Packet.of(A, B, UDP).via(Srh.ofPath(List.of(SID, B))).bytes())
        .isEqualTo(ScapyPackets.SRH);
    assertThat(IpPacket.of(A4, B4, Icmp.echo(Icmp.V4.ECHO_REQUEST, 7, 1, ABC)).bytes())
        .isEqualTo(ScapyPackets.ECHO4);
    assertThat(IpPacket.of(A, B, Icmp.echo(Icmp.V6.ECHO_REQUEST, 7, 1, ABC)).bytes())
        .isEqualTo(ScapyPackets.ECHO6);
    assertThat(Arp.request(MAC, A4, B4).frame().withVlan(5).bytes())
        .isEqualTo(ScapyPackets.TAGGED_ARP_FRAME);
    assertThat(NeighbourMessage.solicitation(B, MAC).packet(A, B.solicitedNode()).bytes())
        .isEqualTo(ScapyPackets.SOLICITATION);
    assertThat(NeighbourMessage.advertisement(0xe0, B, MAC).packet(B, A).bytes())
        .isEqualTo(ScapyPackets.ADVERTISEMENT);
  }

  @Test
  void parsingLosesNothingAndIgnoresEthernetPadding() {
    for (Bytes sample : ScapyPackets.IP_PACKETS) {
      IpPacket packet = IpPacket.parse(sample.concat(Bytes.zeros(9)));
      assertThat(packet.bytes()).isEqualTo(sample);
      assertThat(packet.length()).isEqualTo(IpPacket.statedLength(sample));
    }
  }

  @Test
  void checksumCoversTheFinalDestinationAndEveryByteOfTheMessage() {
    for (Bytes sample : ScapyPackets.IP_PACKETS) {
      assertThat(Checksums.isValid(IpPacket.parse(sample))).isTrue();
      int last = sample.length() - 1;
      IpPacket damaged = IpPacket.parse(sample.withU8(last, sample.u8(last) ^ 1));
      assertThat(Checksums.isValid(damaged)).isFalse();
      assertThat(Checksums.isValid(Checksums.refresh(damaged))).isTrue();
    }
  }

  @Test
  void everyTruncationIsMalformed() {
    for (Bytes sample : ScapyPackets.IP_PACKETS) {
      IntStream.range(0, sample.length())
          .forEach(length -> assertMalformed(() -> IpPacket.parse(sample.limit(length))));
    }
  }

  @Test
  void quoteMayEndInsideAnExtensionHeaderOrThePayload() {
    IpPacket inSrh = IpPacket.parseQuote(ScapyPackets.SRH.limit(50));
    assertThat(inSrh.protocol()).isEqualTo(IpProtocol.ROUTING);
    assertThat(inSrh.payload()).isEqualTo(ScapyPackets.SRH.slice(40, 50));
    IpPacket inUdp = IpPacket.parseQuote(ScapyPackets.SRH.limit(84));
    assertThat(inUdp.headerLength()).isEqualTo(80);
    assertThat(inUdp.payload()).isEqualTo(Bytes.fromHex("03e80009"));
  }

  @Test
  void udpMayOmitItsChecksumOnlyOverIpv4() {
    assertThat(Checksums.isValid(IpPacket.parse(ScapyPackets.UDP4.withU16(26, 0)))).isTrue();
    assertThat(Checksums.isValid(IpPacket.parse(ScapyPackets.SRH.withU16(86, 0)))).isFalse();
  }

  @Test
  void udpChecksumOfZeroIsSentAsAllOnes() {
    Bytes cancelling = new Udp(1, 2, Bytes.zeros(2)).bytes(A, B).slice(6, 8);
    assertThat(new Udp(1, 2, cancelling).bytes(A, B).u16(6)).isEqualTo(0xffff);
  }

  @Test
  void secondSrhNamesTheFinalDestinationOnlyWhileItHasSegmentsLeft() {
    Srh first = Srh.ofPath(List.of(SID, B));
    Srh second = Srh.ofPath(List.of(SID, A));
    Ip6Packet packet = Ip6Packet.of(A, SID, UDP);
    assertThat(packet.withExtensions(List.of(first, second)).finalDestination()).isEqualTo(A);
    assertThat(packet.withExtensions(List.of(first, second.withSegmentsLeft(0))).finalDestination())
        .isEqualTo(B);
    assertThat(packet.withExtensions(List.of(first.withSegmentsLeft(0))).finalDestination())
        .isEqualTo(SID);
  }

  @ParameterizedTest
  @CsvSource({
    "fc00:0:1:2::, fc00:0:2::",
    "fc00:0:1:2:3:e000::, fc00:0:3:e000::",
    "fc00:0:9:1::, fc00:0:9:1::"
  })
  void containerExpandsUntilItsSidIsNotCompressed(String container, String last) {
    List<NextCsid> known =
        List.of(
            new NextCsid(IpPrefix.parse("fc00:0:1::/48"), 32),
            new NextCsid(IpPrefix.parse("fc00:0:2::/48"), 32));
    assertThat(NextCsid.expand(Ip6Address.parse(container), known).toString()).isEqualTo(last);
  }

  @Test
  void reducedSrhLeavesOutTheFirstSegment() {
    Srh srh = Srh.reducedOfPath(List.of(SID, B));
    assertThat(srh.bytes(41))
        .isEqualTo(Bytes.fromHex("29020401 00000000").concat(Bytes.of(B.bytes())));
    assertThat(srh.activeSegment()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "aabbccddeeff, 8006aabbccddeeff",
    "aabbccddee, 8005aabbccddee00",
    "aa, 8001aa0403000000"
  })
  void tlvsArePaddedWithPad1OrPadN(String value, String padded) {
    List<Srh.Tlv> tlvs = List.of(new Srh.Tlv(128, Bytes.fromHex(value)));
    Srh srh = Srh.ofPath(List.of(B)).withTlvs(tlvs);
    assertThat(srh.tlvs().toHex()).isEqualTo(padded);
    assertThat(srh.parseTlvs()).isEqualTo(tlvs);
  }

  @Test
  void srhWhoseLastEntryDoesNotFitStaysAnOpaqueRoutingHeader() {
    Bytes bytes = ScapyPackets.SRH.withU8(44, 2);
    Ip6Packet packet = Ip6Packet.parse(bytes);
    assertThat(packet.srh()).isEmpty();
    assertThat(packet.protocol()).isEqualTo(IpProtocol.UDP);
    assertThat(packet.bytes()).isEqualTo(bytes);
  }

  @Test
  void laterFragmentIsNotSearchedForHeaders() {
    Ip6Packet packet = Ip6Packet.parse(ScapyPackets.CHAIN.withU16(74, 8));
    assertThat(packet.isLaterFragment()).isTrue();
    assertThat(packet.extensions()).hasSize(3);
    assertThat(packet.protocol()).isEqualTo(IpProtocol.DESTINATION_OPTIONS);
  }

  @Test
  void bottomOfStackIsSetOnTheLastLabelOnly() {
    Mpls mpls = Mpls.of(List.of(16001, 0xfffff), 64, ABC);
    assertThat(mpls.bytes()).isEqualTo(Bytes.fromHex("03e81040 fffff140 616263"));
    assertThat(Mpls.parse(mpls.bytes())).isEqualTo(mpls);
    assertMalformed(() -> Mpls.parse(mpls.bytes().limit(7)));
  }

  @Test
  void arpReplySwapsTheEnds() {
    MacAddress owner = new MacAddress(2);
    Ethernet reply =
        Arp.parse(Ethernet.parse(ScapyPackets.TAGGED_ARP_FRAME).payload()).reply(owner).frame();
    assertThat(reply.destination()).isEqualTo(MAC);
    assertThat(Arp.parse(reply.payload())).isEqualTo(new Arp(Arp.REPLY, owner, B4, MAC, A4));
  }

  @Test
  void tcpHeaderIsDecoded() {
    assertThat(Tcp.parse(ScapyPackets.TCP.skip(20)))
        .isEqualTo(new Tcp(1000, 80, 5, 6, 0x12, 100, Bytes.fromHex("020405b4"), Bytes.EMPTY));
  }

  @Test
  void neighbourDiscoveryMakesTheChecksOfRfc4861() {
    Ip6Packet good = Ip6Packet.parse(ScapyPackets.SOLICITATION);
    NeighbourMessage solicitation = NeighbourMessage.solicitation(B, MAC);
    assertThat(NeighbourMessage.parse(good)).isEqualTo(solicitation);
    for (IpPacket bad :
        List.of(
            good.withHopLimit(254),
            good.withSource(SID),
            Checksums.refresh(good.withPayload(good.payload().withU8(1, 1))),
            Checksums.refresh(good.withPayload(good.payload().withU8(25, 0))),
            solicitation.packet(Ip6Address.UNSPECIFIED, B.solicitedNode()),
            NeighbourMessage.solicitation(Ip6Address.ALL_NODES, MAC).packet(A, B),
            NeighbourMessage.advertisement(NeighbourMessage.SOLICITED, B, MAC)
                .packet(B, Ip6Address.ALL_NODES))) {
      assertMalformed(() -> NeighbourMessage.parse((Ip6Packet) bad));
    }
  }

  @Test
  void bfdFieldsSitWhereRfc5880PutsThem() {
    BfdControl control =
        new BfdControl(
            3,
            BfdControl.State.UP,
            BfdControl.POLL | BfdControl.DEMAND,
            3,
            1,
            0x80000002,
            100_000,
            0xffffffffL,
            0);
    assertThat(control.bytes()).isEqualTo(BFD);
    assertThat(BfdControl.parse(BFD)).isEqualTo(control);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0x03, version",
    "1, 0xc1, Multipoint",
    "1, 0xc4, Length",
    "2, 0, Detect Mult",
    "3, 23, Length",
    "3, 25, Length",
    "7, 0, My Discriminator"
  })
  void bfdPacketThatMustBeDiscardedIsMalformed(int offset, int value, String reason) {
    assertThat(assertMalformed(() -> BfdControl.parse(BFD.withU8(offset, value))))
        .hasMessageThat()
        .contains(reason);
  }

  @Test
  void icrcCoversTheAddressesButNotWhatRoutersChange() {
    Udp cnp = Roce.congestionNotification(1000, 0x1234);
    assertThat(Roce.withIcrc(IpPacket.of(A4, B4, cnp)).bytes()).isEqualTo(ScapyPackets.CNP4);
    assertThat(Roce.withIcrc(IpPacket.of(A, B, cnp)).bytes()).isEqualTo(ScapyPackets.CNP6);
    Ip6Packet packet = Ip6Packet.parse(ScapyPackets.CNP6);
    assertThat(Roce.hasValidIcrc(packet.withHopLimit(3).withTrafficClass(3).withFlowLabel(3)))
        .isTrue();
    assertThat(Roce.hasValidIcrc(packet.withSource(SID))).isFalse();
  }

  @Test
  void valueTooWideForItsFieldIsRefusedNotCut() {
    assertThrows(IllegalArgumentException.class, () -> new Udp(65536, 9, ABC).bytes(A, B));
    assertThrows(
        IllegalArgumentException.class, () -> Ip6Packet.of(A, B, 59, Bytes.zeros(65536)).bytes());
    assertThrows(IllegalArgumentException.class, () -> Mpls.of(List.of(1 << 20), 1, ABC).bytes());
  }

  private static MalformedPacketException assertMalformed(Executable parse) {
    return assertThrows(MalformedPacketException.class, parse);
  }
}
