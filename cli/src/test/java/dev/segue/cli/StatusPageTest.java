package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import com.fasterxml.jackson.databind.JsonNode;
import dev.segue.controller.status.StatusServer;
import dev.segue.simulator.switches.SwitchKind;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The status page in a real browser. Each test leaves a screenshot in {@code cli/target}. */
class StatusPageTest {
  private static final String TRACE = "#tracer button";

  private static Browser browser;

  @BeforeAll
  static void start() throws Exception {
    browser = Browser.start();
  }

  @AfterAll
  static void stop() {
    if (browser != null) {
      browser.close();
    }
  }

  private static void open(URI page) {
    browser.open(URI.create("about:blank"));
    var unused = browser.errors();
    browser.open(page);
  }

  private static void finish(String name) throws Exception {
    browser.screenshot(Run.ROOT.resolve("cli/target/page-" + name + ".png"));
    assertThat(browser.errors()).isEmpty();
    JsonNode boxes =
        browser.run(
            """
            const boxes = [...document.querySelectorAll(".vertex")].map(v => v.getBoundingClientRect());
            return boxes.filter(a => boxes.some(b => a !== b
                && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)).length;
            """);
    assertWithMessage("vertices that overlap").that(boxes.asInt()).isEqualTo(0);
  }

  @Test
  void clickingALinkFailsItAndTheTrafficMoves() throws Exception {
    try (ServedSimulation served = new ServedSimulation(ServedSimulation.example("two-paths"))) {
      open(served.server.uri());
      browser.await(".route[data-policy='A-D'] [data-link='B:2-C:1']");
      assertThat(browser.texts(".vertex text"))
          .containsExactly("A", "B", "C", "D", "E", "H1", "H2");

      browser.click("[data-name='B:2-C:1']");
      browser.await(".edge.bad.cut[data-name='B:2-C:1']");
      browser.await(".route[data-policy='A-D'] [data-link='A:2-E:1']");
      browser.await("#sessions .badge.bad");
      assertThat(browser.texts("#links .reason").get(0)).startsWith("no probe returns to");
      browser.await(".outage");
      assertThat(browser.texts(".outage text").get(0)).matches("[0-9.]+ m?s");

      browser.click(TRACE);
      browser.await("#outcome.good:not(:empty)");
      assertThat(browser.texts("#hops b"))
          .containsExactly("H1 → A", "A → E", "E → D", "D → H2")
          .inOrder();
      assertThat(browser.texts("#hops pre").get(0)).contains("active_path");
      assertThat(browser.texts(".stop")).hasSize(4);
      finish("two-paths");

      browser.click("[data-name='B:2-C:1']");
      browser.await(".route[data-policy='A-D'] [data-link='B:2-C:1']");
    }
  }

  @Test
  void clickingAServiceFailsItAndThePacketIsSeenToBeDropped() throws Exception {
    try (ServedSimulation served =
        new ServedSimulation(ServedSimulation.example("service-chain"))) {
      open(served.server.uri());
      browser.click("[data-name='SFF1:4']");
      browser.await(".route [data-link='SFF2:4']");
      finish("service-chain");

      browser.click("[data-name='SF']");
      browser.await(".vertex.bad.cut[data-name='SF']");
      browser.await("#routes:not(:has([data-link='SFF2:4']))");
      browser.click(TRACE);
      browser.await("#outcome.bad:not(:empty)");
      assertThat(browser.texts("#outcome")).containsExactly("Dropped at SFF1: service-down");
    }
  }

  @Test
  void aStandbyShowsItsRoleAndDrawsNothingAsWorking(@TempDir Path folder) throws Exception {
    try (Site site = new Site(SwitchKind.REFERENCE, folder)) {
      LocalController standby = new LocalController(site, Duration.ofHours(1)).converge();
      new LocalController(site, Duration.ofHours(1)).converge();

      open(standby.server().uri());
      browser.await("#connection.warn");

      assertThat(browser.texts("#connection").get(0)).contains("stands by");
      assertThat(browser.texts("#summary .good, #map .good, .badge.good, .badge.bad, .flow"))
          .isEmpty();
      assertThat(browser.texts("#sessions .badge"))
          .containsExactly("unknown", "unknown", "unknown", "unknown");
      assertThat(browser.texts(".edge.unknown")).hasSize(5);
      finish("standby");
    }
  }

  @Test
  void tokenIsAskedForAndARealNetworkCannotBeClicked(@TempDir Path folder) throws Exception {
    String markup = "<img src=x>\\\"";
    String text =
        Files.readString(ServedSimulation.example("two-paths"))
            .replace("A-D:", "'" + markup + "':");
    try (ServedSimulation served =
            new ServedSimulation(Files.writeString(folder.resolve("network.yaml"), text));
        StatusServer guarded = ServedSimulation.bind("sixteen-characters")) {
      guarded.serve(served.simulation.controller(), null, null);
      open(guarded.uri());
      browser.await("#login:not([hidden])");
      browser.type("#login input", "sixteen-characters");
      browser.click("#login button");
      browser.await("#connection.good");
      assertThat(browser.texts(".policy b")).contains(markup);
      assertThat(browser.texts("main img, #map [role=button], #tracer:not([hidden])")).isEmpty();
      assertThat(ServedSimulation.http(served.server, "GET /metrics", "").body())
          .contains("policy=\"<img src=x>\\\\\\\"\"");

      guarded.close();
      browser.await("body.stale");
    }
  }
}
