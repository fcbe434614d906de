package dev.segue.controller.bfd;

import static com.google.common.truth.Truth.assertThat;

import com.google.common.collect.Iterables;
import dev.segue.controller.policy.PolicyStatus;
import dev.segue.controller.probing.ProbingRig;
import dev.segue.controller.probing.TwoPaths;
import dev.segue.mapping.model.Port;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Mpls;
import dev.segue.packets.wire.Srh;
import dev.segue.packets.wire.Udp;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Router R, behind D:3, probes D's reflector. */
class SbfdReflectorTest {
  private static final Ip6Address R = Ip6Address.parse("2001:db8:2::2");
  private static final Ip6Address D = Ip6Address.parse("2001:db8:ff::d");

  /** Down with D and P, multiplier 3, discriminators 0x0a0b0c0d and 13, one second. */
  private static final Bytes REQUEST =
      Bytes.fromHex("20 62 03 18 0a0b0c0d 0000000d 000f4240 00000000 00000000");

  /** Up with F, the discriminators swapped, and a Required Min RX of 20 ms. */
  private static final Bytes REPLY =
      Bytes.fromHex("20 d0 03 18 0000000d 0a0b0c0d 000f4240 00004e20 00000000");

  private static ProbingRig rig(String reflector) {
    return new ProbingRig(
        TwoPaths.oneList(
            "required-min-rx: 20ms, " + reflector,
            "reduced: false",
            "{segments: [a1, b2, c2], path-segment: 15001}"));
  }

  private static Ip6Packet request(int sourcePort, Bytes control) {
    return Ip6Packet.of(R, D, new Udp(sourcePort, 7784, control));
  }

  private static List<IpPacket> ask(ProbingRig rig, int etherType, Bytes payload) {
    Port port = new Port("D", 3);
    rig.inject(
        port, Ethernet.of(rig.network().mac(port), MacAddress.ZERO, etherType, payload).bytes());
    return rig.forget().run(5).from("D:3").stream()
        .map(hop -> Ethernet.parse(hop.frame()).ip())
        .toList();
  }

  private static List<IpPacket> ask(ProbingRig rig, IpPacket request) {
    return ask(rig, request.etherType(), request.bytes());
  }

  private static IpPacket reply(int port, Bytes control) {
    return Ip6Packet.of(D, R, new Udp(7784, port, control))
        .withTrafficClass(0xc0)
        .withHopLimit(255);
  }

  @ParameterizedTest
  @CsvSource({"switch, 4784", "switch, 3784", "controller, 4784", "controller, 3784"})
  void frrsTunnelWithAReducedSrhIsAnswered(String placement, int sourcePort) {
    Ip6Address first = Ip6Address.parse("fc00:0:d::e");
    Ip6Address last = Ip6Address.parse("fc00:0:d::46");
    Ip6Packet tunnel =
        Ip6Packet.of(R, first, request(sourcePort, REQUEST))
            .withExtensions(List.of(Srh.reducedOfPath(List.of(first, last))));

    assertThat(ask(rig("in: " + placement), tunnel)).containsExactly(reply(sourcePort, REPLY));
  }

  @ParameterizedTest
  @ValueSource(strings = {"switch", "controller"})
  void requestsThatFailValidationGetNoReply(String placement) {
    ProbingRig rig = rig("in: " + placement);
    Ip6Packet good = request(50000, REQUEST);
    List<IpPacket> bad =
        List.of(
            request(50000, REQUEST.withU8(0, 0x40)), // version 2
            request(50000, REQUEST.withU8(1, 0x60)), // no D bit
            request(50000, REQUEST.withU8(1, 0x63)), // multipoint
            request(50000, REQUEST.withU8(1, 0x66).withU8(3, 26).concat(Bytes.zeros(2))), // A bit
            request(50000, REQUEST.withU8(2, 0)), // Detect Mult 0
            request(50000, REQUEST.withU8(3, 23)), // too short a length
            request(50000, REQUEST.withU8(3, 25)), // longer than the payload
            request(50000, REQUEST.limit(20)),
            request(50000, REQUEST.with(4, Bytes.zeros(4))), // My Discriminator 0
            request(50000, REQUEST.withU8(11, 14)), // another reflector's
            request(7784, REQUEST),
            good.withPayload(good.payload().withU16(6, 0)),
            good.withPayload(good.payload().withU16(6, 1)));

    for (IpPacket request : bad) {
      assertThat(ask(rig, request)).isEmpty();
    }
    assertThat(ask(rig, good)).containsExactly(reply(50000, REPLY));
  }

