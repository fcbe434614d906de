package dev.segue.simulator.scenario;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.simulator.Examples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.snakeyaml.engine.v2.api.Load;
import org.snakeyaml.engine.v2.api.LoadSettings;

class ScenarioReaderTest {
  private static final Network CHAIN = Examples.network("service-chain");
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Path DOCS = Examples.ROOT.resolve("docs");

  private static String refusal(String file, String text) {
    return assertThrows(InvalidFileException.class, () -> Scenario.parse(file, text, CHAIN))
        .getMessage();
  }

  private static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      List<Path> found = files.sorted().toList();
      assertThat(found).isNotEmpty();
      return found;
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          {fial: SF}|a step has no key 'fial'; did you mean 'fail'?
          {}|a step needs one of say, send,
          {fail: SF, wait: 1s}|a step does one thing
          {fail: "SFF1:9"}|named 'SFF1:9'; did you mean
          {restore: SF}|the service SF has not failed
          {fail: {}}|a one-way fault has either 'from' or 'to'
          {fail: {from: H1, to: H2}}|a one-way fault has either 'from' or 'to'
          {fail: {from: "Ingress:1-SFF1:1"}}|a link has no direction
          {fail: {to: Egres}}|did you mean 'Egress'?
          {restore: {to: H1}}|the way to H1 has not failed
          {controller: pause}|must be stop or start
          {controller: start}|the controller is running
          {wait: 5}|'5' is not a length of time
          {wait: 2h}|must be from 0s to 1h
          {restart: H1}|there is no node named 'H1'
          {drain: SFF1}|there is no service named 'SFF1'
          {mark: {service: SF, health: sick}}|must be up, overloaded or down
          {send: {from: H1}}|a send needs 'to'
          {send: {from: Ingress, to: H2}}|there is no host named 'Ingress'
          {send: {from: H1, to: Egress}}|H1 and Egress have no IP version in common
          {send: {from: H1, to: H2, ip: 6}}|do not both have an IPv6 address
          {send: {from: H1, to: 10.0.0.256}}|10.0.0.256
          {send: {from: H1, to: H2, size: 1501}}|a whole number from 64 to 1500
          {send: {from: H1, packet: "45f"}}|'45f' is not hex
          {send: {from: H1, packet: "45", to: H2}}|remove 'to': 'packet' is sent as it is
          {replay: {from: H1, capture: none.pcap}}|there is no file none.pcap
          {flow: {name: f, from: H1, to: H2, rate: 0}}|a whole number from 1 to 10000
          {stop: f}|there is no running flow named 'f'
          {expect: {delivered: H2}}|no packet has been sent yet
          {expect: {}}|an expectation needs a claim
          {expect: null}|an expectation needs a claim
          {expect: {state: up}}|remove 'state': it goes with 'flow', 'policy', 'link' or 'service'
          {expect: {dropped: no-rout}}|did you mean 'no-route'?
          {expect: {policy: chain}}|an expectation needs 'state'
          {expect: {policy: chain, active: best}}|there is no candidate path named 'best'
          {expect: {policy: chain, lists: [list-1]}}|an expectation needs 'active'
          {expect: {policy: chain, state: up, mtu: 1}}|remove 'mtu': it says nothing about a policy
          {expect: {link: "SFF1:4", state: up}}|there is no link between nodes named 'SFF1:4'
          {expect: {service: SF, at: Egress, state: up}}|SF has no port on this node
          """)
  void aBadStepIsRefusedAtItsLine(String step, String message) {
    String refusal = refusal("s.yaml", "steps:\n  - " + step + "\n");
    assertThat(refusal).matches("s.yaml:2:\\d+: .*");
    assertThat(refusal).contains(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "controller: stop",
        "drain: SF",
        "mark: {service: SF, health: up}",
        "expect: {policy: chain, state: up}",
        "expect: {service: SF, state: up}"
      })
  void aStepThatNeedsTheControllerIsRefusedWhileItIsStopped(String step) {
    assertThat(refusal("s.yaml", "steps:\n  - controller: stop\n  - " + step))
        .matches("s.yaml:3:.*the controller is stopped.*");
  }

  @Test
  void everyErrorIsListed() {
    assertThat(refusal("s.yaml", "steps:\n  - wait: soon\n  - fail: SF\n  - fail: Egres\n"))
        .matches("s.yaml:2:11: .*\ns.yaml:4:11: .*did you mean 'Egress'\\?");
  }

  @Test
  void aCaptureIsCheckedBeforeAnythingRuns(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("x.pcap"), "not a capture, but long enough for a header");
    assertThat(refusal(folder + "/s.yaml", "steps: [replay: {from: H1, capture: x.pcap}]"))
        .contains("cannot read the capture");
  }

  @Test
  void controlCharactersInTheFilesTextBecomeSpaces() throws Exception {
    Scenario scenario =
        Scenario.parse("s", "title: \"a\\e[2J\"\nsteps: [say: \"b\\e\\nc\"]", CHAIN);
    assertThat(scenario.title()).hasValue("a [2J");
    assertThat(scenario.steps().get(0).text()).isEqualTo("b \nc");
  }

  private static JsonNode schema() throws IOException {
    return JSON.readTree(DOCS.resolve("scenario-file.schema.json").toFile());
  }

  private static boolean schemaAccepts(String text) throws IOException {
    Schema schema =
        SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_7).getSchema(schema());
    Object tree = new Load(LoadSettings.builder().build()).loadFromString(text);
    return schema.validate(JSON.<JsonNode>valueToTree(tree)).isEmpty();
  }

  @Test
  void theSchemaAcceptsEveryExampleAndRefusesAMisspelling() throws IOException {
    for (Path file : filesIn(Examples.ROOT.resolve("examples/scenarios"))) {
      assertWithMessage("%s", file).that(schemaAccepts(Files.readString(file))).isTrue();
    }
    assertThat(schemaAccepts("steps: [ping: {from: H1, too: H2}]")).isFalse();
    assertThat(schemaAccepts("steps: [fail: {from: H1}, controller: stop]")).isTrue();
    assertThat(schemaAccepts("steps: [fail: {from: H1, to: H2}]")).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"step", "send", "ping", "replay", "flow", "mark", "expect"})
  void theSchemaAndTheManualHaveTheParsersKeys(String kind) throws IOException {
    String wrong = kind.equals("step") ? "{qqqqqqqq: 1}" : "{" + kind + ": {qqqqqqqq: 1}}";
    String listed =
        refusal("s", "steps: [" + wrong + "]").replaceFirst("(?s).*; it takes ([^\n]*).*", "$1");
    List<String> keys = Splitter.onPattern(", | or ").splitToList(listed);
    JsonNode properties = schema().at("/definitions/" + kind + "/properties");
    assertThat(ImmutableList.copyOf(properties.fieldNames())).containsExactlyElementsIn(keys);
    String manual = Files.readString(DOCS.resolve("scenario-file.md"));
    keys.forEach(key -> assertThat(manual).containsMatch("[`{ ]" + key + "[`:,}]"));
  }

  @Test
  void theManualsExampleIsValid() throws Exception {
    String example =
        Files.readString(DOCS.resolve("scenario-file.md"))
            .replaceFirst("(?s).*?```yaml\n(.*?)```.*", "$1");
    assertThat(Scenario.parse("s", example, Examples.network("two-paths")).steps()).isNotEmpty();
  }
}
