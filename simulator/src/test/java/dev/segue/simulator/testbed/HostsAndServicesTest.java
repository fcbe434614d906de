package dev.segue.simulator.testbed;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.describe.Describer;
import dev.segue.packets.wire.Arp;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.NeighbourMessage;
import dev.segue.packets.wire.Srh;
import dev.segue.packets.wire.Udp;
import dev.segue.simulator.Examples;
import dev.segue.simulator.testbed.internal.SimulatedService;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Hosts and services, with no switch. */
class HostsAndServicesTest {
  private static final Network BEHAVIORS = Examples.network("behaviors");
  private static final Network PROXIES = Examples.network("proxies");
  private static final Host H1 = BEHAVIORS.host("H1");
  private static final MacAddress GATEWAY = BEHAVIORS.mac(H1.port());
  private static final Ip6Address OWN = Ip6Address.parse("2001:db8:1::2");
  private static final Ip6Address FAR = Ip6Address.parse("2001:db8:2::2");
  private static final Udp UDP = new Udp(1, 9, Bytes.zeros(8));

  private final Wires wires = new Wires();
  private final List<Bytes> sent = new ArrayList<>();
  private final List<String> ports = new ArrayList<>();
  private final SimulatedHost h1 = new SimulatedHost(H1, BEHAVIORS, wires, sent::add);

  @AfterEach
  void close() {
    wires.close();
  }

  private static Bytes toH1(IpPacket packet) {
    return Ethernet.of(H1.mac(), GATEWAY, packet).bytes();
  }

  private SimulatedService service(Attachment attachment) {
    return new SimulatedService(
        attachment,
        PROXIES,
        (port, frame) -> {
          ports.add(port.toString());
          sent.add(frame);
        });
  }

  private static Attachment attachment(String service) {
    return PROXIES.service(service).attachments().findFirst().orElseThrow();
  }

  @Test
  void aHostAnswersArpAndSolicitationsForItsOwnAddressesOnly() {
    Ip4Address requester = Ip4Address.parse("10.0.1.1");
    for (String target : List.of("10.0.1.2", "10.0.1.3")) {
      Arp request = Arp.request(GATEWAY, requester, Ip4Address.parse(target));
      h1.receive(request.frame().bytes(), Purpose.NEIGHBOUR);
    }
    for (Ip6Address target : List.of(OWN, FAR)) {
      Ip6Packet packet =
          NeighbourMessage.solicitation(target, GATEWAY)
              .packet(Ip6Address.parse("fe80::1"), target.solicitedNode());
      h1.receive(toH1(packet), Purpose.NEIGHBOUR);
    }
    assertThat(sent).hasSize(2);
    assertThat(Arp.parse(Ethernet.parse(sent.get(0)).payload()))
        .isEqualTo(new Arp(Arp.REPLY, H1.mac(), Ip4Address.parse("10.0.1.2"), GATEWAY, requester));
    assertThat(NeighbourMessage.parse((Ip6Packet) Ethernet.parse(sent.get(1)).ip()))
        .isEqualTo(new NeighbourMessage(false, 0x60, OWN, Optional.of(H1.mac())));
  }

  @Test
  void aPathMtuOnlyEverShrinksAndNeverBelowTheMinimum() {
    Bytes quote = Ip6Packet.of(OWN, FAR, UDP).bytes();
    for (int mtu : new int[] {1400, 1450, 1000}) {
      Icmp tooBig = new Icmp(Icmp.V6.PACKET_TOO_BIG, 0, mtu, quote);
      h1.receive(toH1(Ip6Packet.of(FAR, OWN, tooBig)), Purpose.DATA);
    }
    h1.send(Message.to(FAR).withSize(1500));
    assertThat(wires.call(() -> Ethernet.parse(sent.get(0)).ip().length())).isEqualTo(1400);
    assertThat(h1.pathMtu(IpAddress.parse("2001:db8:2::3"))).isEqualTo(1500);
  }

  @Test
  void aHostReportsWhyItDropsAPacket() {
    List<String> reasons = new ArrayList<>();
    wires.listen(seen -> reasons.add(seen instanceof Observation.Dropped d ? d.reason() : "taken"));
    Bytes good = toH1(Ip6Packet.of(FAR, OWN, UDP));
    for (Bytes frame :
        List.of(
            good,
            good.withU8(good.length() - 1, 1),
            good.with(0, Bytes.fromHex("020000000099")),
            toH1(Ip6Packet.of(OWN, FAR, UDP)),
            good.limit(30))) {
      h1.receive(frame, Purpose.DATA);
    }
    assertThat(reasons)
        .containsExactly("taken", "bad-checksum", "not-for-host", "not-for-host", "malformed")
        .inOrder();
  }