  @ParameterizedTest
  @ValueSource(strings = {"switch", "controller"})
  void onlyListedSourcesAreAnswered(String placement) {
    ProbingRig rig = rig("in: " + placement + ", sources: [\"2001:db8:2::2/128\"]");
    Ip6Address other = Ip6Address.parse("2001:db8:ff::e");

    assertThat(ask(rig, request(50000, REQUEST))).hasSize(1);
    ask(rig, Ip6Packet.of(other, D, new Udp(50000, 7784, REQUEST)));
    assertThat(rig.hops).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"switch", "controller"})
  void aReflectorOutOfServiceSaysAdminDown(String placement) {
    assertThat(ask(rig("in: " + placement + ", admin-down: true"), request(50000, REQUEST)))
        .containsExactly(reply(50000, REPLY.withU16(0, 0x2710)));
  }

  @Test
  void aPaddedRequestIsAnsweredByTheController() {
    ProbingRig rig = rig("in: switch");

    assertThat(ask(rig, request(50000, REQUEST.concat(Bytes.zeros(100)))))
        .containsExactly(reply(50000, REPLY));
    assertThat(rig.row("D", BfdCounters.class).reflected()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"switch", "controller"})
  void aLabelledRequestToALoopbackAddressIsAnswered(String placement) {
    ProbingRig rig = rig("in: " + placement);
    Udp udp = new Udp(50000, 7784, REQUEST);
    Ip4Address r = Ip4Address.parse("10.0.2.2");
    IpPacket v6 = IpPacket.of(R, Ip6Address.parse("::ffff:7f00:1"), udp).withHopLimit(1);
    IpPacket v4 = IpPacket.of(r, Ip4Address.parse("127.0.0.1"), udp).withHopLimit(1);

    assertThat(ask(rig, EtherType.MPLS, Mpls.of(List.of(15001), 255, v6.bytes()).bytes()))
        .containsExactly(reply(50000, REPLY));
    IpPacket answer =
        Iterables.getOnlyElement(
            ask(rig, EtherType.MPLS, Mpls.of(List.of(15001), 255, v4.bytes()).bytes()));
    assertThat(answer.source()).isEqualTo(Ip4Address.parse("10.0.2.1"));
    assertThat(answer.destination()).isEqualTo(r);
    assertThat(Udp.parse(answer.payload())).isEqualTo(new Udp(7784, 50000, REPLY));
  }

  @Test
  void theControllerChecksDiscriminatorAndSourceWithoutTheSwitchsHelp() {
    SbfdReflector reflector =
        new SbfdReflector(rig("sources: [\"2001:db8:ff::/64\"]").network(), "D");

    assertThat(check(reflector, request(50000, REQUEST.withU8(11, 14))))
        .hasValue(Discard.UNKNOWN_DISCRIMINATOR);
    assertThat(check(reflector, request(50000, REQUEST))).hasValue(Discard.WRONG_SOURCE);
    assertThat(check(reflector, request(50000, REQUEST.withU8(1, 0x40))))
        .hasValue(Discard.WRONG_DEMAND_BIT);
    assertThat(check(reflector, request(7784, REQUEST))).hasValue(Discard.WRONG_PORT);
  }

  private static Optional<Discard> check(SbfdReflector reflector, IpPacket request) {
    BfdDatagram datagram = BfdDatagram.read(request.bytes(), 0, why -> {}).orElseThrow();
    return reflector.check(datagram);
  }

  @ParameterizedTest
  @CsvSource({"switch, ACTIVE", "controller, INVALID"})
  void onlyTheSwitchAnswersWhileTheTailsControllerIsDown(
      String placement, PolicyStatus.State then) {
    ProbingRig rig =
        new ProbingRig(TwoPaths.oneList("in: " + placement, "bfd: s-bfd", TwoPaths.UPPER)).run(500);
    rig.disconnect("D");

    assertThat(rig.run(1000).row("A", PolicyStatus.class).state()).isEqualTo(then);
  }

  @Test
  void theControllerCountsRepliesThatItRoutesBecauseNoListMatches() {
    String list = "{segments: [A1, B2, C2], path-segment: \"fc00:0:d::f1\"}";
    ProbingRig rig =
        new ProbingRig(TwoPaths.oneList("in: controller", "bfd: s-bfd", list)).run(500);

    BfdCounters counters = rig.row("D", BfdCounters.class);
    assertThat(counters.routed()).isEqualTo(counters.reflected());
    assertThat(counters.routed()).isAtLeast(4);
  }
}
