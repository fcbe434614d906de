package dev.segue.controller.icmp;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.icmp.IcmpRig.errorAbout;
import static dev.segue.controller.icmp.IcmpRig.ip6;
import static dev.segue.controller.icmp.IcmpRig.tunnel;
import static dev.segue.controller.icmp.IcmpRig.udp;

import dev.segue.controller.feature.FakeContext;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.wire.Arp;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Checksums;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Ip4Packet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.MalformedPacketException;
import dev.segue.packets.wire.Mpls;
import dev.segue.packets.wire.NeighbourMessage;
import dev.segue.packets.wire.Roce;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AnyPuntTest {
  private static final IpPacket IPV4 =
      ((Ip4Packet) udp("10.0.1.2", "10.0.2.2", 200))
          .withFragmentation(1, 0)
          .withOptions(Bytes.fromHex("94040000"));
  private static final Ip6Packet STEERED =
      tunnel("2001:db8:ff::1", IPV4, 0, "fc00:0:3::b6:0", "fc00:0:4::46");
  private static final List<Bytes> SEEDS =
      List.of(
          IcmpRig.frame(IPV4),
          IcmpRig.frame(STEERED),
          IcmpRig.frame(errorAbout(STEERED, 2, 0, 1400)),
          IcmpRig.frame(errorAbout(tunnel("fc00:0:3::b6:1", STEERED, 0, "fc00:0:4::1"), 4, 0, 90)),
          IcmpRig.frame(errorAbout(tunnel("2001:db8:ff::3", STEERED, 0, "fc00:0:4::1"), 3, 0, 0)),
          IcmpRig.frame(errorAbout(tunnel("2001:db8:ff::3", IPV4, 0, "fc00:0:4::a5"), 2, 0, 1300)),
          IcmpRig.frame(
              Ip6Packet.of(ip6("::2"), ip6("fc00:0:3::b6:1"), Roce.congestionNotification(1, 1))),
          IcmpRig.frame(
              NeighbourMessage.solicitation(ip6("2001:db8:1::1"), IcmpRig.PEER_MAC)
                  .packet(ip6("2001:db8:1::2"), ip6("2001:db8:1::1"))),
          Arp.request(IcmpRig.PEER_MAC, Ip4Address.parse("10.0.1.2"), Ip4Address.parse("10.0.1.1"))
              .frame()
              .bytes(),
          Ethernet.of(
                  IcmpRig.PEER_MAC,
                  IcmpRig.PEER_MAC,
                  EtherType.MPLS,
                  Mpls.of(List.of(16004, 24001), 1, IPV4.bytes()).bytes())
              .bytes());

  @ParameterizedTest
  @ValueSource(strings = {"PE", "T"})
  void mutatedPuntsAreHandledOrCountedAsMalformedAndEveryAnswerIsValid(String node) {
    IcmpRig rig = new IcmpRig(node, IcmpRig.network(112, "udp-ports: [4791]"));
    Random random = new Random(1);
    List<PuntReason> reasons = List.of(PuntReason.values());
    int answers = 0;
    for (int i = 0; i < 20_000; i++) {
      PuntReason reason = reasons.get(random.nextInt(reasons.size()));
      PacketInHeader header =
          new PacketInHeader(
              reason.value(),
              random.nextInt(16),
              random.nextInt(5),
              random.nextInt(2),
              random.nextInt(8) == 0 ? random.nextInt(120) : 14,
              random.nextInt(300),
              ip6("2001:db8:ff::1"));
      try {
        rig.punt(reason, header, mutate(SEEDS.get(random.nextInt(SEEDS.size())), random));
      } catch (MalformedPacketException expected) {
        assertThat(rig.sent).isEmpty();
      }
      for (FakeContext.Sent sent : rig.sent) {
        Ethernet frame = Ethernet.parse(sent.frame());
        if (sent.mode() == Injection.ORIGINATE && frame.carriesIp()) {
          assertThat(Checksums.isValid(frame.ip())).isTrue();
          assertThat(frame.ip().length()).isAtMost(1280);
          answers++;
        }
      }
      rig.sent.clear();
      rig.pause(Duration.ofMillis(10));
    }
    assertThat(answers).isGreaterThan(500);
  }

  private static Bytes mutate(Bytes seed, Random random) {
    Bytes frame = seed;
    for (int left = random.nextInt(4); left > 0; left--) {
      frame = frame.withU8(random.nextInt(Math.min(frame.length(), 220)), random.nextInt(256));
    }
    frame = random.nextInt(5) == 0 ? frame.limit(random.nextInt(frame.length())) : frame;
    try {
      // A wrong checksum would end most of them at the first check.
      return frame.limit(14).concat(Checksums.refresh(IpPacket.parseQuote(frame.skip(14))).bytes());
    } catch (MalformedPacketException e) {
      return frame;
    }
  }
}
