package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.beust.jcommander.JCommander;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.segue.cli.internal.commandline.CommandException;
import dev.segue.cli.internal.options.ConformTarget;
import dev.segue.cli.internal.output.Terminal;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.capture.CaptureWriter;
import dev.segue.packets.capture.CapturedFrame;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.Srh;
import dev.segue.packets.wire.Udp;
import dev.segue.refswitch.server.ReferenceSwitch;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConformCommandTest {
  private static final Path RELAY = Run.ROOT.resolve("examples/relay.yaml");

  @TempDir Path folder;

  private static String address(ReferenceSwitch own) {
    return "127.0.0.1:" + own.address().getPort();
  }

  private static void assertRefused(String message, Object... options) {
    Run run = Run.segue(Stream.concat(Stream.of("conform", RELAY), Stream.of(options)).toArray());
    assertThat(run.err()).contains(message);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
  }

  @Test
  void badOptionsAreRefusedBeforeAnySwitchStarts() throws IOException {
    assertRefused("--target takes bmv2 or HOST:PORT", "--target", "bmv");
    assertRefused("--packets must be at least 1", "--packets", 0);
    assertRefused("leave out --packets", "--packets", 5, "--pcap", "x.pcap");
    assertRefused("--only entries sends no packets", "--only", "entries", "--packets", 5);
    assertRefused("are for --target HOST:PORT", "--device-id", 2);
    assertRefused("there is no node 'T2'", "--node", "T2");
    assertRefused("cannot write", "--junit", folder.resolve("missing/report.xml"));
    assertRefused("missing.pcap", "--pcap", folder.resolve("missing.pcap"));
    assertRefused(
        "text.pcap: ",
        "--pcap",
        Files.writeString(folder.resolve("text.pcap"), "not a capture at all, only text"));
    CaptureWriter.create(folder.resolve("empty.pcap")).close();
    assertRefused("holds no frames", "--pcap", folder.resolve("empty.pcap"));
  }

  @Test
  void usersSwitchIsNotChangedWithoutConfirmation() throws Exception {
    try (ReferenceSwitch own = ReferenceSwitch.builder().start();
        P4RuntimeClient reader = P4RuntimeClient.builder(address(own), 1).connect()) {
      assertRefused("erases its tables; add --yes", "--target", address(own));
      assertRefused(
          "packets need --target bmv2", "--target", address(own), "--yes", "--packets", 5);
      assertRefused("go together", "--target", address(own), "--yes", "--tls-cert", "client.pem");
      assertThat(reader.p4info().get()).isEmpty();
    }
  }

  @Test
  void onlyYesAtThePromptConfirms() throws IOException {
    ConformTarget target = new ConformTarget();
    JCommander.newBuilder().addObject(target).build().parse("--target", "127.0.0.1:9559");
    ByteArrayOutputStream shown = new ByteArrayOutputStream();
    PrintStream screen = new PrintStream(shown, true, UTF_8);
    Function<String, Terminal> typing =
        text -> new Terminal(new BufferedReader(new StringReader(text)), screen, screen, true);
    for (String answer : List.of("", "\n", "y\n", "no\n")) {
      assertThrows(CommandException.class, () -> target.confirm(typing.apply(answer)));
    }
    target.confirm(typing.apply("yes\n"));
    assertThat(shown.toString(UTF_8))
        .contains("the switch at 127.0.0.1:9559 and erases its tables");
  }

  @Test
  void usersSwitchGetsTheEntriesHalf() throws IOException {
    try (ReferenceSwitch own = ReferenceSwitch.builder().start()) {
      Path xml = folder.resolve("report.xml");
      Run run =
          Run.segue(
              "conform", RELAY, "--target", address(own), "--yes", "--node", "T1", "--junit", xml);
      assertThat(run.out()).startsWith("ok    entries: the plan of T1\n");
      assertThat(run.out()).containsMatch("No difference in \\d+ checks, with seed 1.\n$");
      assertThat(run.out()).doesNotContain("packets");
      assertThat(run.exit()).isEqualTo(0);
      assertThat(Files.readString(xml))
          .contains("<testcase classname=\"entries\" name=\"the plan of T1\">");
    }
  }

  @Test
  void captureIsSentThroughBothSwitches() throws IOException {
    Site.assumeBmv2();
    Path capture = folder.resolve("one.pcap");
    Ip6Packet packet =
        Ip6Packet.of(
                Ip6Address.parse("2001:db8:ff::1"),
                Ip6Address.parse("fc00:0:5::1"),
                new Udp(1, 2, Bytes.EMPTY))
            .via(
                Srh.ofPath(
                    List.of(Ip6Address.parse("fc00:0:4::1"), Ip6Address.parse("fc00:0:5::1"))));
    try (CaptureWriter writer = CaptureWriter.create(capture)) {
      writer.write(
          new CapturedFrame(
              Instant.EPOCH, "", Ethernet.of(MacAddress.ZERO, MacAddress.ZERO, packet).bytes()));
    }

    Run run =
        Run.segue(
            "conform", RELAY, "--node", "R2", "--only", "packets", "--pcap", capture, "--json");

    assertThat(run.exit()).isEqualTo(0);
    List<String> lines = run.out().lines().toList();
    assertThat(lines.get(0)).startsWith("{\"half\":\"packets\",\"check\":\"R2\",\"passed\":true");
    JsonNode summary = new ObjectMapper().readTree(lines.get(1));
    assertThat(summary.get("packets").asInt()).isGreaterThan(0);
    assertThat(summary.get("unreachedActions").toString()).contains("\"end_x\"");
    assertThat(summary.get("unreachedActions").toString()).doesNotContain("\"end\"");
  }
}
