package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The page of {@code segue verify --html}, in Chromium. */
class VerifyPageBrowserTest {
  private static final Path TWO_PATHS = Run.ROOT.resolve("examples/two-paths.yaml");
  private static final String FLOW = ".flow[aria-current='true']";

  private static Browser browser;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws IOException {
    browser = Browser.start();
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
  }

  @AfterEach
  void theConsoleHasNoErrors() {
    assertThat(browser.errors()).isEmpty();
  }

  private void open(Path network, String fragment, String... options) {
    Path page = folder.resolve("report.html");
    Run run =
        Run.segue(
            Stream.concat(Stream.of("verify", network, "--html", page), Stream.of(options))
                .toArray());
    assertThat(run.exit()).isLessThan(2);
    browser.open(URI.create(page.toUri() + fragment));
    browser.await(".vertex[transform]");
  }

  private static List<String> attribute(String selector, String name) {
    String script =
        "return [...document.querySelectorAll(arguments[0])].map(e => ({value: e.getAttribute(arguments[1])}))";
    return browser.run(script, selector, name).findValuesAsText("value");
  }

  private static void press(String key) {
    browser.run(
        "document.activeElement.dispatchEvent(new KeyboardEvent('keydown', {key: arguments[0], bubbles: true}))",
        key);
  }

  @Test
  void clickingALinkDrawsAFlowBeforeAndAfter() {
    open(TWO_PATHS, "");
    assertThat(browser.texts("#verdict h2")).containsExactly("No findings");

    browser.click("[data-name='B:2-C:1']");
    browser.await(FLOW);

    assertThat(attribute(".route.before[data-link]", "data-link"))
        .containsExactly("A:3", "A:1-B:1", "B:2-C:1", "C:2-D:1", "D:3");
    assertThat(attribute(".route.after[data-link]", "data-link"))
        .containsExactly("A:3", "A:2-E:1", "E:2-D:2", "D:3");
    assertThat(browser.run("return location.hash").asText()).isEqualTo("#fail=B:2-C:1");
  }

  @Test
  void partsAreColouredByTheirHarmAndALinkToOneShowsWhereItsFlowsDie() {
    open(TWO_PATHS, "#fail=B", "--without-controller");

    assertThat(attribute("#map .harm", "data-name"))
        .containsExactly("A:1-B:1", "B:2-C:1", "C:2-D:1", "B", "C");
    assertThat(browser.texts(".flow dd")).contains("H1 → A ✕ B");
    assertThat(browser.texts("#map .burst")).hasSize(1);
    assertThat(browser.texts("#incidents .cause")).hasSize(2);
  }

  @Test
  void faultsThatWereNotTriedDoNotLookClean() {
    open(TWO_PATHS, "#fail=B:2-C:1", "--only", "nodes");

    assertThat(attribute("#map .edge:not(.untried)", "data-name")).isEmpty();
    assertThat(attribute("#map .node.untried", "data-name")).isEmpty();
    assertThat(browser.texts("#verdict .badge")).containsExactly("Not tried alone: 5 links");
    assertThat(browser.texts("#detail .badge")).containsExactly("not tried");
    assertThat(browser.texts("#detail .command").get(0)).endsWith("--fail B:2-C:1");
  }

  @Test
  void aPairThatOnlyRepeatsAFindingIsNotCountedAsHarmless() {
    open(TWO_PATHS, "", "--without-controller", "--only", "nodes", "--failures", "2");

    // Of the ten pairs, seven have A or D, and B or C with E cuts the rest off. B with C is left.
    assertThat(browser.texts("figcaption .repeat b")).containsExactly("1");
    assertThat(browser.texts("#fault-rows .row:has(.repeat) > :first-child"))
        .containsExactly("Node B and node C");
  }

  @Test
  void aRunOfOneScenarioOpensOnItAndShowsWhatIsCutOff() {
    open(TWO_PATHS, "", "--fail", "B:2", "--fail", "E:2");

    assertThat(browser.texts("#detail h2")).containsExactly("Link B:2-C:1 and link E:2-D:2");
    assertThat(browser.texts(".heading .badge")).containsExactly("4 cut off");
    assertThat(attribute("#map .isolated", "data-name")).containsExactly("C", "D");
  }

  @Test
  void theKeyboardReachesAFaultByTheMapAndByTheSearch() {
    open(TWO_PATHS, "", "--failures", "2");

    browser.run("document.querySelector('#map [tabindex=\"0\"]').focus()");
    press("ArrowLeft");
    press("Enter");
    browser.await("#detail h2");
    assertThat(browser.texts("#detail h2")).containsExactly("Link A:3");

    press("/");
    browser.await("#search:focus");
    browser.type("#search", "node B:2-C E:2");
    assertThat(browser.texts("#fault-rows .row")).isEmpty();
    browser.type("#search", "B:2-C E:2");
    press("Enter");
    browser.await("#detail:not([hidden]) .heading .cut");
    assertThat(browser.texts("#detail h2")).containsExactly("Link B:2-C:1 and link E:2-D:2");
  }

  @Test
  void aNameThatLooksLikeMarkupIsShownAsTextAndCanBeLinkedTo() throws IOException {
    String name = "<img src=x> \"&flow=#%+";
    Path network = folder.resolve("network.yaml");
    Files.writeString(
        network,
        Files.readString(TWO_PATHS)
            .replace("  B:\n", "  '" + name + "':\n")
            .replaceAll("\"B(:\\d)\"", "'" + name + "$1'"));
    open(network, "", "--without-controller");

    browser.click(".vertex[data-name^='<img']");
    browser.await(FLOW);

    assertThat(browser.texts("#detail h2")).containsExactly("Node " + name);
    assertThat(browser.texts(".vertex.failed text")).containsExactly(name);
    assertThat(browser.texts("main img")).isEmpty();
  }
}
