package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.controller.service.InstanceStatus;
import dev.segue.mapping.live.Marks;
import dev.segue.simulator.switches.SwitchKind;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

final class MarksTest {
  private static final Duration NO_AUDIT = Duration.ofHours(1);

  @ParameterizedTest
  @EnumSource(SwitchKind.class)
  void marksOutliveTheControllerUntilEachIsWithdrawn(SwitchKind kind, @TempDir Path folder)
      throws Exception {
    try (Site site = new Site(kind, folder, "service-chain.yaml")) {
      LocalController local = new LocalController(site, NO_AUDIT).converge();
      local.controller.drain("SF", null, true);
      local.controller.barrier().join();
      // The instance is already down, but this mark must be stored too.
      local.controller.setHealth("SF", null, Marks.Health.DOWN);

      local = restart(site, local);
      assertThat(reasons(local)).containsExactly("drained by an operator");
      assertThat(local.updatesWritten()).isEqualTo(0);
      site.assertNoDifference();
      assertThat(site.diff("--healthy").exit()).isEqualTo(1);

      local.controller.drain("SF", null, false);
      local = restart(site, local);
      assertThat(reasons(local)).containsExactly("a health check marked it down");

      local.controller.setHealth("SF", null, Marks.Health.UP);
      Site.await("the service's return", () -> site.diff("--healthy").exit() == 0);
    }
  }

  @ParameterizedTest
  @EnumSource(SwitchKind.class)
  void marksGivenToAnotherControllerSurviveATakeover(SwitchKind kind, @TempDir Path folder)
      throws Exception {
    try (Site site = new Site(kind, folder, "service-chain.yaml")) {
      LocalController first = new LocalController(site, NO_AUDIT).converge();
      first.controller.drain("SF", null, false);
      first.controller.setHealth("SF", null, Marks.Health.DOWN);
      first.converge();

      LocalController second = new LocalController(site, NO_AUDIT).converge();
      second.controller.drain("SF", null, true);
      second.controller.setHealth("SF", null, Marks.Health.UP);
      site.discard(second.converge());
      first.converge();

      assertThat(reasons(first)).containsExactly("drained by an operator");
      first.controller.drain("SF", null, false);
      Site.await("the service's return", () -> site.diff("--healthy").exit() == 0);
    }
  }

  @Test
  void aMarkGivenWhileItsForwarderIsOutOfReachIsWrittenLater(@TempDir Path folder)
      throws Exception {
    try (Site site = new Site(SwitchKind.REFERENCE, folder, "service-chain.yaml")) {
      LocalController local = new LocalController(site, NO_AUDIT).converge();
      for (boolean drained : List.of(true, false)) {
        site.discard(local.converge());
        List.of("SFF1", "SFF2").forEach(site::block);
        local = new LocalController(site, NO_AUDIT);
        local.awaitEvent("switch SFF1: unreachable");

        assertThat(local.segue("service", "SF", drained ? "drain" : "undrain").err())
            .contains("may not be written yet: switch SFF1 is unreachable");
        List.of("SFF1", "SFF2").forEach(node -> site.tcpProxy(node).release());

        assertThat(drains(local.converge())).containsExactly(drained, drained);
      }
    }
  }

  @Test
  void aNewInstanceDoesNotInheritTheMarksOfARemovedOne(@TempDir Path folder) throws Exception {
    try (Site site = new Site(SwitchKind.REFERENCE, folder, "service-chain.yaml")) {
      LocalController local = new LocalController(site, NO_AUDIT).converge();
      local.controller.drain("SF", null, true);

      site.editAll("service: SF", "service: Other");
      site.edit("  SF: {ports", "  Other: {ports");
      local.reload(false);
      site.restoreFile();
      local.reload(false);

      assertThat(drains(local)).containsExactly(false, false);
    }
  }

  static List<Boolean> drains(LocalController local) {
    return local.controller.status(InstanceStatus.class).all(InstanceStatus.class).stream()
        .map(InstanceStatus::drained)
        .toList();
  }

  /** Convergence includes the service's answers to probes, which must not clear a mark. */
  private static LocalController restart(Site site, LocalController old) throws Exception {
    old.converge();
    site.discard(old);
    return new LocalController(site, NO_AUDIT).converge();
  }

  private static List<String> reasons(LocalController local) {
    return local.controller.status(InstanceStatus.class).all(InstanceStatus.class).stream()
        .filter(each -> each.service().equals("SF"))
        .map(InstanceStatus::reason)
        .distinct()
        .toList();
  }
}
