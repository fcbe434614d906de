package dev.segue.conformance.cases;

import static dev.segue.conformance.cases.PacketFixture.FRAME;
import static dev.segue.conformance.cases.PacketFixture.OUT4;
import static dev.segue.conformance.cases.PacketFixture.OUT6;
import static dev.segue.conformance.cases.PacketFixture.carried;
import static dev.segue.conformance.cases.PacketFixture.eastward;
import static dev.segue.conformance.cases.PacketFixture.encapsulated;
import static dev.segue.conformance.cases.PacketFixture.flow;
import static dev.segue.conformance.cases.PacketFixture.flowHash;
import static dev.segue.conformance.cases.PacketFixture.flowLabel;
import static dev.segue.conformance.cases.PacketFixture.hop;
import static dev.segue.conformance.cases.PacketFixture.onward;
import static dev.segue.conformance.cases.PacketFixture.sized;
import static dev.segue.conformance.cases.PacketFixture.srh;
import static dev.segue.conformance.cases.PacketFixture.to;
import static dev.segue.conformance.cases.PacketFixture.tunnel;
import static dev.segue.conformance.cases.SwitchFixture.EAST;
import static dev.segue.conformance.cases.SwitchFixture.HEAD;
import static dev.segue.conformance.cases.SwitchFixture.HOST;
import static dev.segue.conformance.cases.SwitchFixture.LAST;
import static dev.segue.conformance.cases.SwitchFixture.MTU;
import static dev.segue.conformance.cases.SwitchFixture.NEXT;
import static dev.segue.conformance.cases.SwitchFixture.NODE;
import static dev.segue.conformance.cases.SwitchFixture.NORTH;
import static dev.segue.conformance.cases.SwitchFixture.PATH;
import static dev.segue.conformance.cases.SwitchFixture.POLICY;
import static dev.segue.conformance.cases.SwitchFixture.SID;
import static dev.segue.conformance.cases.SwitchFixture.SID2;
import static dev.segue.conformance.cases.SwitchFixture.SPARE;
import static dev.segue.conformance.cases.SwitchFixture.TENANT;
import static dev.segue.conformance.cases.SwitchFixture.VIA;
import static dev.segue.conformance.cases.SwitchFixture.VIA2;
import static dev.segue.conformance.cases.SwitchFixture.VRF;
import static dev.segue.conformance.cases.SwitchFixture.WEST;
import static dev.segue.conformance.cases.SwitchFixture.list;
import static dev.segue.conformance.cases.SwitchFixture.policy;
import static dev.segue.conformance.cases.SwitchFixture.push;
import static dev.segue.conformance.cases.SwitchFixture.role;
import static dev.segue.conformance.cases.SwitchFixture.sid;
import static dev.segue.conformance.cases.SwitchFixture.steer;

import com.google.protobuf.ByteString;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Fallback;
import dev.segue.mapping.bindings.SegmentListTable;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.ExtensionHeader;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import java.util.Arrays;
import java.util.List;

/** Steering (RFC 9256, 8), the headend behaviors (RFC 8986, 5) and binding SIDs (4.13, 4.14). */
final class HeadendCases {
  private static final Ip6Address NONE = Ip6Address.UNSPECIFIED;

  private HeadendCases() {}

  /**
   * Laid out from RFC 8200, 3 and RFC 8754, 2, so that it does not depend on the packet builders.
   */
  static void encapsulationMatchesTheRfcsLayout(Case c) {
    c.given(steer());
    c.given(policy(PATH), list(PATH, LAST, NEXT));
    String addressesAndUdp = "0a000102 0a000202 9c40 0009 0008 0000";
    c.in(
            HOST,
            Bytes.fromHex(
                "020000000004 020000010004 0800 45b8 001c 0000 4000 40 11 2316" + addressesAndUdp))
        .leaves(
            EAST,
            Bytes.fromHex(
                """
            020000010002 020000000002 86dd
            6b89efff 0044 2b 40
            20010db8 00ff0000 00000000 00000002
            fc000000 00030000 00000000 00000001
            04 04 04 01 01 00 0000
            fc000000 00030000 00000000 0000000d
            fc000000 00030000 00000000 00000001
            45b8 001c 0000 4000 3f 11 2416
            """
                    + addressesAndUdp));
  }

