package dev.segue.cli;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static com.google.common.truth.Truth.assertThat;

import dev.segue.controller.core.LinkStatus;
import dev.segue.controller.core.SwitchStatus;
import dev.segue.mapping.bindings.ActivePathTable;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.NextHopsTable;
import dev.segue.mapping.bindings.RouteIpv6Table;
import dev.segue.mapping.bindings.SegmentListTable;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4rt.session.SwitchException;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.testbed.Fault;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletionException;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import p4.v1.P4RuntimeOuterClass.Entity;

/**
 * Faults of every kind, each injected before the controller has recovered from the previous one.
 */
final class SoakTest {
  private static final int FAULTS = 1000;
  private static final List<String> NODES = List.of("A", "B", "C", "D", "E");
  private static final List<String> PARTS = List.of("A:1", "B:2", "C:2", "A:2", "E:2", "B", "E");
  private static final List<Integer> TABLES =
      List.of(
          RouteIpv6Table.ID,
          NextHopsTable.ID,
          ActivePathTable.ID,
          MySidTable.ID,
          SegmentListTable.ID);

  private final SplittableRandom random = new SplittableRandom(Long.getLong("segue.seed", 8));
  private Site site;
  private LocalController local;
  private int sid = 0x46;

  private record Footprint(long heap, long threads) {}

  @ParameterizedTest
  @EnumSource(SwitchKind.class)
  void endsWithAnEmptyDiffAndFlatMemoryAndThreads(SwitchKind kind, @TempDir Path folder)
      throws Exception {
    try (Site opened = new Site(kind, folder)) {
      site = opened;
      site.editAll(Site.TIMERS, "interval: 20ms, multiplier: 3");
      site.editAll("wait-to-restore: 500ms", "wait-to-restore: 50ms");
      local = new LocalController(site, Duration.ofMillis(200)).converge();
      site.startTraffic(Site.PRIMARY);

      injectFaults(FAULTS / 4);
      Footprint early = recover();
      injectFaults(FAULTS - FAULTS / 4);
      Footprint late = recover();

      assertThat(late.heap - early.heap).isLessThan(4 << 20);
      assertThat(late.threads - early.threads).isAtMost(2);
    }
  }

  private void injectFaults(int faults) throws Exception {
    for (int i = 0; i < faults; i++) {
      String node = pick(NODES);
      int roll = random.nextInt(200);
      if (roll < 30) {
        site.testbed.fail(pick(PARTS));
      } else if (roll < 120) {
        site.testbed.restore(pick(PARTS));
      } else if (roll < 135) {
        site.tcpProxy(node).cut();
      } else if (roll < 145) {
        site.tcpProxy(node).hold();
      } else if (roll < 180) {
        site.tcpProxy(node).release();
      } else if (roll < 197) {
        tamper(node, pick(TABLES), random.nextInt(100));
      } else if (roll < 198) {
        site.testbed.switchOf(node).restart();
      } else if (roll < 199) {
        releaseProxies();
        site.edit(
            "fc00:0:d::" + Integer.toHexString(sid), "fc00:0:d::" + Integer.toHexString(++sid));
        Site.await("a reload that no switch is away for", this::tryReload);
      } else {
        site.discard(local);
        local = new LocalController(site, Duration.ofMillis(200));
      }
      if (i % 100 == 99) {
        awaitCorrectLinkStates();
      } else if (i % 5 == 0) {
        site.pass(25);
      }
    }
  }

  private boolean tryReload() {
    try {
      local.reload(false);
      return true;
    } catch (InvalidFileException stopped) {
      assertThat(stopped).hasMessageThat().containsMatch(": switch [AD] ");
      return false;
    }
  }

  private void awaitCorrectLinkStates() {
    releaseProxies();
    Set<String> failed = site.testbed.faults().stream().map(Fault::name).collect(toImmutableSet());
    Predicate<Link> works =
        link ->
            Stream.of(link.name(), link.a().node(), link.b().node()).noneMatch(failed::contains);
    Site.await(
        "links to be down only at " + failed,
        () ->
            local.controller.status(LinkStatus.class).all(LinkStatus.class).stream()
                .allMatch(each -> each.up() == works.test(each.link())));
  }

  private void tamper(String node, int table, int index) {
    try {
      List<Entity> entries = site.read(node, table);
      if (!entries.isEmpty() && local.status(node).state() == SwitchStatus.State.PROGRAMMED) {
        local.tamper(node, Updates.delete(entries.get(index % entries.size())));
      }
    } catch (CompletionException e) {
      // The switch is between two pipelines or two primaries.
      assertThat(e).hasCauseThat().isInstanceOf(SwitchException.class);
    }
  }

  private Footprint recover() {
    releaseProxies();
    PARTS.forEach(site.testbed::restore);
    local.converge();
    Site.await("an empty diff", () -> site.diff("--healthy").exit() == 0);
    site.awaitPath(Site.PRIMARY);
    local.forget();
    // The serial collector compacts the heap fully only at every fourth collection.
    long heap = Long.MAX_VALUE;
    for (int i = 0; i < 4; i++) {
      ManagementFactory.getMemoryMXBean().gc();
      heap = Math.min(heap, ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed());
    }
    return new Footprint(
        heap, Thread.getAllStackTraces().keySet().stream().filter(SoakTest::isCounted).count());
  }

  /** Leaves out the idle threads of cached pools, which exit after a minute. */
  private static boolean isCounted(Thread thread) {
    return !thread.getName().equals("tcp-proxy")
        && Stream.of(thread.getStackTrace())
            .noneMatch(frame -> frame.getClassName().endsWith(".SynchronousQueue"));
  }

  private void releaseProxies() {
    NODES.forEach(node -> site.tcpProxy(node).release());
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
