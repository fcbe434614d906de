package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static dev.segue.cli.Site.BACKUP;
import static dev.segue.cli.Site.PRIMARY;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.Range;
import dev.segue.mapping.bindings.RouteIpv4Table;
import dev.segue.mapping.bindings.SteerIpv6Table;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.simulator.switches.SwitchKind;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import p4.v1.P4RuntimeOuterClass.Entity;

final class RunCommandTest {
  private static final Path EXAMPLE = Run.ROOT.resolve("examples/two-paths.yaml");
  private static final int ROUTES = 3000;

  @TempDir private Path folder;

  /** One long test, since each controller process takes seconds to start. */
  @ParameterizedTest
  @EnumSource(SwitchKind.class)
  void aKilledControllerRestartsWithNoPacketLostAndNoPathChanged(SwitchKind kind) throws Exception {
    try (Site site = new Site(kind, folder)) {
      ControllerProcess first = new ControllerProcess(site);
      first.await("policy .*: on preference-200", 2);
      site.startTraffic(PRIMARY);
      site.assertNoDifference();
      site.testbed.fail("B:2");
      site.awaitPath(BACKUP);
      first.await("link B:2-C:1: down", 1);
      first.await("bfd .*preference-200.*: down", 2);
      Site.await("new routes", () -> site.diff().exit() == 0);
      int mark = site.mark();

      first.close();
      ControllerProcess second = new ControllerProcess(site);
      second.await("switch .: programmed", 5);
      assertThat(second.lines("switch .: programmed \\(nothing to write\\)")).hasSize(5);
      site.assertNoLossSince(mark, BACKUP);

      killInTheMiddleOfAWrite(site, second);
      int written = site.read("A", RouteIpv4Table.ID).size();
      assertThat(written).isIn(Range.open(100, ROUTES));
      ControllerProcess third = new ControllerProcess(site);
      third.await("switch .: programmed", 5);
      assertThat(third.lines("pushed")).isEmpty();
      assertThat(site.read("A", RouteIpv4Table.ID).size()).isGreaterThan(ROUTES);
      site.assertNoLossSince(mark, BACKUP);
      site.assertNoDifference();

      site.testbed.restore("B:2");
      site.awaitPath(PRIMARY);
      third.await("link B:2-C:1: up", 1);
      third.await("policy .*: on preference-200", 2);
      Site.await("the old routes", () -> site.diff("--healthy").exit() == 0);
      assertThat(third.terminate()).isEqualTo(0);
      diffFindsAnEntryChangedByAnotherClient(site);
    }
  }

  private static void killInTheMiddleOfAWrite(Site site, ControllerProcess running)
      throws Exception {
    site.addToNode(
        "A",
        IntStream.range(0, ROUTES)
            .mapToObj(i -> "{prefix: 172.16." + (i / 256) + "." + (i % 256) + "/32, via: H1}")
            .collect(joining(", ", "routes: [", "]")));
    // Whole batches have reached the switch by then, and part of another.
    site.tcpProxy("A").holdAfter(ROUTES * 40L);
    running.signal("HUP");
    Site.await("the write to stall", site.tcpProxy("A")::isHolding);
    Site.await("its first batch", () -> site.read("A", RouteIpv4Table.ID).size() > 100);
    running.close();
    site.tcpProxy("A").cut();
    site.tcpProxy("A").release();
  }

  private static void diffFindsAnEntryChangedByAnotherClient(Site site) {
    Entity.Builder entry = site.read("A", SteerIpv6Table.ID).get(0).toBuilder();
    entry
        .getTableEntryBuilder()
        .setAction(site.read("D", SteerIpv6Table.ID).get(0).getTableEntry().getAction());
    try (P4RuntimeClient other = Site.connect(site.client("A"), BigInteger.ONE.shiftLeft(100))) {
      other.primary().join();
      assertThat(other.write(List.of(Updates.modify(entry.build()))).join().ok()).isTrue();
    }

    Run diff = site.diff();

    assertThat(diff.exit()).isEqualTo(1);
    assertThat(diff.out()).matches("A: changed steer_ipv6.*\nA:   found steer_ipv6.*\n");
  }

  @Test
  void anEmbeddedRunReloadsOnSighupAndSurvivesABadFile() throws Exception {
    try (Site site = new Site(SwitchKind.REFERENCE, folder)) {
      ControllerProcess run = new ControllerProcess(site, "--embedded");
      run.await("policy .*: on preference-200", 2);

      site.edit("color: 100", "colour: 100");
      run.signal("HUP");
      run.await("not reloaded .*network.yaml:\\d+:\\d+: .*colour", 1);
      site.edit("colour: 100", "color: 100");
      site.edit("fc00:0:d::46", "fc00:0:d::47");
      run.signal("HUP");
      run.await("reloaded \\(4 updates on 2 switches\\)", 1);

      assertWithMessage("the file's own switches").that(site.diff().out()).contains("no pipeline");
      assertThat(run.terminate()).isEqualTo(0);
    }
  }

  @Test
  void aNodeWithNoSwitchIsRefusedAtItsLineAndNoSwitchIsTouched() throws Exception {
    try (Site site = new Site(SwitchKind.REFERENCE, folder)) {
      site.edit("    p4runtime: {address: \"127.0.0.1:" + site.tcpProxy("E").port() + "\"}\n", "");

      Run run = Run.segue("run", site.file, "--status", "off");

      assertThat(run.exit()).isEqualTo(2);
      assertThat(run.err())
          .matches(".*network.yaml:\\d+:\\d+: node E has no switch: add p4runtime.*\n");
      try (P4RuntimeClient reader = site.client("A").connect()) {
        assertThat(reader.cookie().join()).isEmpty();
      }
    }
  }

  @Test
  void aTlsFileThatIsMissingIsBadInput() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("network.yaml"),
            """
            version: 1
            nodes:
              A:
                address: 2001:db8:ff::a
                p4runtime: {address: "127.0.0.1:1", tls: {ca: absent.pem}}
            """);

    Run run = Run.segue("run", file, "--status", "off");

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).containsMatch("network.yaml:3:\\d+: .*absent.pem");
  }

  @ParameterizedTest
  @CsvSource({
    "--audit-interval, soon, --audit-interval: ",
    "--audit-interval, 1ms, --audit-interval must be from 100ms",
    "--zookeeper-timeout, 0s, --zookeeper-timeout must be from 100ms",
    "--zookeeper, 127.0.0.1:1, leave out --zookeeper"
  })
  void aBadFlagIsRefused(String flag, String value, String message) {
    Run run = Run.segue("run", EXAMPLE, "--embedded", "--status", "off", flag, value);

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(message);
  }
}
