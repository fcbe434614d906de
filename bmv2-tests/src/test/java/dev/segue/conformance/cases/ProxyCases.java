package dev.segue.conformance.cases;

import static dev.segue.conformance.cases.PacketFixture.DATA;
import static dev.segue.conformance.cases.PacketFixture.FRAME;
import static dev.segue.conformance.cases.PacketFixture.HOP_BY_HOP;
import static dev.segue.conformance.cases.PacketFixture.OUT4;
import static dev.segue.conformance.cases.PacketFixture.OUT6;
import static dev.segue.conformance.cases.PacketFixture.arriving;
import static dev.segue.conformance.cases.PacketFixture.eastward;
import static dev.segue.conformance.cases.PacketFixture.flowLabel;
import static dev.segue.conformance.cases.PacketFixture.hop;
import static dev.segue.conformance.cases.PacketFixture.leaving;
import static dev.segue.conformance.cases.PacketFixture.onward;
import static dev.segue.conformance.cases.PacketFixture.sized;
import static dev.segue.conformance.cases.PacketFixture.srh;
import static dev.segue.conformance.cases.PacketFixture.to;
import static dev.segue.conformance.cases.ServiceFixture.AFTER;
import static dev.segue.conformance.cases.ServiceFixture.ATTACHMENT;
import static dev.segue.conformance.cases.ServiceFixture.BEFORE;
import static dev.segue.conformance.cases.ServiceFixture.FORWARDER4;
import static dev.segue.conformance.cases.ServiceFixture.FORWARDER6;
import static dev.segue.conformance.cases.ServiceFixture.PROXY;
import static dev.segue.conformance.cases.ServiceFixture.SERVICE;
import static dev.segue.conformance.cases.ServiceFixture.choice;
import static dev.segue.conformance.cases.ServiceFixture.fromStaticCache;
import static dev.segue.conformance.cases.ServiceFixture.givenDynamic;
import static dev.segue.conformance.cases.ServiceFixture.givenMasquerading;
import static dev.segue.conformance.cases.ServiceFixture.givenStatic;
import static dev.segue.conformance.cases.ServiceFixture.returns;
import static dev.segue.conformance.cases.ServiceFixture.servicePort;
import static dev.segue.conformance.cases.SwitchFixture.EAST;
import static dev.segue.conformance.cases.SwitchFixture.FAR6;
import static dev.segue.conformance.cases.SwitchFixture.LAST;
import static dev.segue.conformance.cases.SwitchFixture.NEAR6;
import static dev.segue.conformance.cases.SwitchFixture.NEXT;
import static dev.segue.conformance.cases.SwitchFixture.NORTH;
import static dev.segue.conformance.cases.SwitchFixture.SID;
import static dev.segue.conformance.cases.SwitchFixture.SPARE;
import static dev.segue.conformance.cases.SwitchFixture.SPARE2;
import static dev.segue.conformance.cases.SwitchFixture.VIA;
import static dev.segue.conformance.cases.SwitchFixture.WEST;
import static dev.segue.conformance.cases.SwitchFixture.list;
import static dev.segue.conformance.cases.SwitchFixture.peerMac;
import static dev.segue.conformance.cases.SwitchFixture.role;
import static dev.segue.conformance.cases.SwitchFixture.sid;
import static dev.segue.conformance.cases.SwitchFixture.v4;
import static dev.segue.conformance.cases.SwitchFixture.v6;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.IngressPortTable;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.bindings.Ternary;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Arp;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.NeighbourMessage;
import dev.segue.packets.wire.Srh;
import dev.segue.packets.wire.Udp;
import java.util.Arrays;
import java.util.List;

/** End.AS, End.AD and End.AM (draft-ietf-spring-sr-service-programming, 6). */
final class ProxyCases {
  private ProxyCases() {}

  static void staticProxyServesIpv4AndIpv6(Case c) {
    for (IpPacket inner : List.of(OUT4, OUT6)) {
      givenStatic(c, inner.tunnelProtocol());
      c.in(WEST, to(SID, inner, BEFORE)).leaves(SPARE, inner);
      c.in(SPARE, inner).leaves(EAST, fromStaticCache(inner));
      c.in(SPARE, inner.withHopLimit(1)).timesOut();
    }
  }

  static void staticProxyServesEthernet(Case c) {
    givenStatic(c, IpProtocol.ETHERNET);
    c.in(WEST, to(SID, FRAME, BEFORE)).leaves(SPARE, FRAME);
    c.in(SPARE, FRAME).leaves(EAST, to(NEXT, FRAME, AFTER).withFlowLabel(flowLabel(OUT4)));
  }

  static void staticProxyServesALastSegmentAndNoSrh(Case c) {
    givenStatic(c, IpProtocol.IPV4);
    c.in(WEST, to(SID, OUT4, srh(0, SID))).leaves(SPARE, OUT4);
    c.in(WEST, to(SID, OUT4)).leaves(SPARE, OUT4);
  }

