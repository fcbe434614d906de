package dev.segue.conformance.cases;

import static dev.segue.conformance.cases.PacketFixture.hop;
import static dev.segue.conformance.cases.PacketFixture.labelled;
import static dev.segue.conformance.cases.PacketFixture.srh;
import static dev.segue.conformance.cases.PacketFixture.to;
import static dev.segue.conformance.cases.SwitchFixture.EAST;
import static dev.segue.conformance.cases.SwitchFixture.FAR4;
import static dev.segue.conformance.cases.SwitchFixture.FAR6;
import static dev.segue.conformance.cases.SwitchFixture.FIRST;
import static dev.segue.conformance.cases.SwitchFixture.HEAD;
import static dev.segue.conformance.cases.SwitchFixture.LAST;
import static dev.segue.conformance.cases.SwitchFixture.NEXT;
import static dev.segue.conformance.cases.SwitchFixture.NODE;
import static dev.segue.conformance.cases.SwitchFixture.NORTH;
import static dev.segue.conformance.cases.SwitchFixture.PATH;
import static dev.segue.conformance.cases.SwitchFixture.POLICY;
import static dev.segue.conformance.cases.SwitchFixture.SID;
import static dev.segue.conformance.cases.SwitchFixture.VIA;
import static dev.segue.conformance.cases.SwitchFixture.VIA2;
import static dev.segue.conformance.cases.SwitchFixture.VRF;
import static dev.segue.conformance.cases.SwitchFixture.WEST;
import static dev.segue.conformance.cases.SwitchFixture.label;
import static dev.segue.conformance.cases.SwitchFixture.list;
import static dev.segue.conformance.cases.SwitchFixture.pushLabels;
import static dev.segue.conformance.cases.SwitchFixture.sid;
import static dev.segue.conformance.cases.SwitchFixture.v4;
import static dev.segue.conformance.cases.SwitchFixture.v6;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Fallback;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.bindings.ReflectorTable;
import dev.segue.mapping.bindings.ReversePathTable;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Checksums;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Srh;
import dev.segue.packets.wire.Udp;
import java.util.List;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** The S-BFD reflector (RFC 7880, 7.2; RFC 7881), path consistency, and U-BFD (RFC 9747). */
final class ReflectorCases {
  private static final int INITIATOR = 0x11111111;
  private static final int REFLECTOR = 0xa0000002;
  private static final int P_FLAG = 0x01;
  private static final Ip6Address PATH_SEGMENT = v6("fc00:0:2::f1");
  private static final Srh NAMES_PATH = srh(0, NODE, FIRST, PATH_SEGMENT).withFlags(P_FLAG);

  private static final Udp REQUEST = request(50000, BfdControl.DEMAND);
  private static final Ip6Packet REPLY = reply(50000, BfdControl.State.UP, 0, 0);

  private ReflectorCases() {}

  private static Udp request(int sourcePort, int flags) {
    return new Udp(
        sourcePort,
        7784,
        new BfdControl(0, BfdControl.State.DOWN, flags, 3, INITIATOR, REFLECTOR, 100_000, 0, 0)
            .bytes());
  }

  /** RFC 7880, 7.2.2: Detect Mult and Desired Min TX are copied, and Required Min RX is its own. */
  private static Ip6Packet reply(int port, BfdControl.State state, int diagnostic, int flags) {
    Bytes control =
        new BfdControl(diagnostic, state, flags, 3, REFLECTOR, INITIATOR, 100_000, 10_000, 0)
            .bytes();
    return Ip6Packet.of(NODE, HEAD, new Udp(7784, port, control))
        .withHopLimit(255)
        .withTrafficClass(0xc0);
  }

  private static void givenReflector(Case c, ReflectorTable.Action action) {
    c.given(
        ReflectorTable.entry(
            new ReflectorTable.Key(
                Integer.toUnsignedLong(REFLECTOR), IpPrefix.parse("2001:db8:ff::/64")),
            action));
  }

  private static void givenReflector(Case c) {
    givenReflector(c, new Actions.Reflect(NODE, 10_000, false, P_FLAG));
  }

