package dev.segue.controller.neighbours;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.icmp.IcmpRig.PEER_MAC;
import static dev.segue.controller.icmp.IcmpRig.ip6;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.segue.controller.feature.FakeContext;
import dev.segue.controller.icmp.IcmpRig;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Port;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Arp;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.MalformedPacketException;
import dev.segue.packets.wire.NeighbourMessage;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class NeighbourTest {
  private static final Port PORT = new Port("PE", 1);
  private static final MacAddress OTHER_MAC = MacAddress.parse("02:00:00:00:00:77");
  private static final Ip6Address GATEWAY = ip6("2001:db8:1::1");
  private static final Ip6Address HOST = ip6("2001:db8:1::2");

  private final IcmpRig rig = new IcmpRig("PE");
  private final MacAddress own = rig.network.mac(PORT);

  private void arp(int port, MacAddress mac, String sender, String target) {
    Arp request = Arp.request(mac, Ip4Address.parse(sender), Ip4Address.parse(target));
    rig.punt(PuntReason.NEIGHBOUR, port, 0, request.frame().bytes());
  }

  @Test
  void gatewayAnswersArpWithTheBytesOfRfc826() {
    arp(1, PEER_MAC, "10.0.1.2", "10.0.1.1");
    String mac = Bytes.of(own.bytes()).toHex();
    assertThat(rig.sent.remove().frame())
        .isEqualTo(
            Bytes.fromHex(
                "020000000099 %s 0806 0001 0800 0604 0002 %s 0a000101 020000000099 0a000102"
                    .formatted(mac, mac)));
  }

  @Test
  void onlyThePortsOwnGatewayIsAnswered() {
    arp(1, PEER_MAC, "10.0.1.2", "10.0.1.3");
    arp(1, PEER_MAC, "10.0.1.2", "10.9.0.1");
    arp(9, PEER_MAC, "10.0.1.2", "10.0.1.1");
    assertThat(rig.sent).isEmpty();
  }

  @Test
  void solicitationIsAnsweredAsARouterAndTeachesTheHostsAddress() {
    rig.punt(
        PuntReason.NEIGHBOUR,
        NeighbourMessage.solicitation(GATEWAY, PEER_MAC).packet(HOST, GATEWAY.solicitedNode()));
    assertThat(Ethernet.parse(rig.sent.remove().frame()))
        .isEqualTo(
            Ethernet.of(
                PEER_MAC,
                own,
                NeighbourMessage.advertisement(0xe0, GATEWAY, own).packet(GATEWAY, HOST)));
    assertThat(rig.state.neighbour(PORT, 0)).hasValue(PEER_MAC);
  }

  @Test
  void duplicateAddressProbeIsAnsweredToAllNodes() {
    rig.punt(
        PuntReason.NEIGHBOUR,
        new NeighbourMessage(true, 0, GATEWAY, Optional.empty())
            .packet(Ip6Address.UNSPECIFIED, GATEWAY.solicitedNode()));
    assertThat(Ethernet.parse(rig.sent.remove().frame()).ip())
        .isEqualTo(
            NeighbourMessage.advertisement(0xa0, GATEWAY, own).packet(GATEWAY, ip6("ff02::1")));
  }

  @Test
  void solicitationThatCrossedARouterIsRefused() {
    Ip6Packet routed =
        NeighbourMessage.solicitation(GATEWAY, PEER_MAC).packet(HOST, GATEWAY).withHopLimit(254);
    assertThrows(MalformedPacketException.class, () -> rig.punt(PuntReason.NEIGHBOUR, routed));
    assertThat(rig.state.neighbour(PORT, 0)).isEmpty();
  }

  @Test
  void nothingIsLearnedFromAnotherAddressOrOverTheFile() {
    arp(1, PEER_MAC, "10.0.1.7", "10.0.1.1");
    arp(1, MacAddress.BROADCAST, "10.0.1.2", "10.0.1.1");
    arp(3, PEER_MAC, "10.9.0.2", "10.9.0.1");
    assertThat(rig.state.neighbour(PORT, 0)).isEmpty();
    assertThat(rig.state.neighbour(new Port("PE", 3), 0)).isEmpty();
  }

  @Test
  void addressChangesAtMostOnceASecond() {
    arp(1, PEER_MAC, "10.0.1.2", "10.0.1.1");
    arp(1, OTHER_MAC, "10.0.1.2", "10.0.1.1");
    assertThat(rig.state.neighbour(PORT, 0)).hasValue(PEER_MAC);
    rig.advance(Duration.ofSeconds(1));
    arp(1, OTHER_MAC, "10.0.1.2", "10.0.1.1");
    assertThat(FakeContext.rows(rig.neighbours, NeighbourStatus.class))
        .contains(new NeighbourStatus("PE", 1, 0, "CE", OTHER_MAC, NeighbourStatus.Origin.LEARNED));
  }

  @Test
  void silentHostIsAskedEverLessOften() {
    rig.neighbours.programmed();
    rig.advance(Duration.ofSeconds(70));
    assertThat(
            rig.sent.stream()
                .filter(each -> each.port() == 1)
                .map(each -> Duration.ofNanos(each.time()).toSeconds())
                .distinct())
        .containsExactly(0L, 1L, 3L, 7L, 15L, 31L, 61L);
    assertThat(rig.sent.stream().filter(each -> each.port() == 3)).isEmpty();
  }

  @Test
  void serviceIsAnsweredAndLearnedToo() {
    IcmpRig forwarder = new IcmpRig("T");
    Attachment at = forwarder.network.service("SF").attachmentsAt("T").get(0);
    Arp request = Arp.request(PEER_MAC, (Ip4Address) at.ipv4().address(), at.forwarderIpv4());
    forwarder.punt(PuntReason.NEIGHBOUR, 4, 0, request.frame().bytes());
    assertThat(forwarder.sent.remove().frame())
        .isEqualTo(request.reply(forwarder.network.mac(at.out())).frame().bytes());
    assertThat(forwarder.state.neighbour(at.out(), 0)).hasValue(PEER_MAC);
  }
}
