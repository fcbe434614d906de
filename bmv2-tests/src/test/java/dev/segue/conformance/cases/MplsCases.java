package dev.segue.conformance.cases;

import static dev.segue.conformance.cases.PacketFixture.BACK4;
import static dev.segue.conformance.cases.PacketFixture.FRAME;
import static dev.segue.conformance.cases.PacketFixture.OUT4;
import static dev.segue.conformance.cases.PacketFixture.OUT6;
import static dev.segue.conformance.cases.PacketFixture.arriving;
import static dev.segue.conformance.cases.PacketFixture.hop;
import static dev.segue.conformance.cases.PacketFixture.labelled;
import static dev.segue.conformance.cases.PacketFixture.sized;
import static dev.segue.conformance.cases.SwitchFixture.EAST;
import static dev.segue.conformance.cases.SwitchFixture.EAST_GROUP;
import static dev.segue.conformance.cases.SwitchFixture.HOST;
import static dev.segue.conformance.cases.SwitchFixture.MTU;
import static dev.segue.conformance.cases.SwitchFixture.NORTH;
import static dev.segue.conformance.cases.SwitchFixture.PATH;
import static dev.segue.conformance.cases.SwitchFixture.POLICY;
import static dev.segue.conformance.cases.SwitchFixture.TENANT;
import static dev.segue.conformance.cases.SwitchFixture.VRF;
import static dev.segue.conformance.cases.SwitchFixture.WEST;
import static dev.segue.conformance.cases.SwitchFixture.entries;
import static dev.segue.conformance.cases.SwitchFixture.label;
import static dev.segue.conformance.cases.SwitchFixture.list;
import static dev.segue.conformance.cases.SwitchFixture.policy;
import static dev.segue.conformance.cases.SwitchFixture.pushLabels;
import static dev.segue.conformance.cases.SwitchFixture.steer;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Mpls;
import java.util.List;
import java.util.stream.IntStream;

/** SR-MPLS (RFC 8660), with the uniform TTL model (RFC 3443, 3.1). */
final class MplsCases {
  private static final int ADJACENCY = 100;
  private static final int OWN = 16002;
  private static final int REMOTE = 16003;

  private MplsCases() {}

  private static Mpls stack(IpPacket inner, Mpls.Entry... entries) {
    return new Mpls(List.of(entries), inner.bytes());
  }

  static void headendPushesOneToSixteenLabels(Case c) {
    c.given(steer());
    for (int count = 1; count <= 16; count++) {
      int[] labels = IntStream.range(0, count).map(i -> 0xfffff - i).toArray();
      IpPacket inner = count % 2 == 0 ? OUT4 : OUT6;
      c.given(policy(PATH), list(PATH, false, pushLabels(NORTH, 0, labels)));
      c.in(HOST, inner)
          .leaves(NORTH, Mpls.of(IntStream.of(labels).boxed().toList(), 63, hop(inner).bytes()));
    }
  }

  static void serviceLabelGoesAtTheBottom(Case c) {
    c.given(steer(0, false, new Ip6Address(0, 777)));
    c.given(policy(PATH), list(PATH, false, pushLabels(0, EAST_GROUP, REMOTE)));
    c.in(HOST, OUT4).leaves(EAST, labelled(63, hop(OUT4), REMOTE, 777));
    c.given(list(PATH, false, pushLabels(EAST, 0, new int[16])));
    c.in(HOST, OUT4).isDropped(DropReason.BAD_ENTRY);
  }

  static void labelsCountAgainstTheMtu(Case c) {
    c.given(steer());
    c.given(policy(PATH), list(PATH, false, pushLabels(EAST, 0, 1000, 2000)));
    c.in(HOST, sized(OUT4, MTU - 8))
        .leaves(EAST, labelled(63, hop(sized(OUT4, MTU - 8)), 1000, 2000));
    c.in(HOST, sized(OUT4, MTU - 7)).isTooBigFor(MTU - 8);
  }

  static void nodeLabelIsSwapped(Case c) {
    c.given(label(REMOTE, new Actions.SwapToGroup(17003, EAST_GROUP)));
    Mpls.Entry under = new Mpls.Entry(777, 1, 200);
    c.in(WEST, stack(OUT4, new Mpls.Entry(REMOTE, 5, 9), under))
        .leaves(EAST, stack(OUT4, new Mpls.Entry(17003, 5, 8), under));
  }

  static void adjacencyLabelIsPoppedAndPassesItsTtlDown(Case c) {
    c.given(label(ADJACENCY, new Actions.PopToPort(NORTH)));
    c.in(WEST, labelled(20, OUT4, ADJACENCY, 777)).leaves(NORTH, labelled(19, OUT4, 777));
    c.in(WEST, labelled(20, OUT4, ADJACENCY)).leaves(NORTH, OUT4.withHopLimit(19));
    c.in(WEST, labelled(20, OUT6, ADJACENCY)).leaves(NORTH, OUT6.withHopLimit(19));
  }

  static void ownLabelIsPoppedAndTheNodeTakesOneHopInAll(Case c) {
    c.given(
        label(OWN, new Actions.PopToVrf(0)),
        label(ADJACENCY, new Actions.PopToPort(NORTH)),
        label(777, new Actions.PopToVrf(VRF)));
    c.in(WEST, labelled(20, OUT4, OWN, ADJACENCY, 888)).leaves(NORTH, labelled(19, OUT4, 888));
    c.in(WEST, labelled(20, OUT6, OWN)).leaves(EAST, OUT6.withHopLimit(19));
    c.in(WEST, labelled(20, BACK4, OWN, 777)).leaves(TENANT, BACK4.withHopLimit(19));
  }

  static void bindingLabelIsReplacedByItsPolicysLabels(Case c) {
    c.given(
        label(500, new Actions.PopToPolicy(POLICY)),
        policy(PATH),
        list(PATH, false, pushLabels(NORTH, 0, 1000, 2000)));
    c.in(WEST, labelled(20, OUT4, 500, 777)).leaves(NORTH, labelled(19, OUT4, 1000, 2000, 777));
    c.in(WEST, labelled(20, OUT4, 500))
        .leaves(NORTH, labelled(19, OUT4.withHopLimit(19), 1000, 2000));
    c.given(policy(new Actions.Invalid()));
    c.in(WEST, labelled(20, OUT4, 500)).isDropped(DropReason.POLICY_INVALID);
  }

  static void lastTtlRaisesTimeExceeded(Case c) {
    c.given(label(ADJACENCY, new Actions.PopToPort(NORTH)));
    c.in(WEST, labelled(1, OUT4, ADJACENCY)).timesOut();
  }

  static void unknownLabelAndCutStackAreDropped(Case c) {
    c.given(label(ADJACENCY, new Actions.PopToPort(NORTH)));
    c.in(WEST, labelled(20, OUT4, 999)).isDropped(DropReason.UNKNOWN_LABEL);
    c.in(WEST, arriving(WEST, EtherType.MPLS, labelled(20, OUT4, ADJACENCY, 777).bytes().limit(7)))
        .isDropped(DropReason.MALFORMED);
    c.in(WEST, Mpls.of(List.of(ADJACENCY), 20, FRAME.bytes())).isDropped(DropReason.MALFORMED);
  }
}
