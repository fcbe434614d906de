package dev.segue.conformance.cases;

import static dev.segue.conformance.cases.PacketFixture.DATA;
import static dev.segue.conformance.cases.PacketFixture.HOP_BY_HOP;
import static dev.segue.conformance.cases.PacketFixture.OPTIONS;
import static dev.segue.conformance.cases.PacketFixture.OUT4;
import static dev.segue.conformance.cases.PacketFixture.PING;
import static dev.segue.conformance.cases.PacketFixture.arriving;
import static dev.segue.conformance.cases.PacketFixture.eastward;
import static dev.segue.conformance.cases.PacketFixture.hop;
import static dev.segue.conformance.cases.PacketFixture.onward;
import static dev.segue.conformance.cases.PacketFixture.option;
import static dev.segue.conformance.cases.PacketFixture.srh;
import static dev.segue.conformance.cases.PacketFixture.to;
import static dev.segue.conformance.cases.SwitchFixture.EAST;
import static dev.segue.conformance.cases.SwitchFixture.END;
import static dev.segue.conformance.cases.SwitchFixture.END_USD;
import static dev.segue.conformance.cases.SwitchFixture.FIRST;
import static dev.segue.conformance.cases.SwitchFixture.HEAD;
import static dev.segue.conformance.cases.SwitchFixture.LAST;
import static dev.segue.conformance.cases.SwitchFixture.NEXT;
import static dev.segue.conformance.cases.SwitchFixture.SID;
import static dev.segue.conformance.cases.SwitchFixture.SID2;
import static dev.segue.conformance.cases.SwitchFixture.WEST;
import static dev.segue.conformance.cases.SwitchFixture.sid;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.ExtensionHeader;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.Srh;
import java.util.List;

/** TLVs and the other extension headers (RFC 8200, 4; RFC 8754, 2.1; RFC 8883). */
final class HeaderCases {
  private static final ExtensionHeader FIRST_FRAGMENT = new ExtensionHeader.Fragment(0, true, 7);

  private HeaderCases() {}

  private static ExtensionHeader routingType(int type, int left) {
    return new ExtensionHeader.Routing(type, left, Bytes.zeros(4).concat(Bytes.of(LAST.bytes())));
  }

  private static Srh withTlv(Srh srh, int bytes) {
    return new Srh(
        srh.segmentsLeft(),
        0xa0,
        0xbeef,
        srh.segments(),
        Bytes.fromHex("00 0401 00 c802 abcd").concat(Bytes.zeros(bytes - 8)));
  }

  static void transitNodeReadsNoExtensionHeader(Case c) {
    for (Ip6Packet packet :
        List.of(
            to(NEXT, OUT4, srh(40, eastward(60))),
            to(NEXT, OUT4, srh(9, LAST)),
            to(NEXT, DATA, routingType(0, 1)),
            to(NEXT, DATA, option(0xc2), OPTIONS, OPTIONS, OPTIONS, OPTIONS),
            to(NEXT, DATA, FIRST_FRAGMENT),
            Ip6Packet.of(HEAD, NEXT, IpProtocol.ROUTING, Bytes.fromHex("04ff04")))) {
      c.in(WEST, packet).leaves(EAST, hop(packet));
    }
  }

  static void tlvsFlagsAndTagPassByteForByte(Case c) {
    c.given(sid(SID, END));
    for (int bytes : List.of(8, 64, 72, 320)) {
      Ip6Packet in = to(SID, OUT4, withTlv(srh(1, LAST, SID), bytes));
      c.in(WEST, in).leaves(EAST, onward(in, LAST, withTlv(srh(0, LAST, SID), bytes)));
    }
    c.in(WEST, to(SID, OUT4, withTlv(srh(1, LAST, SID), 328)))
        .hasProblemAt(40, DropReason.HEADER_TOO_BIG);
  }

  static void optionsHeadersAreCarried(Case c) {
    c.given(sid(SID, END));
    Ip6Packet in = to(SID, DATA, HOP_BY_HOP, option(0x1e), srh(1, LAST, SID), OPTIONS);
    c.in(WEST, in)
        .leaves(EAST, onward(in, LAST, HOP_BY_HOP, option(0x1e), srh(0, LAST, SID), OPTIONS));
  }

