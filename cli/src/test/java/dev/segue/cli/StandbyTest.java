package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static dev.segue.cli.Site.BACKUP;
import static dev.segue.cli.Site.PRIMARY;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import dev.segue.controller.core.Controller;
import dev.segue.controller.core.SwitchStatus.State;
import dev.segue.simulator.switches.SwitchKind;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a controller reports and does while it is not a switch's primary. */
final class StandbyTest {
  private static final Duration NO_AUDIT = Duration.ofHours(1);

  @TempDir private Path folder;

  @ParameterizedTest
  @EnumSource(SwitchKind.class)
  void aStandbyReportsItsRoleAndShowsEveryStateAsUnknown(SwitchKind kind) throws Exception {
    try (Site site = new Site(kind, folder)) {
      LocalController standby = new LocalController(site, NO_AUDIT).converge();
      // Make the standby's last view stale: one link goes from down to up, and one from up to down.
      site.testbed.fail("E:2");
      standby.awaitEvent("link D:2-E:2: down");
      LocalController primary = startNewPrimary(site, standby);
      site.testbed.restore("E:2");
      primary.converge();
      site.startTraffic(PRIMARY);
      site.testbed.fail("B:2");
      site.awaitPath(BACKUP);

      for (String view : List.of("links", "policies", "bfd")) {
        JsonNode answer = standby.json("/api/v1/" + view);
        assertWithMessage(view)
            .that(Set.copyOf(answer.findValuesAsText("state")))
            .containsExactly("unknown");
        assertThat(answer.path("standby").asBoolean()).isTrue();
        assertThat(standby.segue("show", view).err()).contains("this controller stands by");
      }
      assertThat(standby.json("/page/overview").at("/policies/sound").asInt(-1)).isEqualTo(0);
      assertThat(Set.copyOf(standby.json("/api/v1/links").path("links").findValuesAsText("reason")))
          .containsExactly("no probe's verdict is known");
      assertThat(standby.json("/api/v1/neighbours").path("neighbours")).isEmpty();
      assertThat(standby.get("/metrics").body())
          .doesNotContainMatch("segue_(link_up|policy_valid|path_active|bfd_up)");
      assertThat(standby.get("/health").status()).isEqualTo(200);
      assertThat(standby.json("/health").path("status").asText()).isEqualTo("standby");
      assertThat(primary.json("/health").path("status").asText()).isEqualTo("ok");

      int mark = site.mark();
      site.edit("fc00:0:d::46", "fc00:0:d::47");
      Run reload = standby.segue("reload");
      assertThat(reload.exit()).isEqualTo(1);
      assertThat(reload.out()).contains("this controller stands by");
      assertThat(reload.out()).doesNotContain("Reloaded");
      assertThat(site.diff().exit()).isEqualTo(1);

      // The standby must have loaded the new file, or it would undo the primary's reload when it
      // takes over.
      assertThat(primary.segue("reload").exit()).isEqualTo(0);
      site.discard(primary);
      Site.await("the takeover", () -> standby.controller.awaitProgrammed(Duration.ofMillis(100)));
      site.assertNoLossSince(mark, BACKUP);
      Site.await("an empty diff", () -> site.diff().exit() == 0);
      assertThat(standby.json("/api/v1/policies").at("/policies/0/state").asText())
          .isEqualTo("active");
    }
  }

  @Test
  void aStandbyLeavesANewNodeToThePrimaryUntilItTakesOver() throws Exception {
    try (Site site = new Site(SwitchKind.REFERENCE, folder)) {
      LocalController standby = new LocalController(site, NO_AUDIT).converge();
      LocalController primary = startNewPrimary(site, standby);
      String added =
          site.own(SwitchKind.REFERENCE.start((port, bytes, from, length) -> {}, null)).target();
      site.edit(
          "\nlinks:",
          "\n  F: {address: \"2001:db8:ff::f\", p4runtime: {address: \"" + added + "\"}}\nlinks:");
      primary.reload(false);

      assertThat(standby.reload(false).standby()).isTrue();

      assertThat(standby.status("F").state()).isEqualTo(State.STANDBY);
      assertThat(primary.converge().status("F").state()).isEqualTo(State.PROGRAMMED);
      site.discard(primary);
      standby.awaitEvent("switch F: programmed (nothing to write)");
    }
  }

