package dev.segue.conformance.cases;

import static dev.segue.conformance.cases.PacketFixture.BACK4;
import static dev.segue.conformance.cases.PacketFixture.BACK6;
import static dev.segue.conformance.cases.PacketFixture.DATA;
import static dev.segue.conformance.cases.PacketFixture.FRAME;
import static dev.segue.conformance.cases.PacketFixture.HOP_BY_HOP;
import static dev.segue.conformance.cases.PacketFixture.OPTIONS;
import static dev.segue.conformance.cases.PacketFixture.OUT4;
import static dev.segue.conformance.cases.PacketFixture.OUT6;
import static dev.segue.conformance.cases.PacketFixture.PING;
import static dev.segue.conformance.cases.PacketFixture.arriving;
import static dev.segue.conformance.cases.PacketFixture.carried;
import static dev.segue.conformance.cases.PacketFixture.eastward;
import static dev.segue.conformance.cases.PacketFixture.hop;
import static dev.segue.conformance.cases.PacketFixture.onward;
import static dev.segue.conformance.cases.PacketFixture.sized;
import static dev.segue.conformance.cases.PacketFixture.srh;
import static dev.segue.conformance.cases.PacketFixture.to;
import static dev.segue.conformance.cases.SwitchFixture.EAST;
import static dev.segue.conformance.cases.SwitchFixture.END;
import static dev.segue.conformance.cases.SwitchFixture.FIRST;
import static dev.segue.conformance.cases.SwitchFixture.HEAD;
import static dev.segue.conformance.cases.SwitchFixture.HOST;
import static dev.segue.conformance.cases.SwitchFixture.LAST;
import static dev.segue.conformance.cases.SwitchFixture.MTU;
import static dev.segue.conformance.cases.SwitchFixture.NEAR6;
import static dev.segue.conformance.cases.SwitchFixture.NEXT;
import static dev.segue.conformance.cases.SwitchFixture.NODE;
import static dev.segue.conformance.cases.SwitchFixture.NORTH;
import static dev.segue.conformance.cases.SwitchFixture.SID;
import static dev.segue.conformance.cases.SwitchFixture.SID2;
import static dev.segue.conformance.cases.SwitchFixture.SPARE;
import static dev.segue.conformance.cases.SwitchFixture.TENANT;
import static dev.segue.conformance.cases.SwitchFixture.VRF;
import static dev.segue.conformance.cases.SwitchFixture.WEST;
import static dev.segue.conformance.cases.SwitchFixture.list;
import static dev.segue.conformance.cases.SwitchFixture.route;
import static dev.segue.conformance.cases.SwitchFixture.sid;
import static dev.segue.conformance.cases.SwitchFixture.v6;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import java.util.List;

/** The endpoint behaviors of RFC 8986, 4, and the SRH checks of RFC 8754, 4.3. */
final class EndpointCases {
  private static final int SEGMENTS_LEFT = 43;

  private EndpointCases() {}

  static void endMovesToTheNextSegment(Case c) {
    c.given(sid(SID, END));
    Ip6Packet in =
        to(SID, OUT4, srh(2, LAST, NEXT, SID, FIRST)).withTrafficClass(0x28).withFlowLabel(0x54321);
    c.in(WEST, in).leaves(EAST, onward(in, NEXT, srh(1, LAST, NEXT, SID, FIRST)));
  }

  static void endReadsEveryPositionOfSixteen(Case c) {
    c.given(sid(SID, END));
    Ip6Address[] list = eastward(16);
    // Segments Left 16 is a reduced SRH of 17 segments.
    for (int left = 1; left <= 16; left++) {
      Ip6Packet in = to(SID, OUT6, srh(left, list));
      c.in(WEST, in).leaves(EAST, onward(in, list[left - 1], srh(left - 1, list)));
    }
  }

  static void endAcceptsAReducedSrh(Case c) {
    c.given(sid(SID, END));
    Ip6Packet in = to(SID, FRAME, srh(1, LAST));
    c.in(WEST, in).leaves(EAST, onward(in, LAST, srh(0, LAST)));
  }

  static void endRefusesSeventeenEntries(Case c) {
    c.given(sid(SID, END));
    c.in(WEST, to(SID, OUT4, srh(16, eastward(17)))).hasProblemAt(40, DropReason.HEADER_TOO_BIG);
  }

