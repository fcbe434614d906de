package dev.segue.conformance.cases;

import static dev.segue.conformance.cases.PacketFixture.BACK4;
import static dev.segue.conformance.cases.PacketFixture.BACK6;
import static dev.segue.conformance.cases.PacketFixture.DATA;
import static dev.segue.conformance.cases.PacketFixture.FRAME;
import static dev.segue.conformance.cases.PacketFixture.OUT4;
import static dev.segue.conformance.cases.PacketFixture.OUT6;
import static dev.segue.conformance.cases.PacketFixture.PING;
import static dev.segue.conformance.cases.PacketFixture.arriving;
import static dev.segue.conformance.cases.PacketFixture.carried;
import static dev.segue.conformance.cases.PacketFixture.flow;
import static dev.segue.conformance.cases.PacketFixture.flowHash;
import static dev.segue.conformance.cases.PacketFixture.hop;
import static dev.segue.conformance.cases.PacketFixture.leaving;
import static dev.segue.conformance.cases.PacketFixture.sized;
import static dev.segue.conformance.cases.PacketFixture.to;
import static dev.segue.conformance.cases.SwitchFixture.CPU;
import static dev.segue.conformance.cases.SwitchFixture.EAST;
import static dev.segue.conformance.cases.SwitchFixture.FAR4;
import static dev.segue.conformance.cases.SwitchFixture.GATEWAY;
import static dev.segue.conformance.cases.SwitchFixture.HOST;
import static dev.segue.conformance.cases.SwitchFixture.MTU;
import static dev.segue.conformance.cases.SwitchFixture.NEAR4;
import static dev.segue.conformance.cases.SwitchFixture.NEAR6;
import static dev.segue.conformance.cases.SwitchFixture.NODE;
import static dev.segue.conformance.cases.SwitchFixture.NORTH;
import static dev.segue.conformance.cases.SwitchFixture.NOWHERE;
import static dev.segue.conformance.cases.SwitchFixture.SID;
import static dev.segue.conformance.cases.SwitchFixture.SPARE;
import static dev.segue.conformance.cases.SwitchFixture.TENANT;
import static dev.segue.conformance.cases.SwitchFixture.VRF;
import static dev.segue.conformance.cases.SwitchFixture.WEST;
import static dev.segue.conformance.cases.SwitchFixture.group;
import static dev.segue.conformance.cases.SwitchFixture.peerMac;
import static dev.segue.conformance.cases.SwitchFixture.route;
import static dev.segue.conformance.cases.SwitchFixture.v4;
import static dev.segue.conformance.cases.SwitchFixture.v6;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Arp;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip4Packet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.NeighbourMessage;
import java.util.List;

/** An IP router's duties (RFC 1812, RFC 8200), and the controller's port. */
final class RoutingCases {
  private RoutingCases() {}

  static void forwardingTakesOneHopAndChangesNothingElse(Case c) {
    for (IpPacket packet :
        List.of(
            OUT4.withTrafficClass(0xb9),
            OUT6.withTrafficClass(0xb9).withFlowLabel(0xabcde),
            OUT4.withOptions(Bytes.fromHex("01010100")),
            OUT4.withFragmentation(7, 0x2005),
            OUT4.withHopLimit(2),
            OUT6.withHopLimit(255))) {
      c.in(HOST, packet).leaves(EAST, hop(packet));
    }
  }

  static void longestPrefixWins(Case c) {
    c.given(
        route(0, "10.0.2.2/31", new Actions.ToPort(NORTH)),
        route(0, "2001:db8:2::/126", new Actions.ToPort(NORTH)),
        route(0, "::/0", new Actions.ToPort(WEST)));
    c.in(HOST, OUT4).leaves(NORTH, hop(OUT4));
    c.in(HOST, OUT6).leaves(NORTH, hop(OUT6));
    c.in(HOST, OUT6.withDestination(NOWHERE)).leaves(WEST, hop(OUT6.withDestination(NOWHERE)));
  }

  static void vrfDoesNotSeeGlobalRoutes(Case c) {
    c.in(TENANT, OUT4).inVrf(VRF).isUnreachable();
    c.in(TENANT, OUT6).inVrf(VRF).isUnreachable();
  }