  static void oneSegmentFull(Case c) {
    c.given(list(PATH, NEXT));
    fillsTheMtuWithEachPayload(c, false, NONE, NEXT, srh(0, NEXT));
  }

  /** RFC 8986, 5.2: the SRH may be left out when one segment would be all that it holds. */
  static void oneSegmentReduced(Case c) {
    c.given(list(PATH, true, push(NODE, NEXT, 0, 0)));
    fillsTheMtuWithEachPayload(c, true, NONE, NEXT);
  }

  static void twoSegmentsFull(Case c) {
    c.given(list(PATH, LAST, NEXT));
    fillsTheMtuWithEachPayload(c, false, NONE, NEXT, srh(1, LAST, NEXT));
  }

  static void twoSegmentsReduced(Case c) {
    c.given(list(PATH, true, push(NODE, NEXT, 1, 0, LAST)));
    fillsTheMtuWithEachPayload(c, true, NONE, NEXT, srh(1, LAST));
  }

  static void sixteenSegmentsFull(Case c) {
    Ip6Address[] path = eastward(16);
    c.given(list(PATH, path));
    fillsTheMtuWithEachPayload(c, false, NONE, path[15], srh(15, path));
  }

  static void sixteenSegmentsReduced(Case c) {
    c.given(list(PATH, true, push(NODE, NEXT, 15, 0, eastward(15))));
    fillsTheMtuWithEachPayload(c, true, NONE, NEXT, srh(15, eastward(15)));
  }

  /** An entry holds 16 segments, so the seventeenth is a service SID. */
  static void seventeenSegmentsFull(Case c) {
    Ip6Address[] path = eastward(17);
    c.given(list(PATH, Arrays.copyOfRange(path, 1, 17)));
    fillsTheMtuWithEachPayload(c, false, path[0], path[16], srh(16, path));
  }

  static void seventeenSegmentsReduced(Case c) {
    c.given(list(PATH, true, push(NODE, NEXT, 16, 0, eastward(16))));
    fillsTheMtuWithEachPayload(c, true, NONE, NEXT, srh(16, eastward(16)));
  }

  /** IPv4, IPv6 and Ethernet: small, so that the tunnel is exactly the MTU, and one byte more. */
  private static void fillsTheMtuWithEachPayload(
      Case c, boolean reduced, Ip6Address serviceSid, Ip6Address first, ExtensionHeader... srh) {
    c.given(steer(0, reduced, serviceSid));
    c.given(policy(PATH), role(SPARE, new Actions.L2Port(POLICY, reduced, serviceSid)));
    int room = MTU - 40 - (srh.length == 0 ? 0 : srh[0].length());
    for (IpPacket like : List.of(OUT4, OUT6)) {
      c.in(HOST, like).leaves(EAST, encapsulated(like, first, srh));
      c.in(HOST, sized(like, room)).leaves(EAST, encapsulated(sized(like, room), first, srh));
      c.in(HOST, sized(like, room + 1)).isTooBigFor(room);
    }
    for (Ethernet frame : List.of(FRAME, carried(sized(OUT4, room - 14)))) {
      c.in(SPARE, frame)
          .leaves(EAST, to(first, frame, srh).withSource(NODE).withFlowLabel(flowLabel(OUT4)));
    }
    c.in(SPARE, carried(sized(OUT4, room - 13))).isDropped(DropReason.TOO_BIG);
  }

  static void everyListLengthIsPushedInOrder(Case c) {
    c.given(steer());
    for (int count = 3; count < 16; count++) {
      Ip6Address[] path = eastward(count);
      c.given(policy(PATH), list(PATH, path));
      c.in(HOST, OUT4).leaves(EAST, encapsulated(OUT4, path[count - 1], srh(count - 1, path)));
    }
  }