  static void proxiesCheckTheSrhBeforeTheService(Case c) {
    givenStatic(c, IpProtocol.IPV4);
    for (MySidTable.Action proxy :
        List.of(
            new Actions.EndAs(PROXY, SERVICE, 4, false, false),
            new Actions.EndAd(PROXY, SERVICE, 4, false),
            new Actions.EndAm(PROXY, SERVICE, false, false))) {
      c.given(sid(SID, proxy));
      c.in(WEST, to(SID, OUT4, BEFORE).withHopLimit(1)).timesOut();
      c.in(WEST, to(SID, OUT4, BEFORE.withSegmentsLeft(4))).hasProblemAt(43, DropReason.BAD_SRH);
    }
  }

  static void anotherInnerTypeSkipsTheService(Case c) {
    givenStatic(c, IpProtocol.IPV4);
    c.in(WEST, to(SID, OUT6, BEFORE)).leaves(EAST, hop(to(NEXT, OUT6, AFTER)));
    c.in(SPARE, OUT6).isDropped(DropReason.WRONG_PAYLOAD);
  }

  static void dynamicProxyServesIpv4AndIpv6WithLengthsFromTheReturnedPacket(Case c) {
    for (IpPacket inner : List.of(OUT4, OUT6)) {
      givenDynamic(c, inner.tunnelProtocol());
      Ip6Packet in =
          to(SID, inner, BEFORE).withTrafficClass(0x48).withFlowLabel(0x777).withHopLimit(40);
      c.in(WEST, in).leaves(SPARE, inner);
      IpPacket longer = sized(inner, 200);
      c.in(SPARE, longer).leaves(EAST, onward(in, NEXT, AFTER).withPayload(hop(longer).bytes()));
    }
  }

  static void dynamicProxyServesEthernet(Case c) {
    givenDynamic(c, IpProtocol.ETHERNET);
    c.in(WEST, to(SID, FRAME, BEFORE)).leaves(SPARE, FRAME);
    c.in(SPARE, FRAME).leaves(EAST, hop(to(NEXT, FRAME, AFTER)));
  }

  static void dynamicProxyFollowsAChangeInAnySegment(Case c) {
    givenDynamic(c, IpProtocol.IPV4);
    for (int changed : List.of(0, 7, 14, 15)) {
      Ip6Address[] list = eastward(16);
      list[changed] = LAST;
      c.in(WEST, to(SID, OUT4, srh(15, list))).leaves(SPARE, OUT4);
      c.in(SPARE, OUT4).leaves(EAST, hop(to(list[14], hop(OUT4), srh(14, list))));
    }
  }

  static void dynamicProxyCachesTlvsFlagsAndTag(Case c) {
    givenDynamic(c, IpProtocol.IPV4);
    for (int words : List.of(1, 7, 8)) {
      Srh rich =
          new Srh(
              2, 0x20, 0xbeef, BEFORE.segments(), Bytes.of(Arrays.copyOf(LAST.bytes(), 8 * words)));
      c.in(WEST, to(SID, OUT4, rich)).leaves(SPARE, OUT4);
      c.in(SPARE, OUT4).leaves(EAST, hop(to(NEXT, hop(OUT4), rich.withSegmentsLeft(1))));
    }
  }

  static void dynamicProxyRefusesWhatItCannotCache(Case c) {
    givenDynamic(c, IpProtocol.IPV4);
    c.in(WEST, to(SID, OUT4, HOP_BY_HOP, BEFORE)).isDropped(DropReason.UNCACHEABLE);
    c.in(WEST, to(SID, OUT4, new Srh(2, 0, 0, BEFORE.segments(), Bytes.zeros(72))))
        .isDropped(DropReason.UNCACHEABLE);
    c.in(WEST, to(SID, OUT4, srh(0, SID))).hasProblemAt(64, DropReason.UPPER_LAYER);
  }

  static void dynamicProxyDropsAReturnBeforeItHasLearned(Case c) {
    int neverServed = 99;
    c.given(
        role(SPARE, servicePort(neverServed, SPARE, false, false)),
        returns(neverServed, new Actions.ReturnDynamic(IpProtocol.IPV4)));
    c.in(SPARE, OUT4).isDropped(DropReason.NO_CACHE);
  }

  static void masqueradingProxyShowsTheLastSegment(Case c) {
    givenMasquerading(c, false, false);
    Ip6Packet shown = onward(to(SID, OUT4), LAST, AFTER);
    c.in(WEST, to(SID, OUT4, BEFORE)).leaves(SPARE, shown);
    c.in(SPARE, shown).leaves(EAST, onward(shown, NEXT, AFTER));
    c.in(SPARE, shown.withHopLimit(1)).timesOut();
    c.in(SPARE, to(LAST, OUT4, AFTER.withSegmentsLeft(3))).hasProblemAt(43, DropReason.BAD_SRH);
    c.in(SPARE, OUT6).isDropped(DropReason.WRONG_PAYLOAD);
  }

  static void natFlavorKeepsTheTranslatedDestination(Case c) {
    givenMasquerading(c, true, false);
    c.in(SPARE, to(FAR6, DATA, AFTER))
        .leaves(EAST, onward(to(FAR6, DATA), NEXT, srh(1, FAR6, NEXT, SID)));
  }

