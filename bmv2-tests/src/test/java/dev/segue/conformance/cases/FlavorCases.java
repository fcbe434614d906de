package dev.segue.conformance.cases;

import static dev.segue.conformance.cases.PacketFixture.BACK4;
import static dev.segue.conformance.cases.PacketFixture.BACK6;
import static dev.segue.conformance.cases.PacketFixture.HOP_BY_HOP;
import static dev.segue.conformance.cases.PacketFixture.OPTIONS;
import static dev.segue.conformance.cases.PacketFixture.OUT4;
import static dev.segue.conformance.cases.PacketFixture.OUT6;
import static dev.segue.conformance.cases.PacketFixture.PING;
import static dev.segue.conformance.cases.PacketFixture.hop;
import static dev.segue.conformance.cases.PacketFixture.onward;
import static dev.segue.conformance.cases.PacketFixture.srh;
import static dev.segue.conformance.cases.PacketFixture.to;
import static dev.segue.conformance.cases.SwitchFixture.EAST;
import static dev.segue.conformance.cases.SwitchFixture.END;
import static dev.segue.conformance.cases.SwitchFixture.END_PSP;
import static dev.segue.conformance.cases.SwitchFixture.END_USD;
import static dev.segue.conformance.cases.SwitchFixture.END_USP;
import static dev.segue.conformance.cases.SwitchFixture.FIRST;
import static dev.segue.conformance.cases.SwitchFixture.HOST;
import static dev.segue.conformance.cases.SwitchFixture.LAST;
import static dev.segue.conformance.cases.SwitchFixture.NEAR6;
import static dev.segue.conformance.cases.SwitchFixture.NEXT;
import static dev.segue.conformance.cases.SwitchFixture.NORTH;
import static dev.segue.conformance.cases.SwitchFixture.SID;
import static dev.segue.conformance.cases.SwitchFixture.SID2;
import static dev.segue.conformance.cases.SwitchFixture.TENANT;
import static dev.segue.conformance.cases.SwitchFixture.VRF;
import static dev.segue.conformance.cases.SwitchFixture.WEST;
import static dev.segue.conformance.cases.SwitchFixture.sid;
import static dev.segue.conformance.cases.SwitchFixture.v6;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.Srh;
import java.util.List;

/** PSP, USP and USD (RFC 8986, 4.16), and NEXT-CSID (RFC 9800, 4.1). */
final class FlavorCases {
  private static final String CSID = "fc00:0:2::/48";

  private FlavorCases() {}

  static void pspPopsOnlyAtThePenultimateSegment(Case c) {
    c.given(sid(SID, END_PSP));
    Ip6Packet early = to(SID, OUT4, srh(2, LAST, NEXT, SID));
    c.in(WEST, early).leaves(EAST, onward(early, NEXT, srh(1, LAST, NEXT, SID)));
    Ip6Packet in =
        to(SID, OUT4, srh(1, LAST, SID).withTlvs(List.of(new Srh.Tlv(200, Bytes.zeros(90)))));
    c.in(WEST, in).leaves(EAST, onward(in, LAST));
  }

  static void pspRelinksTheOtherHeaders(Case c) {
    c.given(sid(SID, END_PSP));
    Ip6Packet in = to(SID, OUT6, HOP_BY_HOP, OPTIONS, srh(1, LAST, SID), OPTIONS);
    c.in(WEST, in).leaves(EAST, onward(in, LAST, HOP_BY_HOP, OPTIONS, OPTIONS));
  }

  static void pspWorksOnEndXAndEndT(Case c) {
    c.given(
        sid(SID, new Actions.EndX(NORTH, true, false, false, 0, 0)),
        sid(SID2, new Actions.EndT(VRF, true, false, false, 0, 0)));
    c.in(WEST, to(SID, OUT4, srh(1, LAST))).leaves(NORTH, hop(to(LAST, OUT4)));
    c.in(WEST, to(SID2, OUT4, srh(1, NEAR6))).leaves(TENANT, hop(to(NEAR6, OUT4)));
  }

