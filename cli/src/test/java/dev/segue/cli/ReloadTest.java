package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.cli.Site.BACKUP;
import static dev.segue.cli.Site.PRIMARY;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.segue.controller.core.Change;
import dev.segue.controller.core.LinkStatus;
import dev.segue.controller.core.SwitchStatus;
import dev.segue.controller.feature.Event;
import dev.segue.controller.policy.SessionStatus;
import dev.segue.mapping.bindings.ActivePathTable;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.SteerIpv4Table;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.simulator.switches.SimulatedSwitch;
import dev.segue.simulator.switches.SwitchKind;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import p4.v1.P4RuntimeOuterClass.Entity;

@ParameterizedClass
@EnumSource(SwitchKind.class)
final class ReloadTest {
  /** The LPM match on D's moved SID, without its prefix length, which is a varint. */
  private static final String NEW_SID = "fc000000000d00000000000000000047" + "10";

  @org.junit.jupiter.params.Parameter private SwitchKind kind;
  private static Site site;
  private LocalController local;

  @BeforeParameterizedClassInvocation
  static void open(SwitchKind kind, @TempDir Path folder) throws Exception {
    site = new Site(kind, folder);
  }

  @BeforeEach
  void start() throws Exception {
    local = new LocalController(site, Duration.ofMillis(100)).converge();
    site.startTraffic(PRIMARY);
    Site.await("the best paths", () -> site.diff("--healthy").exit() == 0);
    local.converge();
  }

  @AfterEach
  void reset() throws Exception {
    site.reset();
  }

  @AfterParameterizedClassInvocation(injectArguments = false)
  static void close() throws Exception {
    if (site != null) {
      site.close();
    }
  }

  @Test
  void aSidIsMovedMakeBeforeBreakAndNoSessionGoesDown() throws Exception {
    int mark = site.mark();
    long written = local.updatesWritten();
    List<Object> sessions = discriminators();
    site.edit("fc00:0:d::46", "fc00:0:d::47");

    // The tail is slow to get its new SID, and the headend must wait for it.
    site.tcpProxy("D").hold();
    FutureTask<Change> reload = startReload();
    site.pass(200);
    site.tcpProxy("D").release();
    Change change = reload.get();

    site.assertNoLossSince(mark, PRIMARY);
    assertThat(change.lines().get("D").stream().map(line -> line.substring(0, 13)).toList())
        .containsExactly("INSERT my_sid", "DELETE my_sid")
        .inOrder();
    assertThat(change.lines().keySet()).containsExactly("A", "D");
    assertThat(local.updatesWritten() - written).isEqualTo(change.updates());
    local.controller.barrier().join();
    assertThat(local.log(Event.Kind.values()))
        .containsExactly("controller network: reloaded (4 updates on 2 switches)");
    assertThat(discriminators()).isEqualTo(sessions);
    site.assertNoDifference();
  }

  @Test
  void aChangeOfRiskGroupsWritesNothingAndRestartsNoProbe() throws Exception {
    int mark = site.mark();
    List<Object> sessions = discriminators();
    List<Instant> upSince = linksUpSince();
    site.editAll("  - ends:", "  - srlgs: [duct]\n    ends:");

    assertThat(local.reload(false).updates()).isEqualTo(0);

    site.pass(200);
    site.assertNoLossSince(mark, PRIMARY);
    assertThat(links().stream().map(status -> status.link().srlgs().toString()).distinct().toList())
        .containsExactly("[duct]");
    assertThat(linksUpSince()).isEqualTo(upSince);
    assertThat(discriminators()).isEqualTo(sessions);
  }

  @Test
  void aDryRunSaysWhatAReloadWritesAndWritesNothing() throws Exception {
    long written = local.updatesWritten();
    site.edit("fc00:0:d::46", "fc00:0:d::47");

    Change preview = local.reload(true);

    assertThat(local.updatesWritten()).isEqualTo(written);
    assertThat(site.diff().exit()).isEqualTo(1);
    assertThat(local.reload(false)).isEqualTo(preview);
  }