  static void cachingFlavorEncapsulatesTheServicesOwnPackets(Case c) {
    givenMasquerading(c, false, true);
    c.in(WEST, to(SID, OUT4, BEFORE)).leaves(SPARE, hop(to(LAST, OUT4, AFTER)));
    c.in(SPARE, OUT6).leaves(EAST, hop(to(NEXT, hop(OUT6), AFTER)));
  }

  static void serviceCanUseAVlanAndASecondPort(Case c) {
    givenStatic(c, IpProtocol.IPV4);
    c.given(
        choice(0, new Actions.Serve(ATTACHMENT, SPARE, 30, peerMac(SPARE))),
        IngressPortTable.entry(
            new IngressPortTable.Key(SPARE2, Ternary.exactly(30)),
            2,
            servicePort(ATTACHMENT, SPARE2, false, true)));
    c.in(WEST, to(SID, OUT4, BEFORE))
        .leaves(SPARE, leaving(SPARE, EtherType.IPV4, OUT4.bytes()).withVlan(30));
    c.in(SPARE2, arriving(SPARE2, OUT4).withVlan(30)).leaves(EAST, fromStaticCache(OUT4));
    c.in(SPARE2, arriving(SPARE2, OUT4).withVlan(31)).isDropped(DropReason.UNKNOWN_PORT);
  }

  static void bridgesVlanGoesOutsideTheCustomersOwn(Case c) {
    givenDynamic(c, IpProtocol.ETHERNET);
    c.given(
        choice(0, new Actions.Serve(ATTACHMENT, SPARE, 30, peerMac(SPARE))),
        role(SPARE, servicePort(ATTACHMENT, SPARE, true, true)));
    Ethernet twice =
        new Ethernet(
            FRAME.destination(),
            FRAME.source(),
            List.of(Ethernet.Vlan.of(30), Ethernet.Vlan.of(5)),
            FRAME.etherType(),
            FRAME.payload());
    c.in(WEST, to(SID, FRAME.withVlan(5), BEFORE)).leaves(SPARE, twice);
    c.in(SPARE, twice).leaves(EAST, hop(to(NEXT, FRAME.withVlan(5), AFTER)));
  }

  static void servicesLinkLocalTrafficIsNeverEncapsulated(Case c) {
    givenStatic(c, IpProtocol.IPV6);
    c.in(SPARE, Arp.request(peerMac(SPARE), v4("198.18.0.2"), FORWARDER4).frame())
        .isPunted(PuntReason.NEIGHBOUR);
    c.in(
            SPARE,
            NeighbourMessage.solicitation(FORWARDER6, peerMac(SPARE))
                .packet(v6("fe80::2"), FORWARDER6.solicitedNode()))
        .isPunted(PuntReason.NEIGHBOUR);
    c.in(SPARE, OUT6.withDestination(v6("ff02::fb"))).isDropped(DropReason.BAD_ADDRESS);
    c.in(SPARE, OUT6.withSource(v6("fe80::2"))).isDropped(DropReason.BAD_ADDRESS);
  }

  static void serviceProbeReturnsToTheController(Case c) {
    Udp echo = new Udp(50000, BfdControl.ECHO_PORT, Bytes.zeros(24));
    for (int inner : List.of(IpProtocol.IPV4, IpProtocol.ETHERNET)) {
      givenStatic(c, inner);
      c.in(SPARE, IpPacket.of(FORWARDER4, FORWARDER4, echo)).isPunted(PuntReason.SERVICE_PROBE);
      c.in(SPARE, IpPacket.of(FORWARDER6, FORWARDER6, echo)).isPunted(PuntReason.SERVICE_PROBE);
    }
  }

  static void pathProbeNeitherEntersTheServiceNorTouchesTheCache(Case c) {
    givenDynamic(c, IpProtocol.IPV6);
    c.in(WEST, to(SID, OUT6, BEFORE)).leaves(SPARE, OUT6);
    Udp request = new Udp(50000, BfdControl.SEAMLESS_PORT, Bytes.zeros(24));
    Ip6Packet transport = to(SID, request, srh(1, VIA, SID));
    for (Ip6Packet probe : List.of(transport, to(SID, to(VIA, request), srh(1, VIA, SID)))) {
      c.in(WEST, probe).leaves(NORTH, onward(probe, VIA, srh(0, VIA, SID)));
    }
    c.in(SPARE, OUT6).leaves(EAST, hop(to(NEXT, hop(OUT6), AFTER)));
    givenMasquerading(c, false, false);
    c.in(WEST, transport).leaves(NORTH, onward(transport, VIA, srh(0, VIA, SID)));
  }

  static void customersBfdPortsDoNotSkipTheService(Case c) {
    givenStatic(c, IpProtocol.IPV6);
    Ip6Packet customer =
        Ip6Packet.of(NEAR6, FAR6, new Udp(50000, BfdControl.SEAMLESS_PORT, Bytes.zeros(24)));
    c.in(WEST, to(SID, customer, BEFORE)).leaves(SPARE, customer);
  }
}