  static void unknownOptionIsTreatedAsItsTypeAsks(Case c) {
    c.given(sid(SID, END));
    c.in(WEST, to(SID, OUT4, option(0x5e), srh(1, LAST, SID))).isDropped(DropReason.DISCARD_OPTION);
    c.in(WEST, to(SID, OUT4, option(0x9e), srh(1, LAST, SID)))
        .hasProblemAt(42, DropReason.UNKNOWN_OPTION);
    c.in(WEST, to(SID, PING, srh(0, SID), option(0xde)))
        .hasProblemAt(66, DropReason.UNKNOWN_OPTION);
  }

  static void optionBehindTheSrhIsForTheLastSegment(Case c) {
    c.given(sid(SID, END));
    Ip6Packet in = to(SID, DATA, srh(1, LAST, SID), option(0x9e));
    c.in(WEST, in).leaves(EAST, onward(in, LAST, srh(0, LAST, SID), option(0x9e)));
  }

  static void otherRoutingTypeIsRefusedUnlessSpent(Case c) {
    c.given(sid(SID, END_USD));
    for (int type : List.of(0, 2, 3)) {
      c.in(WEST, to(SID, OUT4, routingType(type, 1))).hasProblemAt(42, DropReason.ROUTING_TYPE);
      c.in(WEST, to(SID, OUT4, routingType(type, 0))).leaves(EAST, hop(OUT4));
    }
  }

  static void spentSrhIsSkippedToReachASecond(Case c) {
    c.given(sid(SID, END));
    Ip6Packet in = to(SID, DATA, srh(0, SID, FIRST), srh(2, LAST, NEXT));
    c.in(WEST, in).leaves(EAST, onward(in, NEXT, srh(0, SID, FIRST), srh(1, LAST, NEXT)));
    Ip6Packet early = to(SID, DATA, srh(1, NEXT, SID), srh(2, HEAD, FIRST));
    c.in(WEST, early).leaves(EAST, onward(early, NEXT, srh(0, NEXT, SID), srh(2, HEAD, FIRST)));
  }

  static void fragmentsPassAnEndButAreNotReassembled(Case c) {
    c.given(sid(SID, END), sid(SID2, new Actions.EndDt46(0)));
    Ip6Packet in = to(SID, OUT4, srh(1, LAST, SID), FIRST_FRAGMENT);
    c.in(WEST, in).leaves(EAST, onward(in, LAST, srh(0, LAST, SID), FIRST_FRAGMENT));
    c.in(WEST, to(SID2, OUT4, srh(0, SID2), FIRST_FRAGMENT)).isDropped(DropReason.FRAGMENT);
  }

  static void chainBeyondTheLimitsIsRefused(Case c) {
    c.given(sid(SID, END));
    c.in(WEST, to(SID, OUT4, HOP_BY_HOP, OPTIONS, OPTIONS, OPTIONS, srh(1, LAST)))
        .hasProblemAt(64, DropReason.TOO_MANY_HEADERS);
    c.in(WEST, to(SID, PING, srh(0, SID), OPTIONS, OPTIONS, OPTIONS))
        .hasProblemAt(80, DropReason.TOO_MANY_HEADERS);
    ExtensionHeader longest =
        new ExtensionHeader.Options(IpProtocol.DESTINATION_OPTIONS, Bytes.zeros(262));
    c.in(WEST, to(SID, OUT4, longest, srh(1, LAST)))
        .leaves(EAST, hop(to(LAST, OUT4, longest, srh(0, LAST))));
    ExtensionHeader longer =
        new ExtensionHeader.Options(IpProtocol.DESTINATION_OPTIONS, Bytes.zeros(270));
    c.in(WEST, to(SID, OUT4, longer, srh(1, LAST))).hasProblemAt(40, DropReason.HEADER_TOO_BIG);
  }

  static void srhThatRunsPastThePacketIsDropped(Case c) {
    c.given(sid(SID, END));
    Bytes header = srh(1, LAST, SID).bytes(IpProtocol.IPV4);
    for (int length : List.of(0, 7, 8, 39)) {
      Ip6Packet cut = Ip6Packet.of(HEAD, SID, IpProtocol.ROUTING, header.limit(length));
      c.in(WEST, cut).isDropped(DropReason.MALFORMED);
      // Ethernet padding is not part of the packet.
      c.in(WEST, arriving(WEST, cut).bytes().concat(header.skip(length)))
          .isDropped(DropReason.MALFORMED);
    }
  }
}