  private static TableEntry reverse(Ip6Address pathSegment, Ip6Address lastSid) {
    return ReversePathTable.entry(
        new ReversePathTable.Key(pathSegment), new Actions.ReplyOver(PATH, lastSid));
  }

  static void requestInEitherModeIsAnsweredByRouting(Case c) {
    givenReflector(c);
    c.in(EAST, to(NODE, REQUEST)).leaves(WEST, REPLY);
    c.in(EAST, to(NODE, REQUEST, srh(0, NODE, FIRST)).withHopLimit(1)).leaves(WEST, REPLY);
    c.in(EAST, to(NODE, to(NODE, REQUEST), srh(0, NODE, FIRST))).leaves(WEST, REPLY);
  }

  static void requestThatEndsOnASidIsAnswered(Case c) {
    givenReflector(c);
    c.given(reverse(PATH_SEGMENT, Ip6Address.UNSPECIFIED), list(PATH, VIA));
    for (MySidTable.Action action :
        List.of(
            new Actions.EndX(EAST, false, false, false, 0, 0),
            new Actions.EndDt46(VRF),
            new Actions.EndB6Encaps(POLICY, true))) {
      c.given(sid(SID, action));
      c.in(EAST, to(SID, REQUEST, srh(0, SID))).leaves(WEST, REPLY);
      c.in(EAST, to(SID, REQUEST, srh(0, SID, PATH_SEGMENT).withFlags(P_FLAG)))
          .leaves(NORTH, REPLY.via(srh(1, HEAD, VIA)));
    }
  }

  static void frrsFormIsAnswered(Case c) {
    givenReflector(c);
    c.given(sid(SID, new Actions.EndDt6(0)));
    for (int port : List.of(4784, 3784)) {
      c.in(EAST, to(SID, to(NODE, request(port, BfdControl.DEMAND)), srh(0, SID)))
          .leaves(WEST, reply(port, BfdControl.State.UP, 0, 0));
    }
  }

  static void pollIsAnsweredWithFinal(Case c) {
    givenReflector(c);
    c.in(WEST, to(NODE, request(50000, BfdControl.DEMAND | BfdControl.POLL)))
        .leaves(WEST, reply(50000, BfdControl.State.UP, 0, BfdControl.FINAL));
  }

  static void reflectorOutOfServiceSaysAdminDown(Case c) {
    givenReflector(c, new Actions.Reflect(NODE, 10_000, true, P_FLAG));
    c.in(WEST, to(NODE, REQUEST)).leaves(WEST, reply(50000, BfdControl.State.ADMIN_DOWN, 7, 0));
  }

  static void pathSegmentSendsTheReplyOverTheReverseList(Case c) {
    givenReflector(c);
    c.given(reverse(PATH_SEGMENT, Ip6Address.UNSPECIFIED), list(PATH, VIA2, VIA));
    Ip6Packet reply = REPLY.via(srh(2, HEAD, VIA2, VIA));
    c.in(EAST, to(NODE, REQUEST, NAMES_PATH)).leaves(NORTH, reply);
    c.in(EAST, to(NODE, to(NODE, REQUEST), NAMES_PATH)).leaves(NORTH, reply);
    c.in(EAST, to(NODE, REQUEST, NAMES_PATH.withFlags(0x20))).leaves(WEST, REPLY);
  }

  static void replysChecksumCoversTheSidThatEndsIt(Case c) {
    givenReflector(c);
    c.given(reverse(PATH_SEGMENT, FIRST), list(PATH, FIRST, VIA));
    Ip6Packet toFirst = (Ip6Packet) Checksums.refresh(REPLY.withDestination(FIRST));
    c.in(EAST, to(NODE, REQUEST, NAMES_PATH)).leaves(NORTH, toFirst.via(srh(1, FIRST, VIA)));
  }

  static void unknownPathSegmentIsAnsweredByRoutingAndCounted(Case c) {
    givenReflector(c);
    c.in(EAST, to(NODE, REQUEST, NAMES_PATH)).counting(Fallback.REPLY_ROUTED).leaves(WEST, REPLY);
  }

