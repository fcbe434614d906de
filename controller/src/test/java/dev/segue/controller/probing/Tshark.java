package dev.segue.controller.probing;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import com.google.common.base.Splitter;
import dev.segue.packets.capture.CaptureWriter;
import dev.segue.packets.capture.CapturedFrame;
import dev.segue.packets.wire.Bytes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Decodes frames with Wireshark, as a check that shares no code with Segue. */
public final class Tshark {
  public static final String GOOD = "1";

  /**
   * What tshark decodes from one frame.
   *
   * @param checksum the status of the UDP, ICMP or ICMPv6 checksum
   * @param complaints its warnings and errors
   */
  public record Verdict(Bytes frame, String protocols, String checksum, String complaints) {}

  private Tshark() {}

  /** Skips the test when tshark is not installed. */
  public static List<Verdict> decode(Path folder, List<Bytes> frames)
      throws IOException, InterruptedException {
    Path capture = folder.resolve("probes.pcap");
    Path output = folder.resolve("decoded");
    try (CaptureWriter writer = CaptureWriter.create(capture)) {
      for (Bytes frame : frames) {
        writer.write(new CapturedFrame(Instant.EPOCH, "", frame));
      }
    }
    List<String> command = new ArrayList<>(List.of("tshark", "-n", "-r", capture.toString()));
    command.addAll(
        Splitter.on(' ')
            .splitToList(
                "-o udp.check_checksum:TRUE -o ip.check_checksum:TRUE -T fields -e frame.protocols"
                    + " -e udp.checksum.status -e icmp.checksum.status -e icmpv6.checksum.status"
                    + " -e _ws.expert.message"));
    Process process;
    try {
      process =
          new ProcessBuilder(command)
              .redirectOutput(output.toFile())
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
    } catch (IOException absent) {
      System.err.println("Skipped: tshark is not on PATH, so no outside decoder reads the probes");
      System.err.println("Skipping a test: tshark is not on PATH");
      return abort("tshark is not on PATH");
    }
    assertThat(process.waitFor()).isEqualTo(0);
    List<Verdict> verdicts = new ArrayList<>();
    for (String line : Files.readAllLines(output)) {
      List<String> fields = Splitter.on('\t').splitToList(line);
      String checksum = String.join("", fields.subList(1, 4));
      verdicts.add(
          new Verdict(frames.get(verdicts.size()), fields.get(0), checksum, fields.get(4)));
    }
    assertThat(verdicts).hasSize(frames.size());
    return verdicts;
  }
}
