package dev.segue.controller.bfd;

import static com.google.common.truth.Truth.assertThat;

import com.google.common.collect.Iterables;
import com.google.common.collect.Range;
import dev.segue.controller.policy.PolicyStatus;
import dev.segue.controller.policy.SessionStatus;
import dev.segue.controller.probing.ProbingRig;
import dev.segue.controller.probing.TwoPaths;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.BfdControl.State;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Udp;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class BfdSessionTest {
  private static final Ip6Address A = Ip6Address.parse("2001:db8:ff::a");
  private static final Ip6Address D = Ip6Address.parse("2001:db8:ff::d");

  private static Network network(String reflector, String bfd) {
    return TwoPaths.oneList(reflector, "bfd: {" + bfd + "}", TwoPaths.UPPER);
  }

  private static List<Udp> datagrams(ProbingRig rig) {
    return rig.from("A:1").stream()
        .map(hop -> Udp.parse(Ethernet.parse(hop.frame()).ip().payload()))
        .toList();
  }

  private static List<BfdControl> probes(ProbingRig rig) {
    return datagrams(rig).stream().map(udp -> BfdControl.parse(udp.payload())).toList();
  }

  private static SessionStatus session(ProbingRig rig) {
    return rig.row("A", SessionStatus.class);
  }

  /** A rig whose real reflector is cut off, so that the test can send its replies. */
  private static ProbingRig withoutReflector() {
    ProbingRig rig = new ProbingRig(network("", ""));
    rig.fail("B:2");
    return rig.run(110);
  }

  /** A reply as FRR's reflector makes it: Up, with Required Min RX 0. */
  private static Udp replyTo(ProbingRig rig) {
    int mine = (int) session(rig).localDiscriminator();
    BfdControl control = new BfdControl(0, State.UP, 0, 3, 13, mine, 100_000, 0, 0);
    return new Udp(7784, datagrams(rig).get(0).sourcePort(), control.bytes());
  }

  private static void deliver(ProbingRig rig, IpPacket packet) {
    rig.inject(new Port("A", 2), Ethernet.of(MacAddress.ZERO, MacAddress.ZERO, packet).bytes());
    rig.run(1);
  }

  private static void deliver(ProbingRig rig, Udp reply, Bytes control) {
    deliver(rig, Ip6Packet.of(D, A, new Udp(reply.sourcePort(), reply.destinationPort(), control)));
  }

  @Test
  void aRequestHasTheFieldsOfRfc7880() {
    ProbingRig rig = new ProbingRig(network("", "interval: 50ms, multiplier: 4")).run(200);
    int mine = (int) session(rig).localDiscriminator();

    assertThat(probes(rig).stream().distinct())
        .containsExactly(
            new BfdControl(0, State.DOWN, BfdControl.DEMAND, 4, mine, 13, 50_000, 0, 0),
            new BfdControl(0, State.UP, BfdControl.DEMAND, 4, mine, 13, 50_000, 0, 0))
        .inOrder();
    assertThat(datagrams(rig).get(0).sourcePort()).isIn(Range.closed(49152, 65535));
    assertThat(datagrams(rig).get(0).destinationPort()).isEqualTo(7784);
  }

  @Test
  void aRequiredMinRxOfZeroIsNoLimit() {
    ProbingRig rig = withoutReflector();
    deliver(rig, Ip6Packet.of(D, A, replyTo(rig)));

    assertThat(session(rig).state()).isEqualTo(State.UP);
    assertThat(session(rig).intervalMillis()).isEqualTo(100);
  }

  @Test
  void theReflectorsRequiredMinRxSlowsProbesAndDetection() {
    ProbingRig rig =
        new ProbingRig(network("required-min-rx: 400ms", "interval: 10ms")).run(500).forget();
    assertThat(rig.run(4000).from("A:1").size()).isIn(Range.closed(10, 14));

    rig.fail("B:2");
    assertThat(session(rig.run(790)).state()).isEqualTo(State.UP);
    assertThat(session(rig.run(420)).reason()).isEqualTo("no S-BFD reply for 1200ms");
  }

  @Test
  void repliesThatFailValidationAreCountedAndIgnored() {
    ProbingRig rig = withoutReflector();
    Udp good = replyTo(rig);
    Bytes control = good.payload();
    deliver(rig, good, control.withU8(0, 0));
    deliver(rig, good, control.withU8(1, 0xc1));
    deliver(rig, good, control.withU8(2, 0));
    deliver(rig, good, control.withU8(3, 40));
    deliver(rig, good, control.with(4, Bytes.zeros(4)));
    deliver(rig, good, control.withU8(1, 0xc4).withU8(3, 26).concat(Bytes.zeros(2)));
    deliver(rig, good, control.withU8(1, 0xc2));
    deliver(rig, good, control.withU8(1, 0x80));
    deliver(rig, good, control.withU8(7, 14));
    deliver(rig, good, control.with(8, Bytes.zeros(4)));
    deliver(rig, new Udp(7784, 1, control), control);
    Ip6Packet packet = Ip6Packet.of(D, A, good);
    deliver(rig, packet.withPayload(packet.payload().withU8(31, 1)));

    assertThat(session(rig).received()).isEqualTo(0);
    assertThat(rig.row("A", BfdCounters.class).discarded())
        .isEqualTo(
            Map.of(
                Discard.MALFORMED, 5L,
                Discard.AUTHENTICATED, 1L,
                Discard.WRONG_DEMAND_BIT, 1L,
                Discard.WRONG_STATE, 1L,
                Discard.UNKNOWN_DISCRIMINATOR, 2L,
                Discard.WRONG_PORT, 1L,
                Discard.BAD_CHECKSUM, 1L));
  }

  @Test
  void everyMutatedReplyIsEitherTakenOrCounted() {
    ProbingRig rig = withoutReflector();
    Udp good = replyTo(rig);
    Random random = new Random(7880);
    for (int i = 0; i < 2000; i++) {
      Bytes control = good.payload().withU8(random.nextInt(24), random.nextInt(256));
      deliver(rig, good, control.limit(random.nextInt(200)));
    }

    long discarded =
        rig.row("A", BfdCounters.class).discarded().values().stream().mapToLong(n -> n).sum();
    assertThat(discarded + session(rig).received()).isEqualTo(2000);
  }

  @Test
  void aPollIsAnsweredWithOneFinal() {
    ProbingRig rig = withoutReflector();
    Udp reply = replyTo(rig);
    deliver(rig, reply, reply.payload().withU8(1, 0xe0));

    assertThat(probes(rig.forget().run(210)).subList(0, 2).stream().map(BfdControl::flags))
        .containsExactly(BfdControl.DEMAND | BfdControl.FINAL, BfdControl.DEMAND)
        .inOrder();
  }

  @Test
  void aNewIntervalIsPolledUntilTheFinalAndTheSessionStaysUp() {
    ProbingRig rig = new ProbingRig(network("", "interval: 100ms")).run(500).forget();
    rig.reload(network("", "interval: 20ms"));
    rig.fail("B:2");
    assertThat(probes(rig.run(41)).stream().map(each -> each.has(BfdControl.POLL)).distinct())
        .containsExactly(true);

    rig.restore("B:2");
    BfdControl last = Iterables.getLast(probes(rig.run(100)));
    assertThat(last.flags()).isEqualTo(BfdControl.DEMAND);
    assertThat(last.desiredMinTxMicros()).isEqualTo(20_000);
    assertThat(rig.events).isEmpty();
  }

  @Test
  void adminDownSlowsToOneSecondAndLeavesTheTraffic() {
    ProbingRig rig = new ProbingRig(network("", "")).run(500);
    rig.reload(network("admin-down: true", ""));
    rig.run(200).forget().run(10_000);

    assertThat(rig.from("A:1").size()).isIn(Range.closed(10, 14));
    assertThat(session(rig).state()).isEqualTo(State.DOWN);
    assertThat(rig.written).isEmpty();
    PolicyStatus policy = rig.row("A", PolicyStatus.class);
    assertThat(policy.state()).isEqualTo(PolicyStatus.State.ACTIVE);
    assertThat(policy.paths().get(0).reason()).isEqualTo("the reflector is administratively down");

    rig.fail("B:2");
    assertThat(rig.run(3010).row("A", PolicyStatus.class).state())
        .isEqualTo(PolicyStatus.State.INVALID);
  }

  @Test
  void adminDownBringsNoListIntoUse() {
    ProbingRig rig = new ProbingRig(network("admin-down: true", "")).run(5000);

    assertThat(rig.row("A", PolicyStatus.class).state()).isEqualTo(PolicyStatus.State.INVALID);
  }

  @Test
  void anEchoGoesDownInitUpAtOnePacketASecond() {
    ProbingRig rig = new ProbingRig(network("", "type: u-bfd")).run(1300);
    int mine = (int) session(rig).localDiscriminator();

    assertThat(probes(rig).subList(0, 3))
        .containsExactly(
            new BfdControl(0, State.DOWN, 0, 3, mine, 0, 1_000_000, 1_000_000, 0),
            new BfdControl(0, State.INIT, 0, 3, mine, mine, 1_000_000, 1_000_000, 0),
            new BfdControl(0, State.UP, 0, 3, mine, mine, 1_000_000, 1_000_000, 0))
        .inOrder();
    List<ProbingRig.Hop> hops = rig.from("A:1");
    assertThat(hops.get(1).time() - hops.get(0).time()).isAtLeast(750_000_000L);
    assertThat(hops.get(2).time() - hops.get(1).time()).isAtMost(101_000_000L);
    assertThat(datagrams(rig).get(0).destinationPort()).isEqualTo(3785);
  }

  @Test
  void aFailedEchoSlowsDownSaysWhyAndRecovers() {
    ProbingRig rig = new ProbingRig(network("", "type: u-bfd")).run(1300);
    rig.fail("B:2");
    rig.run(500).forget().run(6000);

    assertThat(probes(rig).size()).isIn(Range.closed(6, 8));
    assertThat(probes(rig).get(0).diagnostic()).isEqualTo(2);
    rig.restore("B:2");
    assertThat(session(rig.run(2010)).state()).isEqualTo(State.UP);
  }

  @Test
  void anEchoUnderTheHopLimitFloorIsDiscarded() {
    // A's own End.X, B, C, D and E each take one from 255.
    ProbingRig enough = new ProbingRig(network("", "type: u-bfd, min-hop-limit: 250")).run(1300);
    ProbingRig tooFar = new ProbingRig(network("", "type: u-bfd, min-hop-limit: 251")).run(1300);

    assertThat(session(enough).state()).isEqualTo(State.UP);
    assertThat(session(tooFar).state()).isEqualTo(State.DOWN);
    assertThat(tooFar.row("A", BfdCounters.class).discarded()).containsKey(Discard.HOP_LIMIT);
  }
}
