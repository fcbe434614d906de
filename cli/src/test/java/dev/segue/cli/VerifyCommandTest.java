package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Ticker;
import com.google.common.collect.Iterables;
import dev.segue.cli.internal.output.Progress;
import dev.segue.cli.internal.output.Terminal;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerifyCommandTest {
  private static final Path TWO_PATHS = Run.ROOT.resolve("examples/two-paths.yaml");
  private static final Path CHAIN = Run.ROOT.resolve("examples/service-chain.yaml");

  /** Its one link to B is not probed, and its ends are not written in their sorted order. */
  private static final String UNPROBED =
      """
      version: 1
      liveness: {interval: 50ms}
      nodes:
        A: {address: "2001:db8:ff::a"}
        B: {address: "2001:db8:ff::b"}
      links:
        - {ends: ["B:1", "A:1"], liveness: off}
        - {ends: ["A:2", "B:2"]}
      hosts:
        H1: {port: "A:3", addresses: [10.0.1.2/24]}
        H2: {port: "B:3", addresses: [10.0.2.2/24]}
      """;

  @TempDir Path folder;

  private static List<JsonNode> lines(Run run) throws IOException {
    return new ObjectMapper().readerFor(JsonNode.class).<JsonNode>readValues(run.out()).readAll();
  }

  @Test
  void aCleanNetworkExitsWithZero() {
    Run run = Run.segue("verify", TWO_PATHS);

    assertThat(run.exit()).isEqualTo(0);
    assertThat(run.out()).startsWith("No findings for 4 flows and 4 sessions in 11 scenarios.\n");
  }

  @Test
  void theReportGivesTheFaultThePolicysLineAFixAndATrace() throws IOException {
    int line = 1 + Files.readAllLines(CHAIN).indexOf("  chain:");

    Run run = Run.segue("verify", CHAIN);

    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.out())
        .startsWith("1. dropped: 1 flow of policy chain (" + CHAIN + ":" + line + ")\n");
    assertThat(run.out())
        .containsMatch(
            "(?s)Fault +service SF\n.*Fix +Give the proxy.*H1 -> Ingress:.*dropped at SFF1 \\(service-down\\)");
    assertThat(run.out()).containsMatch("(?s)Single points of failure\n.*service SF harms 1 flow");
  }

  @Test
  void jsonHasALineForEachFindingAndEndsInTheSummary() throws IOException {
    Path file = Files.writeString(folder.resolve("net.yaml"), UNPROBED);

    List<JsonNode> lines = lines(Run.segue("verify", file, "--json"));

    assertThat(lines.stream().map(each -> each.get("type").asText()))
        .containsExactly("finding", "finding", "single-point-of-failure", "summary")
        .inOrder();
    assertThat(lines.get(1).toString())
        .isEqualTo(
            """
            {"type":"finding","failed":["B:1-A:1"],"from":"H1","to":"H2","ip":4,"outcome":"dropped",\
            "destination":"10.0.2.2","vrf":"global","at":"B:1-A:1","reason":"link-down","repeated":false}""");
    assertThat(lines.get(3).toString())
        .isEqualTo(
            "{\"type\":\"summary\",\"scenarios\":5,\"flows\":2,\"findings\":2,\"cut_off\":4,\"sessions\":0,\"causes\":1}");
  }

  @ParameterizedTest
  @CsvSource({
    "'--only,links', 6",
    "'--only,links,--only,nodes', 11",
    "'--only,nodes,--failures,2', 16",
    "'--fail,B:2,--fail,E', 2",
    "'--only,srlgs', 1"
  })
  void optionsChooseTheScenarios(String options, int scenarios) throws IOException {
    Run run =
        Run.segue(
            Stream.concat(Stream.of("verify", TWO_PATHS, "--json"), Stream.of(options.split(",")))
                .toArray());

    assertThat(Iterables.getLast(lines(run)).get("scenarios").asInt()).isEqualTo(scenarios);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--only link | did you mean 'links'?",
        "--failures 3 | --failures must be 1 or 2",
        "--fail B:9 | --fail: there is no",
        "--fail B --only links | leave out --only and --failures",
        "--junit no/such/folder/report.xml | give --junit a file in a folder that exists",
        "--save pom.xml | give --save a folder"
      })
  void badOptionsAreRefusedBeforeTheRun(String options, String message) {
    Run run =
        Run.segue(
            Stream.concat(Stream.of("verify", TWO_PATHS), Stream.of(options.split(" "))).toArray());

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).contains(message);
  }

  @Test
  void aRunWithNothingToFailSaysSo() {
    assertThat(Run.segue("verify", TWO_PATHS, "--only", "srlgs").err())
        .contains("nothing of that kind to fail");
  }

  @Test
  void aReportNeverOverwritesTheNetworkOrTheOtherReport() throws IOException {
    Path file = Files.writeString(folder.resolve("net.yaml"), UNPROBED);
    Path report = folder.resolve("report");

    assertThat(Run.segue("verify", file, "--html", folder.resolve("./net.yaml")).err())
        .contains("would overwrite");
    assertThat(Run.segue("verify", file, "--html", report, "--junit", report).exit()).isEqualTo(2);
    assertThat(Files.readString(file)).isEqualTo(UNPROBED);
  }

  @Test
  void junitHasACaseForEachScenario() throws IOException {
    Path xml = folder.resolve("report.xml");

    Run.segue("verify", CHAIN, "--junit", xml);

    assertThat(Files.readString(xml))
        .contains("<testsuite name=\"segue verify\" tests=\"15\" failures=\"1\"");
    assertThat(Files.readString(xml))
        .contains(
            "<testcase classname=\"services\" name=\"service SF\"><failure message=\"dropped: 1 flow of policy chain");
  }

  @Test
  void aSavedFindingFailsInSimulateUntilTheNetworkIsFixed() throws IOException {
    Path broken = Files.writeString(folder.resolve("net.yaml"), UNPROBED);
    Path fixed =
        Files.writeString(folder.resolve("fixed.yaml"), UNPROBED.replace(", liveness: off", ""));
    Run.segue("verify", broken, "--save", folder.resolve("found"));
    Path scenario = folder.resolve("found/01-dropped.yaml");

    Run before = Run.segue("simulate", broken, scenario);

    assertThat(before.exit()).isEqualTo(1);
    assertThat(before.out()).contains("link-down");
    assertThat(Run.segue("simulate", fixed, scenario).exit()).isEqualTo(0);
  }

  @Test
  void savingKeepsAFileThatHasOtherContents() throws IOException {
    Path edited = Files.writeString(folder.resolve("01-dropped-chain.yaml"), "mine");

    Run.segue("verify", CHAIN, "--save", folder);
    Run.segue("verify", CHAIN, "--save", folder);

    assertThat(Files.readString(edited)).isEqualTo("mine");
    assertThat(folder.toFile().list())
        .asList()
        .containsExactly("01-dropped-chain.yaml", "01-dropped-chain.2.yaml");
  }

  @Test
  void aLongRunLogsItsProgressAndAShortOneDoesNot() {
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    PrintStream stream = new PrintStream(err, true, StandardCharsets.UTF_8);
    AtomicLong seconds = new AtomicLong();
    Ticker clock =
        new Ticker() {
          @Override
          public long read() {
            return TimeUnit.SECONDS.toNanos(seconds.get());
          }
        };
    Progress progress =
        new Progress(
            new Terminal(new BufferedReader(Reader.nullReader()), stream, stream, false),
            "scenario",
            10,
            clock);

    for (int i = 0; i < 10; i++) {
      seconds.incrementAndGet();
      progress.step();
    }

    assertThat(err.toString(StandardCharsets.UTF_8))
        .isEqualTo("2 of 10 scenarios, about 9 s left\n7 of 10 scenarios, about 4 s left\n");
  }
}