  static void endOnItsLastHopRaisesTimeExceeded(Case c) {
    c.given(sid(SID, END));
    c.in(WEST, to(SID, OUT4, srh(1, LAST, SID)).withHopLimit(1)).timesOut();
    // S05 comes before S09.
    c.in(WEST, to(SID, OUT4, srh(9, LAST, SID)).withHopLimit(1)).timesOut();
  }

  static void badSegmentsLeftOrLastEntryPointsAtSegmentsLeft(Case c) {
    c.given(sid(SID, END));
    c.in(WEST, to(SID, OUT4, srh(3, LAST, SID))).hasProblemAt(SEGMENTS_LEFT, DropReason.BAD_SRH);
    Bytes lastEntryTwo =
        arriving(WEST, to(SID, OUT4, srh(1, LAST, SID))).bytes().withU8(14 + 44, 2);
    c.in(WEST, lastEntryTwo).hasProblemAt(SEGMENTS_LEFT, DropReason.BAD_SRH);
    c.in(WEST, to(SID, OUT4, HOP_BY_HOP, srh(3, LAST, SID)))
        .hasProblemAt(SEGMENTS_LEFT + 8, DropReason.BAD_SRH);
  }

  static void unroutableNextSegmentOrSourceIsDropped(Case c) {
    c.given(sid(SID, END), route(0, "::/0", new Actions.ToPort(HOST)));
    for (String text : List.of("::", "::1", "fe80::1", "ff02::1")) {
      c.in(WEST, to(SID, OUT4, srh(1, v6(text), SID))).isDropped(DropReason.BAD_ADDRESS);
      c.in(WEST, to(SID, OUT4, srh(1, LAST, SID)).withSource(v6(text)))
          .isDropped(DropReason.BAD_ADDRESS);
    }
  }

  static void lastSegmentTakesOnlyIcmpAndUdp(Case c) {
    c.given(sid(SID, END));
    c.in(WEST, to(SID, PING, srh(0, SID))).isPunted(PuntReason.LOCAL);
    c.in(WEST, to(SID, DATA)).isPunted(PuntReason.LOCAL);
    c.in(WEST, to(SID, OUT4, srh(0, SID))).hasProblemAt(64, DropReason.UPPER_LAYER);
    c.in(WEST, to(SID, OUT6)).hasProblemAt(40, DropReason.UPPER_LAYER);
    c.in(WEST, Ip6Packet.of(HEAD, SID, IpProtocol.NO_NEXT_HEADER, Bytes.EMPTY))
        .isDropped(DropReason.NO_PAYLOAD);
  }

  static void consecutiveSidsOfOneNodeAreAllExecuted(Case c) {
    c.given(sid(SID, END), sid(SID2, END));
    Ip6Packet in = to(SID, OUT4, srh(2, LAST, SID2, SID));
    c.in(WEST, in).leaves(EAST, onward(in, LAST, srh(0, LAST, SID2, SID)).withHopLimit(62));
    c.in(WEST, in.withHopLimit(2))
        .thenAs(onward(in.withHopLimit(2), SID2, srh(1, LAST, SID2, SID)))
        .timesOut();
  }

  static void nodeAddressIsNotASegment(Case c) {
    c.in(WEST, to(NODE, OUT4, srh(1, LAST, NODE))).hasProblemAt(42, DropReason.ROUTING_TYPE);
    c.in(WEST, to(NODE, PING, srh(0, NODE, FIRST))).isPunted(PuntReason.LOCAL);
  }

  static void endXIgnoresTheRoute(Case c) {
    c.given(sid(SID, new Actions.EndX(NORTH, false, false, false, 0, 0)));
    Ip6Packet in = to(SID, OUT4, srh(1, LAST, SID));
    c.in(WEST, in).leaves(NORTH, onward(in, LAST, srh(0, LAST, SID)));
  }

  static void endTLooksInItsTable(Case c) {
    c.given(sid(SID, new Actions.EndT(VRF, false, false, false, 0, 0)));
    Ip6Packet in = to(SID, OUT4, srh(1, NEAR6, SID));
    c.in(WEST, in).leaves(TENANT, onward(in, NEAR6, srh(0, NEAR6, SID)));
    // The sender is in the global table, so that is where the error starts.
    c.in(WEST, to(SID, OUT4, srh(1, LAST, SID))).isUnreachable();
  }

