package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.segue.mapping.bindings.ReflectorTable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanCommandTest {
  private static final Path TWO_PATHS = Run.ROOT.resolve("examples/two-paths.yaml");

  /** After a deliberate change, write {@code segue plan} to the file, and review the diff. */
  @ParameterizedTest
  @CsvSource({"two-paths, A", "two-paths-mpls, D", "relay, T1", "service-chain, SFF1"})
  void printsTheGoldenPlan(String example, String node) throws IOException {
    Path golden = Run.ROOT.resolve("cli/src/test/resources/plans/" + example + "." + node + ".txt");
    Run run = Run.segue("plan", Run.ROOT.resolve("examples/" + example + ".yaml"), "--node", node);
    assertThat(run.exit()).isEqualTo(0);
    assertThat(run.out()).isEqualTo(Files.readString(golden));
  }

  @Test
  void theWholePlanIsTheNodesPlansInOrder() {
    assertThat(Run.segue("plan", TWO_PATHS).out())
        .isEqualTo(
            Stream.of("A", "B", "C", "D", "E")
                .map(node -> Run.segue("plan", TWO_PATHS, "--node", node).out())
                .collect(joining()));
  }

  @Test
  void jsonHasAnObjectForEachEntry() throws IOException {
    List<JsonNode> entries =
        new ObjectMapper()
            .readerFor(JsonNode.class)
            .<JsonNode>readValues(Run.segue("plan", TWO_PATHS, "--json").out())
            .readAll();
    assertThat(entries).hasSize((int) Run.segue("plan", TWO_PATHS).out().lines().count());
    JsonNode first = entries.get(0);
    assertThat(Stream.of("node", "table", "action", "for").map(key -> first.get(key).asText()))
        .containsExactly("A", "active_path", "use_path", "policy A-D")
        .inOrder();
  }

  @Test
  void anUnknownNodeGetsASuggestion() {
    Run run =
        Run.segue("plan", Run.ROOT.resolve("examples/service-chain.yaml"), "--node", "Ingres");
    assertThat(run)
        .isEqualTo(
            new Run(
                2,
                "",
                "segue: --node: there is no node named 'Ingres'; did you mean 'Ingress'?\n"));
  }

  @Test
  void aNodeThatOverfillsATableIsRefusedAtItsLine(@TempDir Path folder) throws IOException {
    String sources =
        IntStream.rangeClosed(0, ReflectorTable.SIZE)
            .mapToObj(i -> "'3fff:%x::/32'".formatted(i))
            .collect(joining(", "));
    Path file =
        Files.writeString(
            folder.resolve("net.yaml"),
            "version: 1\nnodes:\n  A: {address: '2001:db8::1', sbfd-discriminator: 1, reflector: {sources: ["
                + sources
                + "]}}\n");
    Run run = Run.segue("plan", file);
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err())
        .containsMatch("net.yaml:3:3: node A needs \\d+ entries in the table reflector");
  }
}
