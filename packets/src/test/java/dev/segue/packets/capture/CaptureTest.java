package dev.segue.packets.capture;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.ScapyPackets;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class CaptureTest {
  private static final Instant TIME = Instant.parse("2026-01-02T03:04:05.000006Z");

  /** Big-endian, in nanoseconds; all but the link type. */
  private static final String PCAP_HEADER = "a1b23c4d 00020004 00000000 00000000 0000ffff";

  private static final Bytes PCAP =
      Bytes.fromHex(PCAP_HEADER + "00000001 00000002 00000003 00000002 00000005 abcd");

  /** Big-endian: an interface "e0" in 1/16 s, an unknown block, an enhanced and a simple packet. */
  private static final Bytes PCAPNG =
      Bytes.fromHex(
          """
      0a0d0d0a 0000001c 1a2b3c4d 00010000 ffffffff ffffffff 0000001c
      00000001 00000028 00010000 00000000 00020002 65300000 00090001 84000000 00000000 00000028
      00000bad 0000000c 0000000c
      00000006 00000024 00000000 00000000 00000018 00000002 00000002 abcd0000 00000024
      00000003 00000014 00000001 ef000000 00000014
      """);

  @ParameterizedTest
  @CsvSource({"x.pcap, '', ''", "x.PCAPNG, A:1>B:1, é"})
  void readsBackWhatItWrote(String name, String first, String second, @TempDir Path folder)
      throws IOException {
    List<CapturedFrame> frames =
        List.of(
            new CapturedFrame(TIME, first, ScapyPackets.TAGGED_ARP_FRAME),
            new CapturedFrame(TIME.plusSeconds(1), second, Bytes.zeros(15), 100),
            new CapturedFrame(TIME.plusSeconds(2), first, Bytes.EMPTY));
    try (CaptureWriter writer = CaptureWriter.create(folder.resolve(name))) {
      for (CapturedFrame frame : frames) {
        writer.write(frame);
      }
    }
    assertThat(CaptureReader.readAll(folder.resolve(name))).isEqualTo(frames);
  }

  @Test
  void readsBigEndianPcapInNanoseconds() throws IOException {
    assertThat(read(PCAP))
        .containsExactly(
            new CapturedFrame(Instant.ofEpochSecond(2, 3), "", Bytes.fromHex("abcd"), 3));
  }

  @Test
  void readsEachSectionOfPcapngWithItsOwnInterfaces() throws IOException {
    List<CapturedFrame> frames = read(PCAPNG.concat(PCAPNG.withU8(49, '1')));
    assertThat(frames.subList(0, 2))
        .containsExactly(
            new CapturedFrame(Instant.ofEpochMilli(1500), "e0", Bytes.fromHex("abcd")),
            new CapturedFrame(Instant.EPOCH, "e0", Bytes.fromHex("ef")));
    assertThat(frames.get(2).link()).isEqualTo("e1");
  }

  @ParameterizedTest
  @CsvSource({
    "101, ''",
    "0, 02000000",
    "113, 0000000100060000000000000000 0800",
    "276, 0800 000000000000000100000000000000000000"
  })
  void packetWithoutEthernetGetsAHeader(int linkType, String linkHeader) throws IOException {
    Bytes packet = Bytes.fromHex(linkHeader).concat(ScapyPackets.UDP4);
    Bytes file =
        Bytes.fromHex(
                PCAP_HEADER
                    + "%08x 00000000 00000000 %08x %<08x".formatted(linkType, packet.length()))
            .concat(packet);
    assertThat(read(file).get(0).frame())
        .isEqualTo(Bytes.zeros(12).concat(Bytes.fromHex("0800")).concat(ScapyPackets.UDP4));
  }

  @Test
  void saysWhatIsWrongAndWhere() {
    assertThat(fault(Bytes.EMPTY)).isEqualTo("the file is empty");
    assertThat(fault(ScapyPackets.UDP4)).isEqualTo("the file is neither pcap nor pcapng");
    assertThat(fault(PCAP.limit(41))).isEqualTo("the file is cut short (at byte 24)");
    assertThat(fault(PCAP.withU8(32, 0x7f))).contains("limit of 16 MiB");
    assertThat(fault(PCAP.withU8(23, 105))).startsWith("link type 105 is not supported");
    assertThat(fault(PCAPNG.withU8(27, 0))).contains("length fields differ");
    assertThat(fault(PCAPNG.withU8(91, 1))).contains("interface 1");
    assertThat(fault(PCAPNG.withU8(103, 9)))
        .isEqualTo("a block is too short for its contents (at byte 80)");
  }

  static Stream<byte[]> seeds() {
    return Stream.of(PCAP.toArray(), PCAPNG.toArray());
  }

  @MethodSource("seeds")
  @FuzzTest(maxDuration = "30s")
  void anyFileIsReadOrCalledMalformed(byte[] data) throws IOException {
    Bytes file = Bytes.of(data == null ? new byte[0] : data);
    try {
      assertThat(read(file).size()).isAtMost(file.length() / 16);
    } catch (MalformedCaptureException e) {
      assertThat(e).hasMessageThat().isNotEmpty();
    }
  }

  private static String fault(Bytes file) {
    return assertThrows(MalformedCaptureException.class, () -> read(file)).getMessage();
  }

  private static List<CapturedFrame> read(Bytes file) throws IOException {
    try (CaptureReader reader = new CaptureReader(new ByteArrayInputStream(file.toArray()))) {
      return reader.remaining();
    }
  }
}