  static void endDt4DeliversOnlyIpv4(Case c) {
    c.given(sid(SID, new Actions.EndDt4(VRF)));
    c.in(WEST, to(SID, BACK4, srh(0, SID, FIRST))).leaves(TENANT, hop(BACK4));
    c.in(WEST, to(SID, BACK6)).hasProblemAt(40, DropReason.UPPER_LAYER);
  }

  static void endDt6DeliversOnlyIpv6(Case c) {
    c.given(sid(SID, new Actions.EndDt6(VRF)));
    c.in(WEST, to(SID, BACK6, srh(0, SID, FIRST))).leaves(TENANT, hop(BACK6));
    c.in(WEST, to(SID, BACK4)).hasProblemAt(40, DropReason.UPPER_LAYER);
  }

  static void endDt46DeliversBothWithOrWithoutAnSrh(Case c) {
    c.given(sid(SID, new Actions.EndDt46(0)));
    for (IpPacket inner : List.of(BACK4, BACK6)) {
      c.in(WEST, to(SID, inner).withHopLimit(1)).leaves(HOST, hop(inner));
      c.in(WEST, to(SID, inner, srh(0, eastward(16)))).leaves(HOST, hop(inner));
      c.in(WEST, to(SID, inner, HOP_BY_HOP, srh(0, SID), OPTIONS)).leaves(HOST, hop(inner));
    }
    c.in(WEST, to(SID, FRAME)).hasProblemAt(40, DropReason.UPPER_LAYER);
  }

  static void decapsulatingSidMustBeTheLastSegment(Case c) {
    for (MySidTable.Action action :
        List.of(new Actions.EndDt46(0), new Actions.EndDx4(HOST, 0), new Actions.EndDx2(HOST))) {
      c.given(sid(SID, action));
      c.in(WEST, to(SID, BACK4, srh(1, LAST, SID))).hasProblemAt(SEGMENTS_LEFT, DropReason.BAD_SRH);
    }
  }

  static void errorsAfterDecapsulationAreAboutTheInnerPacket(Case c) {
    c.given(sid(SID, new Actions.EndDt46(VRF)));
    c.in(WEST, to(SID, BACK4.withHopLimit(1), srh(0, SID))).inVrf(VRF).behind(64).timesOut();
    c.in(WEST, to(SID, OUT6)).inVrf(VRF).behind(40).isUnreachable();
    c.in(WEST, to(SID, sized(BACK6, MTU + 1))).inVrf(VRF).behind(40).isTooBigFor(MTU);
  }

  static void unsoundInnerPacketIsDropped(Case c) {
    c.given(sid(SID, new Actions.EndDt46(0)));
    c.in(WEST, to(SID, BACK4).withPayload(BACK4.bytes().limit(25))).isDropped(DropReason.MALFORMED);
    c.in(WEST, to(SID, BACK4).withPayload(BACK4.bytes().withU8(8, 9)))
        .isDropped(DropReason.MALFORMED);
    c.in(WEST, to(SID, BACK6).withPayload(BACK4.bytes())).isDropped(DropReason.MALFORMED);
  }

  static void endDx4AndDx6IgnoreTheRoute(Case c) {
    c.given(sid(SID, new Actions.EndDx4(TENANT, VRF)), sid(SID2, new Actions.EndDx6(TENANT, VRF)));
    c.in(WEST, to(SID, OUT4, srh(0, SID))).leaves(TENANT, hop(OUT4));
    c.in(WEST, to(SID2, OUT6)).leaves(TENANT, hop(OUT6));
    c.in(WEST, to(SID, OUT6)).hasProblemAt(40, DropReason.UPPER_LAYER);
    c.in(WEST, to(SID2, OUT4)).hasProblemAt(40, DropReason.UPPER_LAYER);
  }

  static void endDx2DeliversTheFrameUntouched(Case c) {
    c.given(sid(SID, new Actions.EndDx2(SPARE)));
    for (Ethernet frame :
        List.of(FRAME, carried(OUT6.withHopLimit(1)), carried(sized(OUT4, MTU)).withVlan(9))) {
      c.in(WEST, to(SID, frame, srh(0, SID))).leaves(SPARE, frame);
    }
    c.in(WEST, to(SID, carried(sized(OUT4, MTU + 1)))).isDropped(DropReason.TOO_BIG);
    c.in(WEST, to(SID, OUT4)).hasProblemAt(40, DropReason.UPPER_LAYER);
  }
}
