package dev.segue.packets.wire;

import static com.google.common.truth.Truth.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.describe.Describer;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Replays its seeds and saved findings; with JAZZER_FUZZ=1 in the environment it looks for more.
 */
class PacketFuzzTest {
  static Stream<byte[]> seeds() {
    Stream<Bytes> ip =
        ScapyPackets.IP_PACKETS.stream()
            .map(
                bytes ->
                    Ethernet.of(MacAddress.ZERO, MacAddress.ZERO, IpPacket.parse(bytes)).bytes());
    return Stream.concat(ip, Stream.of(ScapyPackets.TAGGED_ARP_FRAME)).map(Bytes::toArray);
  }

  @MethodSource("seeds")
  @FuzzTest(maxDuration = "30s")
  void anyBytesAreParsedFaithfullyOrCalledMalformed(byte[] data) {
    Bytes bytes = Bytes.of(data == null ? new byte[0] : data);
    assertThat(Describer.PLAIN.frame(bytes)).doesNotContain("\n");
    Optional<Ethernet> frame = attempt(() -> Ethernet.parse(bytes));
    frame.ifPresent(parsed -> assertThat(parsed.bytes()).isEqualTo(bytes));
    Bytes payload = frame.map(Ethernet::payload).orElse(bytes);
    attempt(() -> Mpls.parse(payload))
        .ifPresent(mpls -> assertThat(mpls.bytes()).isEqualTo(payload));
    attempt(() -> Arp.parse(payload))
        .ifPresent(arp -> assertThat(arp.bytes()).isEqualTo(payload.limit(28)));
    attempt(() -> BfdControl.parse(payload))
        .ifPresent(bfd -> assertThat(bfd.bytes().skip(4)).isEqualTo(payload.slice(4, 24)));
    attempt(() -> IpPacket.parse(payload)).ifPresent(PacketFuzzTest::check);
  }

  private static void check(IpPacket packet) {
    assertThat(IpPacket.parse(packet.bytes())).isEqualTo(packet);
    attempt(() -> Checksums.refresh(packet))
        .ifPresent(fresh -> assertThat(Checksums.isValid(fresh)).isTrue());
    attempt(() -> Roce.withIcrc(packet))
        .ifPresent(fresh -> assertThat(fresh.length()).isEqualTo(packet.length()));
    if (packet instanceof Ip6Packet ip6) {
      attempt(() -> NeighbourMessage.parse((Ip6Packet) Checksums.refresh(ip6)))
          .ifPresent(message -> assertThat(message.target().isMulticast()).isFalse());
      for (Srh srh : ip6.srhs()) {
        attempt(srh::parseTlvs)
            .ifPresent(tlvs -> assertThat(srh.withTlvs(tlvs).parseTlvs()).isEqualTo(tlvs));
      }
    }
  }

  private static <T> Optional<T> attempt(Supplier<T> parse) {
    try {
      return Optional.of(parse.get());
    } catch (MalformedPacketException e) {
      return Optional.empty();
    }
  }
}
