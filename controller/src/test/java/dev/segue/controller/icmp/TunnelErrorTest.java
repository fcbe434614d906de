package dev.segue.controller.icmp;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.icmp.IcmpRig.errorAbout;
import static dev.segue.controller.icmp.IcmpRig.ip6;
import static dev.segue.controller.icmp.IcmpRig.tunnel;
import static dev.segue.controller.icmp.IcmpRig.udp;
import static dev.segue.mapping.bindings.PuntReason.TUNNEL_ERROR;

import dev.segue.mapping.bindings.DropReason;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TunnelErrorTest {
  private static final String PE = "2001:db8:ff::1";
  private static final String T = "2001:db8:ff::3";
  private static final String RELAY = "fc00:0:3::b6:0";
  private static final String DT = "fc00:0:4::46";
  private static final IpPacket IPV6 = udp("2001:db8:1::2", "2001:db8:2::2", 1400);
  private static final IpPacket IPV4 = udp("10.0.1.2", "10.0.2.2", 1400);

  private final IcmpRig headend = new IcmpRig("PE");

  @Test
  void packetTooBigReachesTheCustomerLessTheTunnelsHeaders() {
    headend.punt(TUNNEL_ERROR, errorAbout(tunnel(PE, IPV6, 0, RELAY, DT), 2, 0, 1370));
    assertThat(headend.icmpSent(0, PE, "2001:db8:1::2"))
        .isEqualTo(new Icmp(2, 0, 1290, IPV6.bytes().limit(1152)));

    headend.punt(TUNNEL_ERROR, errorAbout(tunnel(PE, IPV4, 0, RELAY, DT), 2, 0, 1280));
    assertThat(headend.icmpSent(0, "10.0.1.1", "10.0.1.2"))
        .isEqualTo(new Icmp(3, 4, 1200, IPV4.bytes().limit(548)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3, 4})
  void otherErrorsMeanThatTheDestinationIsUnreachableAsRfc2473Says(int type) {
    headend.punt(TUNNEL_ERROR, errorAbout(tunnel(PE, IPV6, 0, RELAY, DT), type, 0, 0));
    assertThat(headend.icmpSent(0, PE, "2001:db8:1::2"))
        .isEqualTo(new Icmp(1, 3, 0, IPV6.bytes().limit(1152)));

    headend.punt(TUNNEL_ERROR, errorAbout(tunnel(PE, IPV4, 0, RELAY, DT), type, 0, 0));
    assertThat(headend.icmpSent(0, "10.0.1.1", "10.0.1.2"))
        .isEqualTo(new Icmp(3, 1, 0, IPV4.bytes().limit(548)));
  }

  @Test
  void headersThatARelayLeftInTheQuoteCountTowardsTheMtu() {
    Ip6Packet nested = tunnel("fc00:0:3::b6:1", tunnel(PE, IPV4, 0, RELAY, DT), 0, "fc00:0:4::1");
    Icmp error = new Icmp(2, 0, 1450, nested.bytes().limit(1232));
    headend.punt(TUNNEL_ERROR, Ip6Packet.of(ip6(T), ip6(PE), error));
    assertThat(headend.icmpSent(0, "10.0.1.1", "10.0.1.2").word()).isEqualTo(1450 - 64 - 80);
  }

  @Test
  void ipv4SenderLearnsASizeThatFitsWhenTheBindingNodesOwnLinkIsTooNarrow() {
    IcmpRig binding = new IcmpRig("T");
    // A link of 1300 leaves 1236 for the headend's packet, of which its headers take 80.
    binding.drop(DropReason.TOO_BIG, 1236, tunnel(PE, IPV4, 1, RELAY, DT));
    headend.punt(TUNNEL_ERROR, binding.originated(0));
    assertThat(headend.icmpSent(0, "10.0.1.1", "10.0.1.2").word()).isEqualTo(1156);

    binding.drop(DropReason.TOO_BIG, 1236, tunnel(PE, IPV6, 1, RELAY, DT));
    headend.punt(TUNNEL_ERROR, binding.originated(0));
    assertThat(headend.icmpSent(0, PE, "2001:db8:1::2").word()).isEqualTo(1280);
  }

  @Test
  void serviceSidTellsVrfsWithTheSameAddressesApart() {
    IpPacket packet = udp("10.9.0.2", "10.8.0.2", 1400);
    headend.punt(
        TUNNEL_ERROR, errorAbout(tunnel(PE, packet, 1, RELAY, "fc00:0:4::2:46"), 2, 0, 1400));
    assertThat(headend.icmpSent(2, "10.9.0.1", "10.9.0.2").word()).isEqualTo(1320);

    headend.punt(TUNNEL_ERROR, errorAbout(tunnel(PE, packet, 1, RELAY, DT), 2, 0, 1400));
    assertThat(headend.sent).isEmpty();
  }

  @Test
  void errorsAboutOthersPacketsProbesAndErrorsGoNoFurther() {
    Ip6Packet foreign = tunnel(T, IPV6, 0, RELAY, DT);
    headend.punt(
        TUNNEL_ERROR, Ip6Packet.of(ip6(T), ip6(PE), new Icmp(2, 0, 1400, foreign.bytes())));
    IpPacket notSteered = udp("2001:db8:1::2", "2001:db8:77::2", 100);
    IpPacket own = udp(PE, "2001:db8:2::2", 100);
    IpPacket error = IPV6.withPayload(Bytes.EMPTY);
    error = IpPacket.of(error.source(), error.destination(), new Icmp(1, 0, 0, Bytes.zeros(48)));
    for (IpPacket inner : new IpPacket[] {notSteered, own, error}) {
      headend.punt(TUNNEL_ERROR, errorAbout(tunnel(PE, inner, 0, RELAY, DT), 1, 0, 0));
    }
    Ip6Packet sound = errorAbout(tunnel(PE, IPV6, 0, RELAY, DT), 2, 0, 1400);
    headend.punt(TUNNEL_ERROR, sound.withPayload(sound.payload().withU8(7, 0)));
    assertThat(headend.sent).isEmpty();
  }

  @Test
  void errorOnAStaticProxysDetourReachesTheHeadendAsIfItsOwnHeaderWereThere() {
    IcmpRig forwarder = new IcmpRig("T");
    Ip6Packet detour = Ip6Packet.of(ip6(T), ip6("fc00:0:4::a5"), IPV4);
    forwarder.punt(TUNNEL_ERROR, errorAbout(detour, 2, 0, 1400));
    headend.punt(TUNNEL_ERROR, forwarder.originated(0));
    assertThat(headend.icmpSent(0, "10.0.1.1", "10.0.1.2"))
        .isEqualTo(new Icmp(3, 4, 1360, IPV4.bytes().limit(548)));
  }
}
