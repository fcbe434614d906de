package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.cli.Site.BACKUP;
import static dev.segue.cli.Site.PRIMARY;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.segue.controller.core.Change;
import dev.segue.controller.feature.Event;
import dev.segue.controller.policy.SessionStatus;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.simulator.switches.SimulatedSwitch;
import dev.segue.simulator.switches.SwitchKind;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

final class ReloadTest {
  private Site site;
  private LocalController local;

  @BeforeEach
  void open(@TempDir Path folder) throws Exception {
    site = new Site(SwitchKind.REFERENCE, folder);
    local = new LocalController(site, Duration.ofMillis(100)).converge();
    site.startTraffic(PRIMARY);
  }

  @AfterEach
  void close() throws Exception {
    site.close();
  }

  @Test
  void aMovedSidIsMadeBeforeItIsUsedAndBrokenAfterAndNoSessionNotices() throws Exception {
    int mark = site.mark();
    long written = local.updatesWritten();
    List<Object> sessions = discriminators();
    site.edit("fc00:0:d::46", "fc00:0:d::47");

    // The tail is slow to get its new SID, and the headend must wait for it.
    site.gate("D").hold();
    FutureTask<Change> reload = new FutureTask<>(() -> local.reload(false));
    new Thread(reload).start();
    site.pass(200);
    site.gate("D").release();
    Change change = reload.get();

    site.assertNoLossSince(mark, PRIMARY);
    assertThat(change.lines().get("D").stream().map(line -> line.substring(0, 13)).toList())
        .containsExactly("INSERT my_sid", "DELETE my_sid")
        .inOrder();
    assertThat(change.lines().keySet()).containsExactly("A", "D");
    assertThat(local.updatesWritten() - written).isEqualTo(change.updates());
    assertThat(local.log(Event.Kind.values()))
        .containsExactly("controller network: reloaded (4 updates on 2 switches)");
    assertThat(discriminators()).isEqualTo(sessions);
    site.assertNoDifference();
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
    SimulatedSwitch added =
        site.own(SwitchKind.REFERENCE.start((port, bytes, from, length) -> {}, null));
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

  private List<Object> discriminators() {
    return local.controller.status(SessionStatus.class).all(SessionStatus.class).stream()
        .<Object>map(SessionStatus::localDiscriminator)
        .toList();
  }
}