  @Test
  void aPolicyOnItsBackupStaysThere() throws Exception {
    site.testbed.fail("B:2");
    site.awaitPath(BACKUP);
    int mark = site.mark();
    site.edit("fc00:0:d::46", "fc00:0:d::47");

    local.reload(false);

    site.assertNoLossSince(mark, BACKUP);
  }

  @Test
  void aChangeOfPreferenceMovesTrafficWithNoLoss() throws Exception {
    int mark = site.mark();
    site.edit("preference: 200", "preference: 50");

    local.reload(false);

    site.awaitPath(BACKUP);
    site.assertNoLossSince(mark, BACKUP);
  }

  @Test
  void aBadFileIsRefusedAndTheOldOneKeepsRunning() throws Exception {
    int mark = site.mark();
    long written = local.updatesWritten();
    site.edit("fc00:0:d::46", "fc00:0:d::47");

    site.edit("[A1, B2, C2]", "[A1, B7, C2]");
    assertThat(assertThrows(InvalidFileException.class, () -> local.reload(false)))
        .hasMessageThat()
        .contains("B7");
    site.edit("[A1, B7, C2]", "[A1, B2, C2]");
    site.edit("\nlinks:", "\n  F: {address: \"2001:db8:ff::f\"}\nlinks:");
    assertThat(assertThrows(InvalidFileException.class, () -> local.reload(false)))
        .hasMessageThat()
        .containsMatch("network.yaml:\\d+:\\d+: node F has no switch");

    site.assertNoLossSince(mark, PRIMARY);
    assertThat(local.updatesWritten()).isEqualTo(written);
    local.awaitEvent("controller network: not reloaded");
    site.testbed.fail("B:2");
    site.awaitPath(BACKUP);
  }

  @Test
  void aNodeCanBeAddedAndRemoved() throws Exception {
    int mark = site.mark();
    SimulatedSwitch added = site.own(kind.start((port, bytes, from, length) -> {}, null));
    String node =
        "\n  F: {address: \"2001:db8:ff::f\", p4runtime: {address: \"" + added.target() + "\"}}";
    site.edit("\nlinks:", node + "\nlinks:");

    local.reload(false);
    local.awaitEvent("switch F: programmed (pushed the pipeline");
    site.assertNoDifference();
    site.edit(node, "");
    assertThat(local.reload(false).removedNodes()).containsExactly("F");

    local.awaitEvent("switch F: released (its node was removed)");
    site.assertNoLossSince(mark, PRIMARY);
    site.assertNoDifference();
    assertThat(local.alarms()).isEmpty();
  }

  @Test
  void trafficIsNotSteeredToASidThatItsSwitchRefuses() throws Exception {
    int mark = site.mark();
    site.tcpProxy("D").replace(NEW_SID + "8001", NEW_SID + "8101");
    site.edit("fc00:0:d::46", "fc00:0:d::47");
    site.edit("port: 2}", "port: 2}\n      A3: {sid: \"fc00:0:a::3\", behavior: End}");

    Run run = local.segue("reload");

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err())
        .containsMatch("network.yaml:\\d+:\\d+: switch D refused INSERT my_sid .*fc00:0:d::47");
    local.awaitEvent("controller network: not reloaded");
    assertTheOldFileRuns(mark);