  static void lastHopRaisesTimeExceeded(Case c) {
    for (int hops : List.of(0, 1)) {
      c.in(HOST, OUT4.withHopLimit(hops)).timesOut();
      c.in(HOST, OUT6.withHopLimit(hops)).timesOut();
    }
  }

  static void missingRouteRaisesUnreachable(Case c) {
    c.in(HOST, OUT6.withDestination(NOWHERE)).isUnreachable();
    c.in(WEST, to(SID, OUT4)).isUnreachable();
    c.given(group(new Actions.NoNextHop()));
    c.in(HOST, OUT4).isUnreachable();
  }

  static void oneByteOverTheMtuRaisesTooBig(Case c) {
    for (IpPacket like : List.of(OUT4, OUT6)) {
      c.in(HOST, sized(like, MTU)).leaves(EAST, hop(sized(like, MTU)));
      c.in(HOST, sized(like, MTU + 1)).isTooBigFor(MTU);
    }
  }

  static void equalCostPortsAreChosenByFlow(Case c) {
    c.given(group(new Actions.Spread(3, 1, WEST, EAST, NORTH, 0, 0, 0, 0, 0)));
    for (int port = 1000; port < 1012; port++) {
      c.in(HOST, flow(port))
          .leaves(WEST + (flowHash(flow(port)) >>> 24) * 3 / 256, hop(flow(port)));
    }
  }

  static void ethernetPaddingAndTagAreNotForwarded(Case c) {
    c.in(HOST, arriving(HOST, OUT4).bytes().concat(Bytes.zeros(13))).leaves(EAST, hop(OUT4));
    c.in(HOST, arriving(HOST, OUT6).withVlan(5)).leaves(EAST, hop(OUT6));
  }

  static void martianAddressesAreDropped(Case c) {
    c.given(
        route(0, "::/0", new Actions.ToPort(WEST)),
        route(0, "0.0.0.0/0", new Actions.ToPort(WEST)));
    for (String text : List.of("::", "::1", "fe80::1", "ff02::1", "ff0e::1")) {
      c.in(WEST, OUT6.withSource(v6(text))).isDropped(DropReason.BAD_ADDRESS);
      c.in(WEST, OUT6.withDestination(v6(text))).isDropped(DropReason.BAD_ADDRESS);
    }
    for (String text : List.of("0.0.0.0", "169.254.0.1", "224.0.0.1", "255.255.255.255")) {
      c.in(WEST, IpPacket.of(v4(text), FAR4, DATA)).isDropped(DropReason.BAD_ADDRESS);
      c.in(WEST, IpPacket.of(NEAR4, v4(text), DATA)).isDropped(DropReason.BAD_ADDRESS);
    }
    c.in(WEST, IpPacket.of(v4("127.0.0.1"), FAR4, DATA)).isDropped(DropReason.BAD_ADDRESS);
  }

  static void malformedHeadersAreDropped(Case c) {
    Bytes ip4 = arriving(WEST, OUT4).bytes();
    Bytes ip6 = arriving(WEST, OUT6).bytes();
    for (Bytes frame :
        List.of(
            ip4.limit(13),
            ip4.limit(33),
            ip4.limit(ip4.length() - 1),
            ip4.withU8(24, ip4.u8(24) ^ 1),
            ip4.withU8(14, 0x44),
            ip6.limit(53),
            ip6.limit(ip6.length() - 1),
            ip6.withU8(14, 0x40),
            ip6.withU16(18, 0xffff))) {
      c.in(WEST, frame).isDropped(DropReason.MALFORMED);
    }
  }

  static void unknownPortsAndEtherTypesAreDropped(Case c) {
    c.in(SPARE, OUT4).isDropped(DropReason.UNKNOWN_PORT);
    c.in(WEST, arriving(WEST, 0x88cc, Bytes.zeros(46))).isDropped(DropReason.UNKNOWN_ETHERTYPE);
    c.given(group(new Actions.OnePort(99)));
    c.in(HOST, OUT4).isDropped(DropReason.UNKNOWN_PORT);
  }

