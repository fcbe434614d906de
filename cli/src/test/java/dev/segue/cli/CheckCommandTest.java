package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckCommandTest {
  private static final String NODE = "version: 1\nnodes:\n  A:\n    address: 2001:db8::a\n";

  @TempDir Path folder;

  @Test
  void validFileIsSummarised() {
    Run run = Run.segue("check", Run.ROOT.resolve("examples/service-chain.yaml"));
    assertThat(run.exit()).isEqualTo(0);
    assertThat(run.out()).endsWith("is valid: 5 nodes, 6 links, 2 hosts, 1 service, 1 policy\n");
    assertThat(run.err()).isEmpty();
  }

  @Test
  void everyErrorIsListedWithItsPlace() throws IOException {
    Path file = write(NODE + "    locater: fc00::/48\nlinks: 3\n");
    Run run = Run.segue("check", file);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err().lines().map(line -> line.substring(0, line.indexOf(": "))).toList())
        .containsExactly(file + ":5:5", file + ":6:8")
        .inOrder();
  }

  @Test
  void missingFileAndFolderAreBadInput() {
    assertThat(Run.segue("check", folder.resolve("none.yaml")))
        .isEqualTo(new Run(2, "", folder.resolve("none.yaml") + ": there is no such file\n"));
    assertThat(Run.segue("check", folder))
        .isEqualTo(new Run(2, "", folder + ": it is a folder; name a file\n"));
  }

  @Test
  void warningFailsOnlyAStrictCheck() throws IOException {
    Path file =
        write(
            NODE
                + """
                policies:
                  p:
                    {headend: A, endpoint: A, color: 1,
                     candidate-paths: [{segment-lists: [{segments: ["fc00::9"]}]}]}
                """);
    Run run = Run.segue("check", file);
    assertThat(run.exit()).isEqualTo(0);
    assertThat(run.err()).startsWith(file + ":8:53: warning: no node or host has fc00::9");
    assertThat(Run.segue("check", "--strict", file).exit()).isEqualTo(1);
  }

  @Test
  void tableThatWouldOverflowIsReportedAtItsNode() throws IOException {
    String sources =
        IntStream.rangeClosed(1, 1025)
            .mapToObj(n -> "\"2001:db8:1::" + n + "\"")
            .collect(joining(", "));
    Path file =
        write(NODE + "    sbfd-discriminator: 1\n    reflector: {sources: [" + sources + "]}\n");
    Run run = Run.segue("check", file);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err())
        .startsWith(file + ":3:3: node A needs 1025 entries in the table reflector");
  }

  @Test
  void jsonHasTheErrorsOfAnInvalidFile() throws IOException {
    Run run = Run.segue("check", "--json", write(NODE + "links: 3\n"));
    JsonNode json = new ObjectMapper().readTree(run.out());
    assertThat(run.exit()).isEqualTo(2);
    assertThat(json.get("valid").asBoolean()).isFalse();
    assertThat(json.at("/errors/0/line").asInt()).isEqualTo(5);
    assertThat(json.has("network")).isFalse();
  }

  @Test
  void jsonHasTheTopologyWithItsDefaults() throws IOException {
    Run run = Run.segue("check", "--json", Run.ROOT.resolve("examples/proxies.yaml"));
    JsonNode network = new ObjectMapper().readTree(run.out()).get("network");
    assertThat(network.at("/hosts/0/gateways").toString())
        .isEqualTo("[\"10.0.1.1\",\"2001:db8:1::1\"]");
    assertThat(network.at("/hosts/2/bridged").asBoolean()).isTrue();
    assertThat(network.at("/links/0/mtu").asInt()).isEqualTo(1500);
    JsonNode bridge = network.at("/services/0/instances/0/ports/0");
    assertThat(bridge.get("in").asText()).isEqualTo("SFF1:7");
    assertThat(bridge.get("receives").asText()).isEqualTo("ethernet");
  }

  @Test
  void jsonHasTheRiskGroupsOfEachLink() throws IOException {
    String text =
        """
        version: 1
        nodes: {A: {address: "2001:db8::a"}, B: {address: "2001:db8::b"}}
        links: [{ends: ["A:1", "B:1"], srlgs: [duct, 100]}, {ends: ["A:2", "B:2"]}]
        """;
    JsonNode json = new ObjectMapper().readTree(Run.segue("check", "--json", write(text)).out());
    assertThat(json.at("/network/links/0/srlgs").toString()).isEqualTo("[\"100\",\"duct\"]");
    assertThat(json.at("/network/links/1/srlgs").toString()).isEqualTo("[]");
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("network.yaml"), text);
  }
}
