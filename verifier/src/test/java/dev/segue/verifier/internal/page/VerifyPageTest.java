package dev.segue.verifier.internal.page;

import static com.google.common.truth.Truth.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.collect.MoreCollectors;
import com.google.common.collect.Streams;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.verifier.internal.checks.Verifier;
import dev.segue.verifier.internal.faults.FaultClass;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.faults.FaultSets;
import dev.segue.verifier.internal.report.VerifyReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Uses two-paths.yaml, whose policies prefer A-B-C-D and have A-E-D as their backup. */
class VerifyPageTest {
  private static final Set<FaultClass> ALL = EnumSet.allOf(FaultClass.class);
  private static final String H1_TO_H2 = "H1 to H2 (10.0.2.2)";

  private static String twoPaths() throws IOException {
    return Files.readString(Path.of(System.getProperty("segue.root"), "examples/two-paths.yaml"));
  }

  private static VerifyReport verify(
      String yaml, boolean frozen, Set<FaultClass> classes, int failures) throws Exception {
    NetworkFile file = NetworkFile.parse("net.yaml", yaml);
    List<FaultSet> scenarios = new FaultSets(file.network(), file::nameOf).each(classes, failures);
    Verifier.Options options = new Verifier.Options(frozen, VerifyPage.detours(scenarios), 1);
    try (Verifier verifier = new Verifier(file.network(), file::nameOf, options)) {
      VerifyReport report = new VerifyReport(verifier.scope(), file::positionOf);
      verifier.run(scenarios, report);
      return report;
    }
  }

  /** As a browser reads it: up to the first end tag. */
  private static JsonNode script(String page, String opening) throws IOException {
    int start = page.indexOf(opening) + opening.length();
    return new ObjectMapper().readTree(page.substring(start, page.indexOf("</script", start)));
  }

  private static JsonNode dataOf(String page) throws IOException {
    return script(page, "<script type=\"application/json\" id=\"data\">");
  }

  private static JsonNode dataOf(VerifyReport report) throws IOException {
    return dataOf(VerifyPage.of(report, "net.yaml"));
  }

  private static List<String> texts(JsonNode array) {
    return Streams.stream(array).map(JsonNode::asText).toList();
  }

  private static JsonNode named(JsonNode array, String name) {
    return Streams.stream(array)
        .filter(each -> each.get("name").asText().equals(name))
        .collect(MoreCollectors.onlyElement());
  }

  private static List<String> failedIn(JsonNode data, int scenario) {
    return Streams.stream(data.get("scenarios").get(scenario).get(0))
        .map(part -> data.get("parts").get(part.asInt()).get("name").asText())
        .toList();
  }

  private static int scenario(JsonNode data, String... failed) {
    return IntStream.range(0, data.get("scenarios").size())
        .filter(i -> failedIn(data, i).equals(List.of(failed)))
        .findFirst()
        .orElseThrow();
  }

  private static int count(JsonNode data, int scenario, String column) {
    return data.get("scenarios")
        .get(scenario)
        .get(1 + texts(data.get("columns")).indexOf(column))
        .asInt();
  }

  private static String route(JsonNode data, JsonNode steps) {
    List<String> hops = new ArrayList<>();
    for (JsonNode step : steps) {
      JsonNode edge = data.get("edges").get(step.asInt() / 2);
      boolean forward = step.asInt() % 2 == 0;
      hops.add(
          edge.get(forward ? "a" : "b").asText() + ">" + edge.get(forward ? "b" : "a").asText());
    }
    return String.join(" ", hops);
  }

  private static List<String> matches(String pattern, String text) {
    return Pattern.compile(pattern).matcher(text).results().map(each -> each.group(1)).toList();
  }

  @Test
  void aFlowThatFailsOverHasItsRouteBeforeAndAfter() throws Exception {
    JsonNode data = dataOf(verify(twoPaths(), false, ALL, 1));
    int scenario = scenario(data, "B:2-C:1");
    JsonNode details = data.get("details").get("" + scenario);
    JsonNode flow = named(details.get("flows"), H1_TO_H2);

    assertThat(data.get("findings").asInt()).isEqualTo(0);
    assertThat(count(data, scenario, "detoured")).isEqualTo(4);
    assertThat(route(data, flow.get("before"))).isEqualTo("H1>A A>B B>C C>D D>H2");
    assertThat(route(data, flow.get("after"))).isEqualTo("H1>A A>E E>D D>H2");
    assertThat(flow.has("harm")).isFalse();
    assertThat(texts(details.get("moves")).get(0))
        .startsWith("policy A-D is on path preference-100");
  }

  @Test
  void aLostFlowEndsAtTheFailedLinkAndItsCauseCitesThePolicy() throws Exception {
    JsonNode data = dataOf(verify(twoPaths(), true, ALL, 1));
    int scenario = scenario(data, "B:2-C:1");
    JsonNode flow = named(data.get("details").get("" + scenario).get("flows"), H1_TO_H2);
    int line = 1 + twoPaths().lines().toList().indexOf("  A-D:");

    assertThat(count(data, scenario, "newFindings")).isEqualTo(4);
    assertThat(route(data, flow.get("after"))).isEqualTo("H1>A A>B B>C");
    assertThat(flow.at("/harm/outcome").asText()).isEqualTo("dropped");
    assertThat(flow.at("/harm/at").asText()).isEqualTo("B:2-C:1");
    assertThat(data.get("causes").findValuesAsText("headline"))
        .contains("dropped: 2 flows of policy A-D (net.yaml:" + line + ")");
    assertThat(
            Streams.stream(data.get("singlePoints"))
                .flatMap(i -> failedIn(data, i.asInt()).stream()))
        .containsExactly("A:1-B:1", "B:2-C:1", "C:2-D:1", "B", "C");
  }