  static void missingOrOverlongListIsDropped(Case c) {
    c.given(steer());
    c.given(policy(PATH));
    c.in(HOST, OUT4).isDropped(DropReason.BAD_ENTRY);
    c.given(list(PATH, false, new Actions.PushSegments(NODE, NEXT, 16, 17, ByteString.EMPTY, 0)));
    c.in(HOST, OUT4).isDropped(DropReason.BAD_ENTRY);
  }

  static void serviceSidGivesAReducedSingleSegmentAnSrh(Case c) {
    c.given(steer(0, true, LAST));
    c.given(policy(PATH), list(PATH, true, push(NODE, NEXT, 0, 0)));
    c.in(HOST, OUT6).leaves(EAST, encapsulated(OUT6, NEXT, srh(1, LAST)));
  }

  static void tunnelCopiesTrafficClassAndLabelsEachFlow(Case c) {
    c.given(steer());
    c.given(policy(PATH), list(PATH, NEXT));
    for (IpPacket packet :
        List.of(
            OUT4.withTrafficClass(0x2e),
            OUT6.withTrafficClass(0xb9),
            OUT6.withFlowLabel(0x12345),
            flow(1),
            flow(2),
            OUT4.withFragmentation(1, 0x2000),
            OUT4.withFragmentation(1, 0x0001))) {
      c.in(HOST, packet).leaves(EAST, encapsulated(packet, NEXT, srh(0, NEXT)));
    }
  }

  static void lastHopIsNotEncapsulated(Case c) {
    c.given(steer());
    c.given(policy(PATH), list(PATH, NEXT));
    c.in(HOST, OUT4.withHopLimit(1)).timesOut();
    c.in(HOST, OUT6.withHopLimit(1)).timesOut();
  }

  static void tenantsTunnelIsRoutedGloballyAndItsErrorsInItsVrf(Case c) {
    c.given(steer(VRF, false, NONE));
    c.given(policy(PATH), list(PATH, VIA));
    c.in(TENANT, OUT4).leaves(NORTH, encapsulated(OUT4, VIA, srh(0, VIA)));
    c.in(TENANT, sized(OUT4, MTU)).inVrf(VRF).isTooBigFor(MTU - 64);
    c.in(HOST, OUT4).leaves(EAST, hop(OUT4));
  }

  static void ownFirstSegmentIsExecutedAndStaysInTheSrh(Case c) {
    c.given(steer());
    Ip6Packet expected = encapsulated(OUT4, NEXT, srh(1, LAST, NEXT, SID)).withHopLimit(63);
    c.given(
        policy(PATH),
        sid(SID, new Actions.EndX(NORTH, false, false, false, 0, 0)),
        list(PATH, LAST, NEXT, SID));
    c.in(HOST, OUT4).leaves(NORTH, expected);
    // An entry that has executed it ahead of time sends the same bytes.
    c.given(list(PATH, false, push(NODE, NEXT, 1, NORTH, LAST, NEXT, SID)));
    c.in(HOST, OUT4).leaves(NORTH, expected);
  }

  static void weightedListsShareFlowsByHash(Case c) {
    c.given(steer());
    // Buckets 48 to 63 use list 1.
    Actions.UsePath threeToOne =
        new Actions.UsePath(PATH, ByteString.fromHex("1".repeat(16) + "0".repeat(48)));
    c.given(
        policy(threeToOne),
        list(PATH, NEXT),
        SegmentListTable.entry(
            new SegmentListTable.Key(PATH, 1, false), push(NODE, VIA, 0, 0, VIA)));
    for (int port = 1000; port < 1016; port++) {
      Ip6Address segment = flowHash(flow(port)) >>> 26 >= 48 ? VIA : NEXT;
      c.in(HOST, flow(port))
          .leaves(
              segment.equals(VIA) ? NORTH : EAST,
              encapsulated(flow(port), segment, srh(0, segment)));
    }
  }