    site.tcpProxy("D").release();
    site.edit("fc00:0:d::46", "fc00:0:d::47");
    assertThat(local.segue("reload").exit()).isEqualTo(0);
    site.assertNoLossSince(mark, PRIMARY);
    site.assertNoDifference();
  }

  @Test
  void theOldSidStaysWhenAHeadendRefusesItsNewSteering() throws Exception {
    int mark = site.mark();
    // 10.0.2.0/24 becomes 10.0.2.0/33.
    site.tcpProxy("A").replace("0a000200" + "1018", "0a000200" + "1021");
    site.edit("fc00:0:d::46", "fc00:0:d::47");

    assertThat(assertThrows(InvalidFileException.class, () -> local.reload(false)))
        .hasMessageThat()
        .contains("switch A refused MODIFY steer_ipv4");

    assertTheOldFileRuns(mark);
    assertThat(local.alarms()).isEmpty();
  }

  @Test
  void aSidIsNotMovedWhileItsTailOrItsHeadendIsOutOfReach() throws Exception {
    int mark = site.mark();
    for (String node : List.of("D", "A")) {
      disconnectFrom(node);
      site.edit("fc00:0:d::46", "fc00:0:d::47");

      assertThat(assertThrows(InvalidFileException.class, () -> local.reload(false)))
          .hasMessageThat()
          .contains("switch " + node + " is unreachable");

      site.assertNoLossSince(mark, PRIMARY);
      site.tcpProxy(node).release();
      local.converge();
      assertTheOldFileRuns(mark);
    }
  }

  @Test
  void aNewPathIsNotAddedOverASidThatCannotBeWritten() throws Exception {
    int mark = site.mark();
    disconnectFrom("E");
    site.edit("      E1: ", "      E3: {sid: \"fc00:0:e::3\", behavior: End}\n      E1: ");
    site.edit(
        "      - preference: 200",
        "      - {preference: 300, segment-lists: [{segments: [E3, E2]}]}\n      - preference: 200");

    assertThat(assertThrows(InvalidFileException.class, () -> local.reload(false)))
        .hasMessageThat()
        .contains("switch E is unreachable");

    site.tcpProxy("E").release();
    assertTheOldFileRuns(mark);
  }

  @Test
  void aPolicyThatAStoppedReloadHadRemovedKeepsItsPath() throws Exception {
    site.testbed.fail("B:2");
    site.awaitPath(BACKUP);
    int mark = site.mark();
    site.tcpProxy("A").replace("0a000200" + "1018", "0a000200" + "1021");
    site.edit("  A-D:", "  renamed:");

    assertThrows(InvalidFileException.class, () -> local.reload(false));

    site.assertNoLossSince(mark, BACKUP);
    assertThat(
            local.log(Event.Kind.POLICY).stream()
                .filter(line -> line.contains("A-D at A: invalid"))
                .toList())
        .isEmpty();
    assertThat(local.controller.status().state().choice("A-D").orElseThrow())
        .isInstanceOf(PathChoice.Active.class);
  }

  @Test
  void anEditThatMovesNoTrafficWaitsForItsSwitchAndSaysSo() throws Exception {
    disconnectFrom("E");
    site.edit("      E1: ", "      E3: {sid: \"fc00:0:e::3\", behavior: End}\n      E1: ");

    Run run = local.segue("reload");

    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.out()).doesNotContain("Reloaded");
    assertThat(run.err()).contains("switch E is unreachable");
    site.tcpProxy("E").release();
    Site.await("E's new SID", () -> site.diff().exit() == 0);
  }

  @Test
  void aDeadSwitchDoesNotStopAReload() throws Exception {
    site.testbed.fail("E");
    // E's own verdicts end with its connection, so its neighbours must have theirs first.
    for (String end : List.of("A:2", "D:2")) {
      Site.await(
          "the verdict of " + end,
          () ->
              local.controller.status(LinkStatus.class).all(LinkStatus.class).stream()
                  .anyMatch(link -> !link.up() && link.reason().contains(end)));
    }
    disconnectFrom("E");
    int mark = site.mark();
    site.edit("fc00:0:e::2", "fc00:0:e::3");
    site.edit("fc00:0:d::46", "fc00:0:d::47");

    assertThat(local.reload(false).summary()).contains("not yet written to E");

    site.assertNoLossSince(mark, PRIMARY);
  }

  @Test
  void routesAreNotMovedToANewNodeWhoseSwitchIsOutOfReach() throws Exception {
    int mark = site.mark();
    try (Socket closed = new Socket()) {
      closed.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      site.edit(
          "\nlinks:",
          """

            F: {address: "2001:db8:ff::f", p4runtime: {address: "127.0.0.1:%d"}}
          links:
            - {ends: ["A:4", "F:1"], metric: 1}
            - {ends: ["F:2", "D:4"], metric: 1}\
          """
              .formatted(closed.getLocalPort()));

      assertThat(assertThrows(InvalidFileException.class, () -> local.reload(false)))
          .hasMessageThat()
          .contains("switch F is unreachable");
    }

    assertTheOldFileRuns(mark);
  }

  @Test
  void aBetterPathIsNotTakenInTheFirstStep() throws Exception {
    List<Entity> choices = site.read("A", ActivePathTable.ID);
    site.edit("preference: 100", "preference: 300");

    FutureTask<Change> reload = startReloadThatWaitsForC();
    site.pass(200);

    assertThat(site.read("A", ActivePathTable.ID)).isEqualTo(choices);
    site.tcpProxy("C").release();
    reload.get();
    site.awaitPath(BACKUP);
  }

  @Test
  void aFailoverDoesNotWaitForAReloadOfItsPolicy() throws Exception {
    List<Entity> steering = site.read("A", SteerIpv4Table.ID);
    site.edit("preference: 200", "preference: 250");
    site.edit("fc00:0:d::46", "fc00:0:d::47");
    FutureTask<Change> reload = startReloadThatWaitsForC();

    site.testbed.fail("A:1");
    site.awaitPath(BACKUP);

    assertThat(site.read("A", SteerIpv4Table.ID)).isEqualTo(steering);
    int mark = site.mark();
    site.tcpProxy("C").release();
    reload.get();
    site.assertNoLossSince(mark, BACKUP);
    Site.await("an empty diff", () -> site.diff().exit() == 0);
  }

  /** Returns once the reload is in its first step. */
  private FutureTask<Change> startReloadThatWaitsForC() throws Exception {
    int sids = site.read("A", MySidTable.ID).size();
    site.edit("      A1: ", "      A3: {sid: \"fc00:0:a::3\", behavior: End}\n      A1: ");
    site.edit("      C1: ", "      C3: {sid: \"fc00:0:c::3\", behavior: End}\n      C1: ");
    site.tcpProxy("C").hold();
    FutureTask<Change> reload = startReload();
    Site.await("A's new SID", () -> site.read("A", MySidTable.ID).size() > sids);
    return reload;
  }

  private FutureTask<Change> startReload() {
    FutureTask<Change> reload = new FutureTask<>(() -> local.reload(false));
    new Thread(reload).start();
    return reload;
  }

  /** Breaks the controller's connection. The switch goes on forwarding. */
  private void disconnectFrom(String node) {
    site.block(node);
    Site.await(
        node + " to be lost", () -> local.status(node).state() == SwitchStatus.State.UNREACHABLE);
  }

  private void assertTheOldFileRuns(int mark) throws Exception {
    site.restoreFile();
    Site.await("the old entries alone", () -> site.diff("--healthy").exit() == 0);
    site.assertNoLossSince(mark, PRIMARY);
    assertThat(local.reload(true).updates()).isEqualTo(0);
  }

  private List<LinkStatus> links() {
    return local.controller.status(LinkStatus.class).all(LinkStatus.class);
  }

  private List<Instant> linksUpSince() {
    return links().stream().filter(LinkStatus::up).map(LinkStatus::since).toList();
  }

  private List<Object> discriminators() {
    return local.controller.status(SessionStatus.class).all(SessionStatus.class).stream()
        .<Object>map(SessionStatus::localDiscriminator)
        .toList();
  }
}
