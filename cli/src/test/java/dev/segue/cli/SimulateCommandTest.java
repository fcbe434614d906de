package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.ImmutableList;
import dev.segue.cli.internal.commandline.Command;
import dev.segue.cli.internal.commandline.Help;
import dev.segue.cli.internal.commands.Commands;
import dev.segue.packets.capture.CaptureReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SimulateCommandTest {
  private static final Path NETWORK = Run.ROOT.resolve("examples/two-paths.yaml");

  @TempDir Path folder;

  private Path scenario(String steps) throws IOException {
    return Files.writeString(folder.resolve("s.yaml"), "steps:\n" + steps);
  }

  @Test
  void jsonAndTheCaptureHaveEveryFrameInCausalOrder() throws IOException {
    Path scenario = scenario("- send: {from: H1, to: H2}\n- fail: H2\n- send: {from: H1, to: H2}");
    Path capture = folder.resolve("out.pcapng");
    Run run = Run.segue("simulate", NETWORK, scenario, "--json", "--pcap", capture);
    assertThat(run.exit()).isEqualTo(0);
    List<JsonNode> lines =
        new ObjectMapper().readerFor(JsonNode.class).<JsonNode>readValues(run.out()).readAll();
    assertThat(run.out().lines().count()).isEqualTo(lines.size());
    List<JsonNode> frames = lines.stream().filter(line -> line.has("frame")).toList();
    assertThat(ImmutableList.copyOf(frames.get(0).fieldNames()))
        .containsExactly("step", "from", "to", "frame");
    assertThat(frames.get(0).get("step").asInt()).isEqualTo(0);
    assertThat(
            frames.stream()
                .filter(line -> line.get("step").asInt() == 1)
                .filter(line -> line.get("frame").asText().contains("0a0001020a0002029c400009"))
                .map(line -> line.get("from").asText() + ">" + line.get("to").asText())
                .toList())
        .containsExactly("H1>A:3", "A:1>B:1", "B:2>C:1", "C:2>D:1", "D:3>H2")
        .inOrder();
    assertThat(run.out())
        .contains(
            "{\"step\":3,\"type\":\"loss\",\"from\":\"D:3\",\"to\":\"H2\","
                + "\"headers\":\"IPv4(H1>H2) UDP(40000>9)\"}");
    assertThat(CaptureReader.readAll(capture).stream().map(each -> each.frame().toHex()).toList())
        .isEqualTo(frames.stream().map(line -> line.get("frame").asText()).toList());
  }

  @Test
  void aFailedExpectationNamesItsLineAndLaterStepsStillRun() throws IOException {
    Path scenario =
        scenario("- send: {from: H1, to: H2}\n- expect: {via: [E]}\n- expect: {via: [B]}");
    Run run = Run.segue("simulate", NETWORK, scenario, "--tables");
    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.err())
        .isEqualTo(
            scenario
                + ":3:3: expected that the packet passes E, but it was delivered to H2 over"
                + " A > B > C > D\n");
    assertThat(run.out()).contains("steer_ipv4: ");
    assertThat(run.out()).endsWith("ok: the packet passes B\n\n1 expectation failed.\n");
  }

  @Test
  void aBadScenarioRunsNoStep() throws IOException {
    Path scenario = scenario("- wait: 1s\n- fail: Z:1");
    Run run = Run.segue("simulate", NETWORK, scenario);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).startsWith(scenario + ":3:9: there is no port");
  }

  @Test
  void theCaptureNeverReplacesAnInput() throws IOException {
    Path scenario = scenario("- wait: 0s");
    assertThat(Run.segue("simulate", NETWORK, scenario, "--pcap", scenario).exit()).isEqualTo(2);
    assertThat(Files.readString(scenario)).startsWith("steps:");
  }

  @Test
  void withoutBmv2ItSaysWhatToInstall() throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classes = System.getProperty("java.class.path");
    ProcessBuilder command =
        new ProcessBuilder(java, "-cp", classes, Main.class.getName(), "demo", "--target", "bmv2");
    command.environment().put("PATH", folder.toString());
    Process process = command.redirectErrorStream(true).start();
    assertThat(new String(process.getInputStream().readAllBytes(), UTF_8))
        .matches("segue: simple_switch_grpc is not on PATH; install bmv2 .*\n");
    assertThat(process.waitFor()).isEqualTo(3);
  }

  @Test
  void theDemoShowsAFailoverWithItsOutage() {
    Run run = Run.segue("demo");
    assertThat(run.exit()).isEqualTo(0);
    assertThat(run.out())
        .containsMatch(
            "(?s)A:1 -> B:1  IPv6\\(A>B2\\) SRH\\(2;D-DT,C2,B2,A1\\).*B:2-C:1 fails"
                + ".*Longest outage: \\d+ ms.*A:2 -> E:1.*is repaired.*B:2 -> C:1");
  }

  @Test
  void theRelayDemoShowsThePacketDroppedAndThenTheMtuLearned() {
    assertThat(Run.segue("demo", "relay").out())
        .containsMatch(
            "(?s)dropped at R2 \\(too-big\\)\\..*CE1 learns that the path MTU to CE2 is 1290"
                + ".*sends only 1290.*ok: the packet is delivered to CE2");
  }

  @Test
  void aMisspeltDemoGetsASuggestion() {
    assertThat(Run.segue("demo", "realy"))
        .isEqualTo(new Run(2, "", "segue: there is no demo 'realy'; did you mean 'relay'?\n"));
  }

  @Test
  void theManualNamesEveryCommandAndEveryOptionOfSimulate() throws Exception {
    String manual = Files.readString(Run.ROOT.resolve("docs/cli.md"));
    for (Class<? extends Command> command : Commands.all()) {
      assertThat(manual).contains("| `" + command.getAnnotation(Help.class).name());
    }
    List<String> options =
        Pattern.compile("(?m)^  (?:-\\w, )?(--[\\w-]+)")
            .matcher(Run.segue("simulate", "--help").out())
            .results()
            .map(match -> match.group(1))
            .toList();
    assertThat(options).contains("--pcap");
    options.forEach(option -> assertThat(manual).contains(option));
  }
}
