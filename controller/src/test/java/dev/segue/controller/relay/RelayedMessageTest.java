package dev.segue.controller.relay;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.icmp.IcmpRig.errorAbout;
import static dev.segue.controller.icmp.IcmpRig.ip6;
import static dev.segue.controller.icmp.IcmpRig.tunnel;
import static dev.segue.controller.icmp.IcmpRig.udp;

import dev.segue.controller.feature.FakeContext;
import dev.segue.controller.icmp.IcmpRig;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Roce;
import dev.segue.packets.wire.Srh;
import dev.segue.packets.wire.Udp;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RelayedMessageTest {
  private static final String PE = "2001:db8:ff::1";
  private static final String T = "2001:db8:ff::3";
  private static final String FAR = "2001:db8:ee::1";
  private static final String ARGUMENT = "fc00:0:3::b6:7";
  private static final String END = "fc00:0:4::1";
  private static final String DT = "fc00:0:4::46";
  private static final IpPacket DATA = udp("2001:db8:1::2", "2001:db8:2::2", 1400);
  private static final Ip6Packet ORIGINAL = tunnel(PE, DATA, 0, "fc00:0:3::b6:0", DT);
  private static final Ip6Packet TUNNELLED = tunnel(ARGUMENT, ORIGINAL, 0, END);
  private static final int OVERHEAD = 64;

  private IcmpRig rig = new IcmpRig("T");

  private void configure(String options) {
    rig = new IcmpRig("T", IcmpRig.network(112, options));
  }

  private void receive(IpPacket message) {
    PuntReason reason = PuntReason.RELAY_MESSAGE;
    rig.punt(
        reason,
        new PacketInHeader(reason.value(), 0, 2, 0, 14, 0, ip6(PE)),
        IcmpRig.frame(message));
  }

  private void receive(Icmp icmp) {
    receive(Ip6Packet.of(ip6(FAR), ip6(ARGUMENT), icmp));
  }

  @ParameterizedTest
  @CsvSource({"1, 3, 0, 0", "2, 0, 1450, 1386", "2, 0, 1344, 1280", "3, 0, 0, 0", "4, 0, 107, 43"})
  void errorKeepsItsTypeAndCodeAndLosesTheTunnelsHeaders(int type, int code, int word, int after) {
    receive(errorAbout(TUNNELLED, type, code, word));
    assertThat(rig.icmpSent(0, T, PE))
        .isEqualTo(new Icmp(type, code, after, ORIGINAL.bytes().limit(1232 - OVERHEAD)));
  }

  @ParameterizedTest
  @ValueSource(ints = {1343, 1280, 1200})
  void mtuThatWouldFallUnderTheMinimumKeepsItsValueAndItsQuote(int mtu) {
    receive(errorAbout(TUNNELLED, 2, 0, mtu));
    assertThat(rig.icmpSent(0, T, PE))
        .isEqualTo(new Icmp(2, 0, mtu, TUNNELLED.bytes().limit(1232)));
  }

  @Test
  void pointerIntoTheTunnelsOwnHeadersKeepsThem() {
    receive(errorAbout(TUNNELLED, 4, 0, 43));
    assertThat(rig.icmpSent(0, T, PE)).isEqualTo(new Icmp(4, 0, 43, TUNNELLED.bytes().limit(1232)));
  }

  @Test
  void quoteAndSourceCanBeConfigured() {
    configure("quote: original, source: \"2001:db8:ff::33\"");
    receive(errorAbout(TUNNELLED, 2, 0, 1450));
    assertThat(rig.icmpSent(0, "2001:db8:ff::33", PE))
        .isEqualTo(new Icmp(2, 0, 1450, TUNNELLED.bytes().limit(1232)));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 23, 24, 40, 63, 64, 103})
  void quoteTooShortToStripIsRelayedAsItIs(int length) {
    Icmp error = new Icmp(2, 0, 1450, TUNNELLED.bytes().limit(length));
    receive(error);
    assertThat(rig.icmpSent(0, T, PE)).isEqualTo(error);
  }

  @Test
  void extensionsAfterTheQuoteAreNotTakenForThePacket() {
    Bytes body = TUNNELLED.bytes().limit(128).concat(Bytes.fromHex("20009a0d 00080101 03e84101"));
    receive(new Icmp(3, 0, 16 << 24, body));
    assertThat(rig.icmpSent(0, T, PE)).isEqualTo(new Icmp(3, 0, 0, ORIGINAL.bytes().limit(64)));
  }

  @Test
  void innerRelaysHeadersAreSeenThroughEvenWhenCutOff() {
    Bytes nested = tunnel("fc00:0:4::b6:9", TUNNELLED, 0, T).bytes();
    receive(new Icmp(2, 0, 1500, nested.limit(1232)));
    assertThat(rig.icmpSent(0, T, PE))
        .isEqualTo(
            new Icmp(2, 0, 1500 - 2 * OVERHEAD, ORIGINAL.bytes().limit(1232 - 2 * OVERHEAD)));

    Icmp cut = new Icmp(2, 0, 1500, nested.limit(60));
    receive(cut);
    assertThat(rig.icmpSent(0, T, PE)).isEqualTo(cut);
  }

  @Test
  void errorThatQuotesAnotherSourceOrIsCorruptIsDiscarded() {
    receive(new Icmp(2, 0, 1450, TUNNELLED.withSource(ip6("fc00:0:3::b6:8")).bytes().limit(1232)));
    receive(new Icmp(2, 0, 1450, udp("fc00:0:3::b6:8", END, 100).bytes()));
    receive(new Icmp(2, 0, 1450, udp(FAR, END, 100).bytes().limit(30)));
    Ip6Packet sound = errorAbout(TUNNELLED, 2, 0, 1450);
    receive(sound.withPayload(sound.payload().withU8(7, 0)));
    assertThat(rig.sent).isEmpty();
    assertThat(status().discarded()).isEqualTo(4);
  }

  @Test
  void onlyTheListedTypesAreRelayed() {
    configure("icmp-types: [2, 200]");
    receive(errorAbout(TUNNELLED, 3, 0, 0));
    assertThat(rig.sent).isEmpty();
    Icmp experiment = new Icmp(200, 1, 2, Bytes.fromHex("03"));
    receive(experiment);
    assertThat(rig.icmpSent(0, T, PE)).isEqualTo(experiment);
  }

  @Test
  void pingToAnArgumentIsAnsweredLocallyUnlessOthersAreDropped() {
    receive(Icmp.echo(128, 1, 2, Bytes.EMPTY));
    assertThat(rig.icmpSent(0, ARGUMENT, FAR)).isEqualTo(Icmp.echo(129, 1, 2, Bytes.EMPTY));

    configure("other-messages: drop");
    receive(Icmp.echo(128, 1, 2, Bytes.EMPTY));
    assertThat(rig.sent).isEmpty();
  }

  @Test
  void congestionNotificationGetsAnIcrcForItsNewAddresses() {
    configure("udp-ports: [4791]");
    Udp notification = Roce.congestionNotification(49152, 0x1234);
    IpPacket sound =
        Roce.withIcrc(Ip6Packet.of(ip6(FAR), ip6(ARGUMENT), notification).withTrafficClass(0xc0));
    IpPacket unchecked = sound.withPayload(sound.payload().withU16(6, 0));
    for (IpPacket message : List.of(sound, unchecked)) {
      receive(message);
      IpPacket relayed = rig.originated(0);
      assertThat(Roce.hasValidIcrc(relayed)).isTrue();
      assertThat(relayed.destination()).isEqualTo(ip6(PE));
      assertThat(relayed.trafficClass()).isEqualTo(0xc0);
      assertThat(relayed.payload().slice(8, 36)).isEqualTo(sound.payload().slice(8, 36));
    }
    receive(unchecked.withPayload(unchecked.payload().withU8(15, 0)));
    assertThat(rig.sent).isEmpty();
  }

  @Test
  void relayingIsRateLimited() {
    configure("rate-limit: {per-second: 10, burst: 3}");
    for (int i = 0; i < 5; i++) {
      receive(errorAbout(TUNNELLED, 2, 0, 1450));
    }
    assertThat(rig.sent).hasSize(3);
    assertThat(status().rateLimited()).isEqualTo(2);
  }

  @Test
  void errorForAnUnmappedSourceIsRelayedFromItsQuote() {
    Srh reduced = Srh.reducedOfPath(List.of(ip6("fc00:0:3::b6:0"), ip6(DT))).withSegmentsLeft(0);
    for (Ip6Packet original : List.of(ORIGINAL, ORIGINAL.via(reduced))) {
      rig.punt(PuntReason.TUNNEL_ERROR, errorAbout(tunnel(T, original, 0, END), 2, 0, 1450));
      assertThat(rig.icmpSent(0, T, PE))
          .isEqualTo(new Icmp(2, 0, 1386, original.bytes().limit(1232 - OVERHEAD)));
    }
  }

  @Test
  void plainBindingSidRelaysNothing() {
    Ip6Packet original = tunnel(PE, DATA, 0, "fc00:0:3::b7", DT);
    rig.punt(PuntReason.TUNNEL_ERROR, errorAbout(tunnel(T, original, 0, END), 2, 0, 1450));
    assertThat(rig.sent).isEmpty();
  }

  private RelayStatus status() {
    return FakeContext.rows(rig.relay, RelayStatus.class).get(0);
  }
}
