package dev.segue.conformance.cases;

import static dev.segue.conformance.cases.PacketFixture.OUT6;
import static dev.segue.conformance.cases.PacketFixture.PING;
import static dev.segue.conformance.cases.PacketFixture.arriving;
import static dev.segue.conformance.cases.PacketFixture.onward;
import static dev.segue.conformance.cases.PacketFixture.srh;
import static dev.segue.conformance.cases.PacketFixture.to;
import static dev.segue.conformance.cases.PacketFixture.tunnel;
import static dev.segue.conformance.cases.SwitchFixture.HEAD;
import static dev.segue.conformance.cases.SwitchFixture.LAST;
import static dev.segue.conformance.cases.SwitchFixture.NODE;
import static dev.segue.conformance.cases.SwitchFixture.NORTH;
import static dev.segue.conformance.cases.SwitchFixture.PATH;
import static dev.segue.conformance.cases.SwitchFixture.POLICY;
import static dev.segue.conformance.cases.SwitchFixture.VIA;
import static dev.segue.conformance.cases.SwitchFixture.VIA2;
import static dev.segue.conformance.cases.SwitchFixture.WEST;
import static dev.segue.conformance.cases.SwitchFixture.list;
import static dev.segue.conformance.cases.SwitchFixture.policy;
import static dev.segue.conformance.cases.SwitchFixture.sid;
import static dev.segue.conformance.cases.SwitchFixture.v6;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Fallback;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.bindings.RelayArgumentTable;
import dev.segue.mapping.bindings.RelaySourceTable;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.Roce;

/** End.B6.Encaps.Relay, as far as the switch does it. */
final class RelayCases {
  private static final Ip6Address RELAY = v6("fc00:0:2::b6:0");
  private static final Ip6Address WITH_ARGUMENT = v6("fc00:0:2::b6:2a");
  private static final Ip6Packet IN = to(RELAY, OUT6, srh(1, LAST, RELAY));

  private RelayCases() {}

  private static void givenRelay(Case c) {
    c.given(
        policy(PATH),
        list(PATH, VIA2, VIA),
        sid(RELAY + "/112", new Actions.EndB6EncapsRelay(POLICY, false, RELAY)));
    c.tick();
  }

  private static void givenMapping(Case c, Ip6Address source) {
    c.given(
        RelaySourceTable.entry(
            new RelaySourceTable.Key(RELAY, source), new Actions.SendFrom(WITH_ARGUMENT)),
        RelayArgumentTable.entry(
            new RelayArgumentTable.Key(WITH_ARGUMENT), new Actions.RelayTo(source)));
  }

  private static Ip6Packet from(Ip6Address tunnelSource, Ip6Packet in) {
    return tunnel(in, VIA, onward(in, LAST, srh(0, LAST, RELAY)), srh(1, VIA2, VIA))
        .withSource(tunnelSource);
  }

  static void mappedSourceLeavesFromTheSidWithItsArgument(Case c) {
    givenRelay(c);
    givenMapping(c, HEAD);
    c.in(WEST, IN).leaves(NORTH, from(WITH_ARGUMENT, IN));
    c.in(WEST, IN.withHopLimit(1)).timesOut();
  }

  static void newSourceFlowsUnmappedWhileThePuntWindowIsUsedUp(Case c) {
    givenRelay(c);
    c.givenPuntWindow(1);
    c.in(WEST, to(NODE, PING)).isPunted(PuntReason.LOCAL);
    c.in(WEST, to(NODE, PING)).isPunted(PuntReason.LOCAL);
    c.in(WEST, IN).counting(Fallback.RELAY_UNMAPPED).leaves(NORTH, from(NODE, IN));
    c.givenPuntWindow(0);
    c.in(WEST, IN).isPunted(PuntReason.RELAY_SOURCE);
  }

  static void newSourcesFirstPacketLeavesWithItsArgument(Case c) {
    givenRelay(c);
    c.in(WEST, IN).isPunted(PuntReason.RELAY_SOURCE);
    givenMapping(c, HEAD);
    c.packetOut(Injection.RESUME, WEST, 0, arriving(WEST, IN))
        .leaves(NORTH, from(WITH_ARGUMENT, IN));
  }

  static void withoutAControllerTrafficFlowsAsAPlainBinding(Case c) {
    givenRelay(c);
    c.in(WEST, IN).isPunted(PuntReason.RELAY_SOURCE);
    c.in(WEST, IN).counting(Fallback.RELAY_UNMAPPED).leaves(NORTH, from(NODE, IN));
    c.tick();
    c.in(WEST, IN).isPunted(PuntReason.RELAY_SOURCE);
  }

  static void refusedSourceIsResumedAsAPlainBinding(Case c) {
    givenRelay(c);
    c.packetOut(Injection.RESUME, WEST, 0, arriving(WEST, IN))
        .counting(Fallback.RELAY_UNMAPPED)
        .leaves(NORTH, from(NODE, IN));
  }

  static void spentBudgetDoesNotStopTraffic(Case c) {
    givenRelay(c);
    c.givenNoBudgetFor(PuntReason.RELAY_SOURCE);
    c.in(WEST, IN).counting(Fallback.RELAY_UNMAPPED).leaves(NORTH, from(NODE, IN));
  }

  static void sourcesThatDifferOnlyInTheirArgumentAreDistinct(Case c) {
    givenRelay(c);
    Ip6Packet nested = IN.withSource(v6("fc00:0:1::b6:1"));
    givenMapping(c, nested.source());
    c.in(WEST, nested).leaves(NORTH, from(WITH_ARGUMENT, nested));
    c.in(WEST, IN.withSource(v6("fc00:0:1::b6:2"))).isPunted(PuntReason.RELAY_SOURCE);
  }

  static void messageToAKnownArgumentIsPuntedWithItsSource(Case c) {
    givenRelay(c);
    givenMapping(c, HEAD);
    Icmp tooBig = new Icmp(Icmp.V6.PACKET_TOO_BIG, 0, 1450, from(WITH_ARGUMENT, IN).bytes());
    c.in(NORTH, Ip6Packet.of(VIA, WITH_ARGUMENT, tooBig))
        .isPunted(PuntReason.RELAY_MESSAGE, 0, HEAD);
    c.in(NORTH, Ip6Packet.of(VIA, WITH_ARGUMENT, Roce.congestionNotification(50000, 1)))
        .isPunted(PuntReason.RELAY_MESSAGE, 0, HEAD);
  }

  static void unknownArgumentIsDroppedInTheSwitch(Case c) {
    givenRelay(c);
    c.in(NORTH, Ip6Packet.of(VIA, WITH_ARGUMENT, new Icmp(1, 0, 0, IN.bytes())))
        .isDropped(DropReason.UNKNOWN_ARGUMENT);
  }

  static void argumentZeroWithNoSegmentLeftIsLocal(Case c) {
    givenRelay(c);
    c.in(WEST, to(RELAY, PING)).isPunted(PuntReason.LOCAL);
  }

  static void linkLocalSourceGetsNoMapping(Case c) {
    givenRelay(c);
    c.in(WEST, IN.withSource(v6("fe80::1"))).isDropped(DropReason.BAD_ADDRESS);
  }
}
