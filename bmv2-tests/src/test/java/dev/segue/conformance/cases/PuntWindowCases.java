package dev.segue.conformance.cases;

import static dev.segue.conformance.cases.PacketFixture.PING;
import static dev.segue.conformance.cases.PacketFixture.arriving;
import static dev.segue.conformance.cases.PacketFixture.carried;
import static dev.segue.conformance.cases.PacketFixture.to;
import static dev.segue.conformance.cases.SwitchFixture.NODE;
import static dev.segue.conformance.cases.SwitchFixture.WEST;

import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.Udp;

/** What a switch punts to a controller that no longer renews its window. */
final class PuntWindowCases {
  /** 62 bytes, which are charged as 190. */
  private static final Ip6Packet LOCAL = to(NODE, PING);

  /** 128 bytes, which are charged as 256. */
  private static final Ethernet ANSWER = arriving(WEST, 0x88b5, Bytes.zeros(114).withU8(0, 1));

  private static final Ethernet WITNESS =
      carried(Ip6Packet.of(NODE, NODE, new Udp(3785, 3785, Bytes.zeros(24))));

  private PuntWindowCases() {}

  private static void witnessTellsOf(Case c, int lostAnswers) {
    c.packetOut(Injection.ORIGINATE, 0, 0, WITNESS)
        .isPunted(PuntReason.BFD, lostAnswers, Ip6Address.UNSPECIFIED);
  }

  static void otherPuntsTakeHalfTheWindowAndLeaveTheRestToAnswers(Case c) {
    c.givenPuntWindow(1);
    c.in(WEST, LOCAL).isPunted(PuntReason.LOCAL);
    c.in(WEST, LOCAL).isPunted(PuntReason.LOCAL);
    c.in(WEST, LOCAL).isDropped(DropReason.PUNT_BUDGET);
    c.in(WEST, ANSWER).isPunted(PuntReason.LINK_PROBE);
    c.givenPuntWindow(1);
    c.in(WEST, LOCAL).isPunted(PuntReason.LOCAL);
    witnessTellsOf(c, 0);
    c.givenPuntWindow(0);
  }

  static void witnessTellsHowManyAnswersTheWindowHasDropped(Case c) {
    c.givenPuntWindow(1);
    for (int i = 0; i < 4; i++) {
      c.in(WEST, ANSWER).isPunted(PuntReason.LINK_PROBE);
    }
    c.in(WEST, ANSWER).isDropped(DropReason.PUNT_BUDGET);
    c.in(WEST, ANSWER).isDropped(DropReason.PUNT_BUDGET);
    c.givenPuntWindow(1);
    witnessTellsOf(c, 2);
    c.givenPuntWindow(0);
  }

  static void liftedWindowLimitsNothing(Case c) {
    c.givenPuntWindow(1);
    c.givenPuntWindow(0);
    for (int i = 0; i < 5; i++) {
      c.in(WEST, ANSWER).isPunted(PuntReason.LINK_PROBE);
    }
  }
}
