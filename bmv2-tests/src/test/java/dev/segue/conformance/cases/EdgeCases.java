package dev.segue.conformance.cases;

import static dev.segue.conformance.cases.PacketFixture.DATA;
import static dev.segue.conformance.cases.PacketFixture.OPTIONS;
import static dev.segue.conformance.cases.PacketFixture.OUT4;
import static dev.segue.conformance.cases.PacketFixture.OUT6;
import static dev.segue.conformance.cases.PacketFixture.PING;
import static dev.segue.conformance.cases.PacketFixture.hop;
import static dev.segue.conformance.cases.PacketFixture.labelled;
import static dev.segue.conformance.cases.PacketFixture.srh;
import static dev.segue.conformance.cases.PacketFixture.to;
import static dev.segue.conformance.cases.SwitchFixture.EAST;
import static dev.segue.conformance.cases.SwitchFixture.END;
import static dev.segue.conformance.cases.SwitchFixture.HEAD;
import static dev.segue.conformance.cases.SwitchFixture.HOST;
import static dev.segue.conformance.cases.SwitchFixture.LAST;
import static dev.segue.conformance.cases.SwitchFixture.NEAR4;
import static dev.segue.conformance.cases.SwitchFixture.NEAR6;
import static dev.segue.conformance.cases.SwitchFixture.NEXT;
import static dev.segue.conformance.cases.SwitchFixture.NORTH;
import static dev.segue.conformance.cases.SwitchFixture.SID;
import static dev.segue.conformance.cases.SwitchFixture.TENANT;
import static dev.segue.conformance.cases.SwitchFixture.VIA;
import static dev.segue.conformance.cases.SwitchFixture.WEST;
import static dev.segue.conformance.cases.SwitchFixture.label;
import static dev.segue.conformance.cases.SwitchFixture.sid;
import static dev.segue.conformance.cases.SwitchFixture.v4;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DomainDestinationTable;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Udp;
import java.util.List;

/** The edge of the SR domain (RFC 8754, 5.1). */
final class EdgeCases {
  private EdgeCases() {}

  static void outsiderCannotAddressASid(Case c) {
    c.given(sid(SID, END));
    for (Ip6Address target : List.of(SID, NEXT)) {
      c.in(HOST, to(target, OUT4, srh(1, LAST, target)).withSource(NEAR6))
          .isDropped(DropReason.DOMAIN_EDGE);
      c.in(TENANT, to(target, OUT4).withSource(NEAR6)).isDropped(DropReason.DOMAIN_EDGE);
    }
  }

  static void outsiderCannotPoseAsANode(Case c) {
    c.in(HOST, OUT6.withSource(HEAD)).isDropped(DropReason.DOMAIN_EDGE);
  }

  static void outsiderCannotSendLabelsOrReachLoopback(Case c) {
    c.given(label(100, new Actions.PopToPort(EAST)));
    c.in(HOST, labelled(64, OUT4, 100)).isDropped(DropReason.DOMAIN_EDGE);
    c.in(HOST, IpPacket.of(NEAR4, v4("127.0.0.1"), DATA)).isDropped(DropReason.DOMAIN_EDGE);
  }

  static void outsiderCanPingANodeButNotTunnelToItOrProbeIt(Case c) {
    Ip6Packet ping = Ip6Packet.of(NEAR6, HEAD, PING);
    c.in(HOST, ping).leaves(WEST, hop(ping));
    for (Ip6Packet packet :
        List.of(
            to(HEAD, OUT4),
            to(HEAD, OUT6),
            to(HEAD, PING, OPTIONS),
            to(HEAD, new Icmp(2, 0, 1280, OUT6.bytes())),
            to(HEAD, new Udp(50000, 7784, Bytes.zeros(24))),
            to(HEAD, new Udp(7784, 50000, Bytes.zeros(24))),
            to(HEAD, new Udp(50000, 3785, Bytes.zeros(24))))) {
      c.in(HOST, packet.withSource(NEAR6)).isDropped(DropReason.DOMAIN_EDGE);
    }
  }

  static void hostSubnetInsideADeniedPrefixIsReachable(Case c) {
    c.given(
        DomainDestinationTable.entry(
            new DomainDestinationTable.Key(IpPrefix.parse("fc00:0:4::/64")), new Actions.Permit()));
    c.in(HOST, OUT6.withDestination(VIA)).leaves(NORTH, hop(OUT6.withDestination(VIA)));
  }
}