  static void pathLabelSendsTheReplyOverTheReverseLabels(Case c) {
    givenReflector(c);
    c.given(
        label(900, new Actions.PopPathLabel()),
        reverse(new Ip6Address(0, 900), Ip6Address.UNSPECIFIED),
        list(PATH, false, pushLabels(NORTH, 0, 301, 201)));
    c.in(EAST, labelled(255, to(NODE, REQUEST), 900)).leaves(NORTH, labelled(255, REPLY, 301, 201));
  }

  static void requestToALoopbackAddressGoesToTheController(Case c) {
    c.given(label(900, new Actions.PopPathLabel()));
    IpPacket request = IpPacket.of(FAR4, v4("127.0.0.1"), REQUEST).withHopLimit(1);
    c.in(EAST, labelled(255, request, 900))
        .thenAs(request)
        .isPunted(PuntReason.SBFD_REQUEST, 0xff, new Ip6Address(0, 900));
  }

  static void controllersReflectorIsGivenThePathSegment(Case c) {
    givenReflector(c, new Actions.ReflectInController());
    c.in(EAST, to(NODE, REQUEST, NAMES_PATH))
        .isPunted(PuntReason.SBFD_REQUEST, P_FLAG, PATH_SEGMENT);
  }

  static void paddedRequestGoesToTheController(Case c) {
    givenReflector(c);
    c.in(EAST, to(NODE, new Udp(50000, 7784, REQUEST.payload().concat(Bytes.zeros(100)))))
        .isPunted(PuntReason.SBFD_REQUEST);
  }

  static void invalidRequestIsDropped(Case c) {
    givenReflector(c);
    Bytes good = REQUEST.payload();
    // Version, Length twice, Detect Mult, Multipoint, Authentication, no Demand, My Discriminator.
    for (Bytes control :
        List.of(
            good.withU8(0, 0x40),
            good.withU8(3, 23),
            good.withU8(3, 25),
            good.withU8(2, 0),
            good.withU8(1, 0x43),
            good.withU8(1, 0x46),
            good.withU8(1, 0x40),
            good.with(4, Bytes.zeros(4)),
            good.limit(23))) {
      c.in(WEST, to(NODE, new Udp(50000, 7784, control))).isDropped(DropReason.BAD_BFD);
    }
    c.in(WEST, to(NODE, request(7784, BfdControl.DEMAND))).isDropped(DropReason.BAD_BFD);
    Ip6Packet request = to(NODE, REQUEST);
    for (int checksum : List.of(0, request.payload().u16(6) ^ 1)) {
      c.in(WEST, request.withPayload(request.payload().withU16(6, checksum)))
          .isDropped(DropReason.BAD_BFD);
    }
  }

  static void unknownDiscriminatorOrSourceIsDropped(Case c) {
    givenReflector(c);
    c.in(WEST, to(NODE, new Udp(50000, 7784, REQUEST.payload().withU8(11, 3))))
        .isDropped(DropReason.UNKNOWN_DISCRIMINATOR);
    c.in(WEST, Ip6Packet.of(FAR6, NODE, REQUEST)).isDropped(DropReason.UNKNOWN_DISCRIMINATOR);
  }

  static void repliesAndEchoesArePuntedToTheInitiator(Case c) {
    c.in(WEST, to(NODE, new Udp(7784, 50000, REQUEST.payload()), srh(0, NODE, FIRST)))
        .isPunted(PuntReason.BFD);
    Ip6Packet echo = Ip6Packet.of(NODE, NODE, new Udp(50000, 3785, REQUEST.payload()));
    c.in(WEST, echo.withExtensions(List.of(srh(0, LAST, NEXT), srh(0, NODE, FIRST))))
        .isPunted(PuntReason.BFD);
  }

  static void tunnelledEchoTurnsRoundWithNoState(Case c) {
    Ip6Packet echo = to(HEAD, new Udp(50000, 3785, REQUEST.payload())).withHopLimit(255);
    c.in(EAST, to(NODE, echo, srh(0, NODE, FIRST))).leaves(WEST, hop(echo));
  }
}