  @Test
  void aRiskGroupOnBothPathsCutsFlowsOffAndIsNoFinding() throws Exception {
    String yaml =
        twoPaths()
            .replace("[\"B:2\", \"C:1\"]", "[\"C:1\", \"B:2\"]\n    srlgs: [duct]")
            .replace("[\"E:2\", \"D:2\"]", "[\"E:2\", \"D:2\"]\n    srlgs: [duct]");
    JsonNode data = dataOf(verify(yaml, false, ALL, 1));
    int scenario = scenario(data, "duct");
    JsonNode parts = data.get("parts");

    assertThat(count(data, scenario, "stranded")).isEqualTo(4);
    assertThat(count(data, scenario, "findings")).isEqualTo(0);
    assertThat(named(parts, "duct").get("edges"))
        .containsExactly(
            named(parts, "C:1-B:2").at("/edges/0"), named(parts, "E:2-D:2").at("/edges/0"));
    assertThat(texts(data.at("/risks/0/parts"))).containsExactly("duct");
  }

  @Test
  void aPartThatWasLeftOutIsKnownButHasNoScenario() throws Exception {
    JsonNode data = dataOf(verify(twoPaths(), false, Set.of(FaultClass.NODES), 1));

    assertThat(
            IntStream.range(0, data.get("scenarios").size())
                .boxed()
                .flatMap(i -> failedIn(data, i).stream()))
        .containsExactly("A", "B", "C", "D", "E");
    assertThat(named(data.get("parts"), "B:2-C:1").get("inFullRun").asBoolean()).isTrue();
    assertThat(named(data.get("parts"), "H1").get("inFullRun").asBoolean()).isFalse();
  }

  @Test
  void withNoRoomLeftEveryScenarioKeepsItsCountsAndTheWorstItsDetails() throws Exception {
    VerifyReport report = verify(twoPaths(), true, ALL, 2);
    JsonNode whole = new PageData(report, PageData.ROOM).of("net.yaml");
    JsonNode tight = new PageData(report, 3).of("net.yaml");

    assertThat(tight.get("scenarios")).hasSize(1 + 10 + 45);
    assertThat(tight.get("scenarios")).isEqualTo(whole.get("scenarios"));
    assertThat(whole.get("details").size()).isAtLeast(5);
    assertThat(tight.get("details")).hasSize(1);
    assertThat(tight.get("details").has("" + scenario(tight, "A:1-B:1"))).isTrue();
    assertThat(tight.get("causes")).hasSize(1);
    assertThat(tight.get("causeCount").asInt()).isEqualTo(2);
  }

  @Test
  void thePageRefersToNothingOutsideItself() throws Exception {
    String page = VerifyPage.of(verify(twoPaths(), false, Set.of(), 1), "net.yaml");
    String markup = page.replaceAll("(?s)(<script[^>]*>).*?</script>", "$1");
    JsonNode modules = script(page, "<script type=\"importmap\">").get("imports");

    assertThat(markup).contains("content=\"default-src 'none';");
    assertThat(markup).doesNotContainMatch("url\\(|@import|https?:|\\{\\{");
    assertThat(matches("(?:src|href)=\"(.{5})", markup)).containsExactly("data:", "data:");
    assertThat(modules.has("verify/app.js")).isTrue();
    for (String url : texts(modules)) {
      assertThat(url).startsWith("data:text/javascript;base64,");
      String source =
          new String(Base64.getDecoder().decode(url.substring(url.indexOf(',') + 1)), UTF_8);
      assertThat(matches("from \"(.+)\";", source).stream().filter(name -> !modules.has(name)))
          .isEmpty();
    }
  }

  @Test
  void thePageCarriesTheLicenseOfItsLibrary() throws Exception {
    assertThat(VerifyPage.of(verify(twoPaths(), false, Set.of(), 1), "net.yaml"))
        .containsMatch("Copyright .* Mike Bostock\\s+Permission to use, copy");
  }

  @Test
  void namesThatLookLikeMarkupStayText() throws Exception {
    String policy = "<!--<script>\"'&amp;$1\\{{d3}}";
    String file = "</title></script><img src=x>{{data}}$0.yaml";
    String yaml =
        twoPaths()
            .replace("  A-D:", "  '" + policy.replace("'", "''") + "':")
            .replace("[\"B:2\", \"C:1\"]", "[\"B:2\", \"C:1\"]\n    srlgs: ['<img src=x>']");
    String page = VerifyPage.of(verify(yaml, true, ALL, 1), file);
    JsonNode data = dataOf(page);

    assertThat(data.get("file").asText()).isEqualTo(file);
    assertThat(data.get("details").findValuesAsText("policy")).contains(policy);
    assertThat(Stream.of("<img src=x", "<!--", "</title><").filter(page::contains)).isEmpty();
    assertThat(page)
        .contains("findings in &lt;/title&gt;&lt;/script&gt;&lt;img src=x&gt;{{data}}$0.yaml");
  }
}