  @Test
  void aStandbyRefusesAMarkAndKnowsNoServiceState() throws Exception {
    try (Site site = new Site(SwitchKind.REFERENCE, folder, "service-chain.yaml")) {
      LocalController standby = new LocalController(site, NO_AUDIT).converge();
      LocalController primary = startNewPrimary(site, standby);

      Run drain = standby.segue("service", "SF", "drain");

      assertThat(drain.exit()).isEqualTo(2);
      assertThat(drain.err()).contains("stands by");
      assertThat(standby.json("/api/v1/services").findValuesAsText("state"))
          .containsExactly("unknown", "unknown");
      assertThat(standby.get("/metrics").body()).doesNotContain("segue_service_state");
      site.discard(primary);
      assertThat(MarksTest.drains(standby.converge())).containsExactly(false, false);
    }
  }

  @Test
  void stateThatDependsOnAnUnreachableSwitchIsUnknown() throws Exception {
    try (Site site = new Site(SwitchKind.REFERENCE, folder)) {
      LocalController local = new LocalController(site, NO_AUDIT).converge();

      List.of("A", "B").forEach(site::block);
      local.awaitEvent("switch A: unreachable");
      local.awaitEvent("switch B: unreachable");

      JsonNode policies = local.json("/api/v1/policies").path("policies");
      assertThat(Set.copyOf(policies.get(0).findValuesAsText("state"))).containsExactly("unknown");
      assertThat(policies.get(0).path("reason").asText()).isEqualTo("switch A is unreachable");
      assertThat(policies.get(1).path("state").asText()).isEqualTo("active");
      assertThat(local.json("/api/v1/bfd").findValuesAsText("state"))
          .containsExactly("unknown", "unknown", "up", "up")
          .inOrder();
      String links = local.segue("show", "links").out();
      assertThat(links).containsMatch("A:1-B:1 .* unknown ");
      assertThat(links).containsMatch("B:2-C:1 .* up ");
    }
  }

  @Test
  void anEmbeddedControllerWhoseThreadDiesReleasesItsSwitches() throws Exception {
    try (Site site = new Site(SwitchKind.REFERENCE, folder)) {
      LocalController standby = new LocalController(site, NO_AUDIT).converge();
      AtomicBoolean shouldThrow = new AtomicBoolean();
      Error error = new OutOfMemoryError("thrown by a test");
      BooleanSupplier linksKeepUp =
          () -> {
            if (shouldThrow.get()) {
              throw error;
            }
            return true;
          };
      Controller primary =
          site.own(Controller.builder(site.network()).log(false).linksKeepUp(linksKeepUp).start());
      Site.await("the second to be primary", () -> primary.awaitProgrammed(Duration.ofMillis(100)));
      standby.awaitEvent("switch A: standby");

      shouldThrow.set(true);
      // The controller calls linksKeepUp on its own thread when a probe goes unanswered.
      site.testbed.fail("B:2");

      Site.await("the failure", primary.failure()::isDone);
      assertThat(primary.failure().join()).isSameInstanceAs(error);
      site.startTraffic(BACKUP);
    }
  }

  @Test
  void aControllerWhoseThreadDiesExitsSoThatTheStandbyTakesOver() throws Exception {
    assumeTrue(Runtime.version().feature() < 20, "later JVMs cannot stop a thread");
    try (Site site = new Site(SwitchKind.REFERENCE, folder)) {
      LocalController standby = new LocalController(site, NO_AUDIT).converge();
      ControllerProcess primary = new ControllerProcess(MainThatStopsControllerThread.class, site);
      primary.await("switch .: programmed", 5);
      standby.awaitEvent("switch A: standby");

      primary.closeInput();

      assertThat(primary.awaitExit()).isEqualTo(70);
      primary.await("ThreadDeath", 1);
      standby.converge();
    }
  }

  /** Segue, with an Error thrown in the controller's thread at the end of standard input. */
  static final class MainThatStopsControllerThread {
    @SuppressWarnings({"deprecation", "removal"})
    public static void main(String[] words) {
      new Thread(
              () -> {
                try {
                  System.in.readAllBytes();
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
                Thread.getAllStackTraces().keySet().stream()
                    .filter(each -> each.getName().equals("segue-controller"))
                    .forEach(Thread::stop);
              })
          .start();
      Main.main(words);
    }
  }

  private static LocalController startNewPrimary(Site site, LocalController first)
      throws Exception {
    LocalController second = new LocalController(site, NO_AUDIT);
    for (String node : site.network().nodes().keySet()) {
      Site.await("a standby", () -> first.status(node).state() == State.STANDBY);
      Site.await("a primary", () -> second.status(node).state() == State.PROGRAMMED);
    }
    return second;
  }
}
