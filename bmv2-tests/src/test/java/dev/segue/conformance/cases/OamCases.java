package dev.segue.conformance.cases;

import static dev.segue.conformance.cases.PacketFixture.DATA;
import static dev.segue.conformance.cases.PacketFixture.OUT4;
import static dev.segue.conformance.cases.PacketFixture.OUT6;
import static dev.segue.conformance.cases.PacketFixture.PING;
import static dev.segue.conformance.cases.PacketFixture.encapsulated;
import static dev.segue.conformance.cases.PacketFixture.hop;
import static dev.segue.conformance.cases.PacketFixture.onward;
import static dev.segue.conformance.cases.PacketFixture.srh;
import static dev.segue.conformance.cases.PacketFixture.to;
import static dev.segue.conformance.cases.PacketFixture.tunnel;
import static dev.segue.conformance.cases.ServiceFixture.AFTER;
import static dev.segue.conformance.cases.ServiceFixture.BEFORE;
import static dev.segue.conformance.cases.ServiceFixture.givenDynamic;
import static dev.segue.conformance.cases.ServiceFixture.givenMasquerading;
import static dev.segue.conformance.cases.ServiceFixture.givenStatic;
import static dev.segue.conformance.cases.SwitchFixture.EAST;
import static dev.segue.conformance.cases.SwitchFixture.HOST;
import static dev.segue.conformance.cases.SwitchFixture.LAST;
import static dev.segue.conformance.cases.SwitchFixture.NEXT;
import static dev.segue.conformance.cases.SwitchFixture.NORTH;
import static dev.segue.conformance.cases.SwitchFixture.PATH;
import static dev.segue.conformance.cases.SwitchFixture.POLICY;
import static dev.segue.conformance.cases.SwitchFixture.SID;
import static dev.segue.conformance.cases.SwitchFixture.SID2;
import static dev.segue.conformance.cases.SwitchFixture.SPARE;
import static dev.segue.conformance.cases.SwitchFixture.VIA;
import static dev.segue.conformance.cases.SwitchFixture.VIA2;
import static dev.segue.conformance.cases.SwitchFixture.WEST;
import static dev.segue.conformance.cases.SwitchFixture.list;
import static dev.segue.conformance.cases.SwitchFixture.policy;
import static dev.segue.conformance.cases.SwitchFixture.sid;
import static dev.segue.conformance.cases.SwitchFixture.steer;

import dev.segue.mapping.bindings.Actions;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.Srh;
import dev.segue.packets.wire.Udp;
import java.util.List;

/** OAM stays out of services (draft-yang-rtgwg-srv6-sfc-reliability-framework, 2; RFC 9259). */
final class OamCases {
  private static final Udp REQUEST = new Udp(50000, 7784, Bytes.zeros(24));
  private static final Udp TRACEROUTE = new Udp(50000, 33434, Bytes.EMPTY);

  /** A probe as it leaves a binding SID's node, inside that SID's tunnel. */
  private static final Ip6Packet PROBE = to(LAST, REQUEST, srh(0, LAST, SID2));

  private OamCases() {}

  private static Srh flagged(Srh srh) {
    return new Srh(srh.segmentsLeft(), 0x20, 0, srh.segments(), Bytes.EMPTY);
  }

  private static Srh tagged(Srh srh) {
    return new Srh(srh.segmentsLeft(), 0, 7784, srh.segments(), Bytes.EMPTY);
  }

  static void pingAndTracerouteWithTheOFlagPassAProxy(Case c) {
    givenMasquerading(c, false, false);
    for (Ip6Packet in :
        List.of(
            to(SID, PING, flagged(BEFORE)),
            to(SID, TRACEROUTE, flagged(BEFORE)),
            to(SID, to(LAST, PING), flagged(BEFORE)))) {
      c.in(WEST, in).leaves(EAST, onward(in, NEXT, flagged(AFTER)));
    }
  }

  static void dataThatTheOFlagMarksForSamplingIsServed(Case c) {
    givenMasquerading(c, false, false);
    for (Ip6Packet in :
        List.of(
            to(SID, DATA, flagged(BEFORE)),
            to(SID, OUT4, flagged(BEFORE)),
            to(SID, Ip6Packet.of(OUT6.source(), OUT6.destination(), PING), flagged(BEFORE)))) {
      c.in(WEST, in).leaves(SPARE, onward(in, LAST, flagged(AFTER)));
    }
    Ip6Packet ping = to(SID, PING, BEFORE);
    c.in(WEST, ping).leaves(SPARE, onward(ping, LAST, AFTER));
  }

  static void bindingSidTagsTheTunnelOfAProbeAtAnyDepth(Case c) {
    c.given(policy(PATH), list(PATH, VIA2, VIA), sid(SID2, new Actions.EndB6Encaps(POLICY, false)));
    Srh before = srh(1, LAST, SID2);
    Srh after = srh(0, LAST, SID2);
    for (Ip6Packet in : List.of(to(SID2, REQUEST, before), to(SID2, to(LAST, REQUEST), before))) {
      c.in(WEST, in)
          .leaves(NORTH, tunnel(in, VIA, onward(in, LAST, after), tagged(srh(1, VIA2, VIA))));
    }
    Ip6Packet nested = to(SID2, PROBE, tagged(before));
    c.in(WEST, nested)
        .leaves(
            NORTH,
            tunnel(nested, VIA, onward(nested, LAST, tagged(after)), tagged(srh(1, VIA2, VIA))));
  }

  static void customersPacketToABfdPortIsNeverTagged(Case c) {
    c.given(policy(PATH), list(PATH, VIA2, VIA), sid(SID2, new Actions.EndB6Encaps(POLICY, false)));
    c.given(steer());
    Ip6Packet own = Ip6Packet.of(OUT6.source(), OUT6.destination(), REQUEST);
    c.in(HOST, own).leaves(NORTH, encapsulated(own, VIA, srh(1, VIA2, VIA)));
    Ip6Packet in = to(SID2, own, srh(1, LAST, SID2));
    c.in(WEST, in)
        .leaves(NORTH, tunnel(in, VIA, onward(in, LAST, srh(0, LAST, SID2)), srh(1, VIA2, VIA)));
  }

  static void taggedTunnelPassesEachProxy(Case c) {
    Ip6Packet in = to(SID, PROBE, tagged(BEFORE));
    for (Runnable proxy :
        List.<Runnable>of(
            () -> givenStatic(c, IpProtocol.IPV6),
            () -> givenDynamic(c, IpProtocol.IPV6),
            () -> givenMasquerading(c, false, false))) {
      proxy.run();
      c.in(WEST, in).leaves(EAST, onward(in, NEXT, tagged(AFTER)));
    }
  }

  static void taggedTunnelEndsAtAStaticProxyThatIsItsLastSegment(Case c) {
    givenStatic(c, IpProtocol.IPV6);
    c.in(WEST, to(SID, PROBE, tagged(srh(0, SID)))).leaves(EAST, hop(PROBE));
  }
}