  static void arpAndNeighbourDiscoveryArePunted(Case c) {
    c.in(HOST, Arp.request(peerMac(HOST), NEAR4, v4("10.0.1.1")).frame())
        .isPunted(PuntReason.NEIGHBOUR);
    NeighbourMessage question = NeighbourMessage.solicitation(GATEWAY, peerMac(HOST));
    c.in(HOST, question.packet(NEAR6, GATEWAY.solicitedNode())).isPunted(PuntReason.NEIGHBOUR);
    c.in(HOST, question.packet(NEAR6, GATEWAY)).isPunted(PuntReason.NEIGHBOUR);
  }

  static void packetsForThisNodeArePuntedEvenOnTheirLastHop(Case c) {
    for (Ip6Address own : List.of(NODE, GATEWAY, v6("fe80::1"))) {
      c.in(HOST, Ip6Packet.of(NEAR6, own, PING).withHopLimit(1)).isPunted(PuntReason.LOCAL);
    }
    c.in(HOST, Ip4Packet.of(NEAR4, v4("10.0.1.1"), DATA).withHopLimit(1))
        .isPunted(PuntReason.LOCAL);
  }

  static void errorsAboutTunnelsHaveAPuntOfTheirOwn(Case c) {
    c.in(WEST, to(NODE, new Icmp(Icmp.V6.PACKET_TOO_BIG, 0, 1400, OUT6.bytes())))
        .isPunted(PuntReason.TUNNEL_ERROR);
  }

  static void linkProbeIsReturnedOnceAndThenPunted(Case c) {
    c.in(WEST, arriving(WEST, 0x88b5, Bytes.fromHex("00 c0ffee")))
        .leaves(WEST, leaving(WEST, 0x88b5, Bytes.fromHex("81 c0ffee")));
    // A probe that was meant for another port comes back with this one's addresses and number.
    c.in(NORTH, arriving(WEST, 0x88b5, Bytes.fromHex("00 c0ffee")))
        .leaves(NORTH, leaving(NORTH, 0x88b5, Bytes.fromHex("83 c0ffee")));
    c.in(WEST, arriving(WEST, 0x88b5, Bytes.fromHex("01 c0ffee"))).isPunted(PuntReason.LINK_PROBE);
    c.in(HOST, arriving(HOST, 0x88b5, Bytes.fromHex("01 c0ffee")))
        .isDropped(DropReason.UNKNOWN_ETHERTYPE);
  }

  static void spentBudgetStopsOnlyItsOwnKindOfPunt(Case c) {
    c.givenNoBudgetFor(PuntReason.LOCAL);
    c.in(WEST, to(NODE, PING)).isDropped(DropReason.PUNT_BUDGET);
    c.in(HOST, OUT4.withHopLimit(1)).timesOut();
  }

  static void emittedFrameLeavesAsItIs(Case c) {
    c.packetOut(Injection.EMIT, NORTH, 0, FRAME).leaves(NORTH, FRAME);
    c.packetOut(Injection.EMIT, CPU, 0, FRAME).isDropped(DropReason.UNKNOWN_PORT);
    c.packetOut(200, NORTH, 0, FRAME).isDropped(DropReason.UNKNOWN_PORT);
  }

  static void originatedPacketTakesNoHopAndRaisesNoError(Case c) {
    c.packetOut(Injection.ORIGINATE, 0, 0, carried(BACK6)).leaves(HOST, BACK6);
    c.packetOut(Injection.ORIGINATE, 0, VRF, carried(BACK4)).leaves(TENANT, BACK4);
    c.packetOut(Injection.ORIGINATE, 0, 0, carried(OUT6.withDestination(NOWHERE)))
        .isDropped(DropReason.NO_ROUTE);
  }

  static void resumedPacketIsForwardedAndRaisesErrors(Case c) {
    c.packetOut(Injection.RESUME, HOST, 0, carried(OUT6)).leaves(EAST, hop(OUT6));
    c.packetOut(Injection.RESUME, HOST, 0, carried(OUT6.withHopLimit(1))).timesOut();
  }
}