  static void uspPopsBeforeTheUpperLayer(Case c) {
    c.given(sid(SID, END_USP));
    c.in(WEST, to(SID, PING, srh(0, SID, FIRST))).thenAs(to(SID, PING)).isPunted(PuntReason.LOCAL);
  }

  static void uspPopsASpentSrhBeforeASecondOne(Case c) {
    c.given(sid(SID, END_USP));
    Ip6Packet in = to(SID, OUT4, srh(0, SID, FIRST), srh(2, LAST, NEXT));
    c.in(WEST, in).leaves(EAST, onward(in, NEXT, srh(1, LAST, NEXT)));
  }

  static void usdDecapsulatesAndRoutes(Case c) {
    c.given(sid(SID, END_USD));
    c.in(WEST, to(SID, OUT4, srh(0, SID))).leaves(EAST, hop(OUT4));
    c.in(WEST, to(SID, BACK6)).leaves(HOST, hop(BACK6));
    Ip6Packet early = to(SID, OUT4, srh(1, LAST, SID));
    c.in(WEST, early).leaves(EAST, onward(early, LAST, srh(0, LAST, SID)));
  }

  static void usdWorksOnEndXAndEndT(Case c) {
    c.given(
        sid(SID, new Actions.EndX(NORTH, false, false, true, 0, 0)),
        sid(SID2, new Actions.EndT(VRF, false, false, true, 0, 0)));
    c.in(WEST, to(SID, OUT6, srh(0, SID))).leaves(NORTH, hop(OUT6));
    c.in(WEST, to(SID2, BACK4, srh(0, SID2))).leaves(TENANT, hop(BACK4));
  }

  static void usdExecutesAnInnerPacketsOwnSid(Case c) {
    c.given(sid(SID, END_USD), sid(SID2, END));
    Ip6Packet inner = to(SID2, OUT4, srh(1, LAST, SID2));
    c.in(WEST, to(SID, inner, srh(0, SID))).leaves(EAST, onward(inner, LAST, srh(0, LAST, SID2)));
  }

  static void nextCsidShiftsTheArgumentAndLeavesTheSrh(Case c) {
    c.given(sid(CSID, new Actions.End(true, false, false, 32, 16)));
    Ip6Packet in = to(v6("fc00:0:2:3:4:5:6:7"), OUT4, srh(1, LAST));
    c.in(WEST, in).leaves(EAST, onward(in, v6("fc00:0:3:4:5:6:7:0"), srh(1, LAST)));
    c.in(WEST, to(v6("fc00:0:2:4::"), OUT4)).leaves(NORTH, hop(to(v6("fc00:0:4::"), OUT4)));
    c.in(WEST, in.withHopLimit(1)).timesOut();
  }

  static void emptyContainerMovesToTheNextOne(Case c) {
    c.given(sid(CSID, new Actions.End(false, false, false, 32, 16)));
    Ip6Address container = v6("fc00:0:3:4::");
    Ip6Packet in = to(v6("fc00:0:2::"), OUT4, srh(1, container));
    c.in(WEST, in).leaves(EAST, onward(in, container, srh(0, container)));
  }

  static void nextCsidWorksOnEndXAndWithThirtyTwoBits(Case c) {
    c.given(sid("fc00:0:2:e001::/80", new Actions.EndX(NORTH, false, false, false, 48, 32)));
    c.in(WEST, to(v6("fc00:0:2:e001:0:aaaa:bbbb:0"), OUT4))
        .leaves(NORTH, hop(to(v6("fc00:0:2:aaaa:bbbb::"), OUT4)));
  }

  static void containerThatKeepsNamingThisNodeIsStopped(Case c) {
    c.given(sid(CSID, new Actions.End(false, false, false, 32, 16)));
    Ip6Address six = v6("fc00:0:2:2:2:2:2:2");
    Ip6Packet eighteen = to(six, OUT4, srh(3, LAST, six, six));
    c.in(WEST, eighteen)
        .leaves(EAST, onward(eighteen, LAST, srh(0, LAST, six, six)).withHopLimit(64 - 18));
    c.in(WEST, to(six, OUT4, srh(4, LAST, six, six, six))).isDropped(DropReason.TOO_DEEP);
  }
}