  static void oneModifyMovesThePolicyToItsBackup(Case c) {
    c.given(steer());
    c.given(policy(PATH), list(PATH, NEXT), list(PATH + 1, VIA));
    c.in(HOST, OUT4).leaves(EAST, encapsulated(OUT4, NEXT, srh(0, NEXT)));
    c.given(policy(PATH + 1));
    c.in(HOST, OUT4).leaves(NORTH, encapsulated(OUT4, VIA, srh(0, VIA)));
  }

  static void invalidPolicyRoutesItsTrafficAndDropsItsBindingSids(Case c) {
    c.given(steer());
    c.given(policy(new Actions.Invalid()), sid(SID, new Actions.EndB6Encaps(POLICY, false)));
    c.in(HOST, OUT4).counting(Fallback.POLICY_ROUTED).leaves(EAST, hop(OUT4));
    c.in(WEST, to(SID, OUT4, srh(1, LAST, SID))).isDropped(DropReason.POLICY_INVALID);
  }

  static void dropUponInvalidDropsSteeredTrafficToo(Case c) {
    c.given(steer());
    c.given(policy(new Actions.DropUponInvalid()));
    c.in(HOST, OUT6).isDropped(DropReason.POLICY_INVALID);
  }

  static void layer2PortCarriesAnyFrameWhole(Case c) {
    c.given(policy(PATH), list(PATH, NEXT), role(SPARE, new Actions.L2Port(POLICY, false, NONE)));
    for (Ethernet frame : List.of(carried(OUT6.withHopLimit(1)), carried(OUT6).withVlan(100))) {
      c.in(SPARE, frame)
          .leaves(
              EAST, to(NEXT, frame, srh(0, NEXT)).withSource(NODE).withFlowLabel(flowLabel(OUT6)));
    }
  }

  static void bindingSidAdvancesThenEncapsulates(Case c) {
    c.given(policy(PATH), list(PATH, VIA2, VIA), sid(SID, new Actions.EndB6Encaps(POLICY, false)));
    Ip6Packet in = to(SID, OUT4, srh(1, LAST, SID));
    c.in(WEST, in)
        .leaves(NORTH, tunnel(in, VIA, onward(in, LAST, srh(0, LAST, SID)), srh(1, VIA2, VIA)));
    c.in(WEST, in.withHopLimit(1)).timesOut();
    c.in(WEST, to(SID, sized(OUT4, MTU - 80), srh(1, LAST, SID))).isTooBigFor(MTU - 80);
    c.in(WEST, to(SID, OUT4, srh(0, SID))).hasProblemAt(64, DropReason.UPPER_LAYER);
  }

  static void reducedBindingSidLeavesTheFirstSegmentOut(Case c) {
    c.given(
        policy(PATH),
        list(PATH, true, push(NODE, VIA, 1, 0, VIA2)),
        sid(SID, new Actions.EndB6Encaps(POLICY, true)));
    Ip6Packet in = to(SID, OUT4, srh(1, LAST, SID));
    c.in(WEST, in)
        .leaves(NORTH, tunnel(in, VIA, onward(in, LAST, srh(0, LAST, SID)), srh(1, VIA2)));
  }

  static void bindingSidThatNestsItselfIsStopped(Case c) {
    c.given(
        policy(PATH),
        list(PATH, LAST, SID),
        sid(SID, new Actions.EndB6Encaps(POLICY, false)),
        sid(SID2, new Actions.EndDt6(0)));
    Ip6Packet in = to(SID, OUT4, srh(1, LAST, SID));
    c.in(WEST, in).isDropped(DropReason.TOO_DEEP);
    // Bytes behind an inner packet must not count as room to grow into.
    c.in(WEST, Ip6Packet.of(HEAD, SID2, IpProtocol.IPV6, in.bytes().concat(Bytes.zeros(900))))
        .isDropped(DropReason.TOO_DEEP);
  }
}