  @Test
  void aHostExecutesItsOwnSidAsEnd() {
    Host probe = BEHAVIORS.host("Probe");
    Srh srh = Srh.ofPath(List.of(probe.sids().get("Probe-End"), FAR));
    Ip6Packet packet = Ip6Packet.of(OWN, FAR, UDP).via(srh).withHopLimit(9);
    new SimulatedHost(probe, BEHAVIORS, wires, sent::add)
        .receive(Ethernet.of(probe.mac(), GATEWAY, packet).bytes(), Purpose.DATA);
    assertThat(Ethernet.parse(sent.get(0)).ip())
        .isEqualTo(packet.via(srh.withSegmentsLeft(0)).withHopLimit(8));
  }

  @Test
  void aServiceReturnsAPacketUnchangedOnItsVlan() {
    Attachment meter = attachment("Meter");
    MacAddress forwarder = PROXIES.mac(meter.out());
    IpPacket packet = Ip6Packet.of(OWN, FAR, UDP);
    service(meter)
        .receive(meter.out(), Ethernet.of(meter.mac(), forwarder, packet).withVlan(10).bytes());
    assertThat(sent)
        .containsExactly(Ethernet.of(forwarder, meter.mac(), packet).withVlan(10).bytes());
  }

  @Test
  void aBridgeReturnsTheWholeFrameByItsOtherPort() {
    Attachment bridge = attachment("Bridge");
    Bytes frame = toH1(Ip6Packet.of(OWN, FAR, UDP));
    service(bridge).receive(bridge.out(), frame);
    assertThat(sent).containsExactly(frame);
    assertThat(ports).containsExactly("SFF1:7");
  }

  @Test
  void aProbeThatAHostSendsIsItsDataAndSoIsTheReply() {
    FrameClassifier classifier = new FrameClassifier(BEHAVIORS);
    Ip6Address west = BEHAVIORS.node("West").address();
    Ip6Address east = BEHAVIORS.node("East").address();
    Udp request = new Udp(50_000, 7784, Bytes.zeros(24));
    Udp reply = new Udp(7784, 50_000, Bytes.zeros(24));
    Ip6Packet probe = Ip6Packet.of(west, east, request);
    Icmp error = new Icmp(Icmp.V6.TIME_EXCEEDED, 0, 0, Ip6Packet.of(west, east, probe).bytes());
    for (IpPacket packet :
        List.of(probe, Ip6Packet.of(east, west, reply), Ip6Packet.of(east, west, error))) {
      assertThat(classifier.of(toH1(packet))).isEqualTo(Purpose.PROBE);
    }
    assertThat(classifier.of(toH1(Ip6Packet.of(OWN, east, request)))).isEqualTo(Purpose.DATA);
    assertThat(classifier.of(toH1(Ip6Packet.of(east, OWN, reply)))).isEqualTo(Purpose.DATA);
  }

  @Test
  void aSidInsideANextCsidPrefixIsNotTakenForAContainer() {
    Network network = Examples.network("compressed");
    Describer describer = new Notation(network).describer();
    Ip6Address last = network.sidsNamed("D-DT").get(0).address();
    Ip6Address container =
        network.compress(List.of(network.sidsNamed("B-Node").get(0).address(), last)).get(0);
    Ip6Packet sound = Ip6Packet.of(OWN, last, UDP);

    assertThat(describer.packet(sound.bytes())).doesNotContain("BAD");
    assertThat(describer.packet(sound.withDestination(container).bytes())).doesNotContain("BAD");
    assertThat(describer.packet(Ip6Packet.of(OWN, container, UDP).bytes()))
        .contains("BAD-CHECKSUM");
  }

  @Test
  void noFrameCrashesAHostOrServiceOrMakesItSendTwoFrames() {
    Host probe = BEHAVIORS.host("Probe");
    Attachment meter = attachment("Meter");
    SimulatedHost aware = new SimulatedHost(probe, BEHAVIORS, wires, sent::add);
    FrameClassifier classifier = new FrameClassifier(BEHAVIORS);
    Ip6Packet steered =
        Ip6Packet.of(OWN, FAR, UDP).via(Srh.ofPath(List.of(probe.sids().get("Probe-End"), FAR)));
    List<IpPacket> seeds =
        List.of(
            steered,
            Ip6Packet.of(FAR, OWN, new Icmp(Icmp.V6.PACKET_TOO_BIG, 0, 1300, steered.bytes())),
            Ip6Packet.of(FAR, OWN, Icmp.echo(Icmp.V6.ECHO_REQUEST, 1, 1, Bytes.zeros(4))),
            NeighbourMessage.solicitation(OWN, GATEWAY).packet(FAR, OWN));
    Random random = new Random(1);
    for (int i = 0; i < 5000; i++) {
      Bytes frame = Ethernet.of(MacAddress.BROADCAST, GATEWAY, seeds.get(i % seeds.size())).bytes();
      frame = frame.withU8(12 + random.nextInt(frame.length() - 12), random.nextInt(256));
      frame = random.nextInt(4) == 0 ? frame.limit(random.nextInt(frame.length())) : frame;
      sent.clear();
      h1.receive(frame, classifier.of(frame));
      aware.receive(frame, classifier.of(frame));
      assertThat(sent.size()).isAtMost(1);
      service(meter).receive(meter.out(), frame);
      assertThat(sent.size()).isAtMost(2);
    }
  }
}
