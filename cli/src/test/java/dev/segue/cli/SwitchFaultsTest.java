package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.cli.Site.BACKUP;
import static dev.segue.cli.Site.PRIMARY;

import com.google.protobuf.ByteString;
import dev.segue.controller.core.SwitchStatus.State;
import dev.segue.controller.feature.Event;
import dev.segue.mapping.bindings.EgressPortTable;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.SteerIpv4Table;
import dev.segue.mapping.bindings.SteerIpv6Table;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.WriteResult;
import dev.segue.packets.address.IpPrefix;
import dev.segue.simulator.switches.SwitchKind;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import p4.v1.P4RuntimeOuterClass.Entity;

/** Faults between a running controller and its switches, with traffic flowing. */
@ParameterizedClass
@EnumSource(SwitchKind.class)
final class SwitchFaultsTest {
  private static final Duration NO_AUDIT = Duration.ofHours(1);

  @org.junit.jupiter.params.Parameter private SwitchKind kind;
  private static Site site;

  @BeforeParameterizedClassInvocation
  static void open(SwitchKind kind, @TempDir Path folder) throws Exception {
    site = new Site(kind, folder);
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
  void aSwitchThatRestartsEmptyIsReprogrammed() throws Exception {
    LocalController local = start(NO_AUDIT);

    site.testbed.switchOf("A").restart();

    local.awaitEvent("switch A: programmed (pushed the pipeline");
    site.awaitPath(PRIMARY);
    assertThat(
            local.log(Event.Kind.SWITCH).stream()
                .filter(line -> !line.startsWith("switch A"))
                .toList())
        .isEmpty();
    local.converge();
    site.assertNoDifference();
  }

  @Test
  void switchesThatHangOrAreUnreachableDelayNoOther() throws Exception {
    site.tcpProxy("B").hold();
    site.testbed.switchOf("C").stop();
    LocalController local = new LocalController(site, NO_AUDIT);
    site.startTraffic(BACKUP);
    local.awaitEvent("switch C: unreachable");
    assertThat(local.status("B").state()).isAnyOf(State.CONNECTING, State.UNREACHABLE);

    site.tcpProxy("B").release();
    site.testbed.switchOf("C").restart();
    local.converge();
    site.awaitPath(PRIMARY);

    // Now B's connection stalls while its new routes are being written.
    site.tcpProxy("B").hold();
    site.testbed.fail("C:2");
    site.awaitPath(BACKUP);
    local.awaitEvent("link C:2-D:1: down");
    site.tcpProxy("B").release();
    Site.await("B's routes", () -> site.diff().exit() == 0);
  }

  @Test
  void aStreamThatStallsOrBreaksRaisesNoAlarm() throws Exception {
    LocalController local = start(NO_AUDIT);
    int mark = site.mark();
    long written = local.updatesWritten();

    site.tcpProxy("A").hold();
    site.pass(1300);
    site.tcpProxy("A").cut();
    site.tcpProxy("A").release();

    local.awaitEvent("switch A: programmed (nothing to write)");
    site.assertNoLossSince(mark, PRIMARY);
    assertThat(local.alarms()).isEmpty();
    assertThat(local.updatesWritten()).isEqualTo(written);
  }

  @Test
  void aHalfOpenConnectionIsLoggedAndReplaced() throws Exception {
    LocalController local = start(NO_AUDIT);
    site.own(site.tcpProxy("A")::cut);
    int mark = site.mark();

    for (int resets = 0; resets < 2; resets++) {
      local.forget();
      site.tcpProxy("A").reset();

      local.awaitEvent("switch A: programmed (nothing to write)");
      assertThat(String.join("\n", local.log(Event.Kind.SWITCH)))
          .contains("still holds an earlier connection");
      assertThat(local.alarms()).isEmpty();
    }
    site.assertNoLossSince(mark, PRIMARY);
    site.testbed.fail("C:2");
    site.awaitPath(BACKUP);
  }

  @Test
  void aStandbyThatIsResetLeavesThePrimaryAloneAndStillTakesOver() throws Exception {
    LocalController local = start(NO_AUDIT);
    site.own(site.tcpProxy("A")::cut);
    // The lowest election id above the controller's. Any new id that it took would be higher.
    BigInteger id = local.status("A").electionId().add(BigInteger.ONE);

    try (P4RuntimeClient other = Site.connect(site.client("A"), id)) {
      other.primary().join();
      local.awaitEvent("switch A: standby");
      local.forget();
      site.tcpProxy("A").reset();

      local.awaitEvent("switch A: standby");
      assertThat(other.state().isPrimary()).isTrue();
      assertThat(local.status("A").electionId()).isLessThan(id);
    }

    local.awaitEvent("switch A: programmed");
  }

  @Test
  void aSwitchIsDegradedForAsLongAsItsPacketsDoNotComeBack() throws Exception {
    LocalController local = start(NO_AUDIT);
    MySidTable.Key key =
        new MySidTable.Key(0, IpPrefix.parse(site.network().node("E").address() + "/128"));
    Entity ownAddress =
        site.read("E", MySidTable.ID).stream()
            .filter(each -> MySidTable.key(each.getTableEntry()).equals(key))
            .findFirst()
            .orElseThrow();

    assertThat(local.tamper("E", Updates.delete(ownAddress)).ok()).isTrue();
    local.awaitEvent("switch E: degraded (packets sent to it no longer come back");
    assertThat(local.status("E").state()).isEqualTo(State.DEGRADED);

    assertThat(local.tamper("E", Updates.insert(ownAddress)).ok()).isTrue();
    local.awaitEvent("switch E: programmed (packets come back");
    assertThat(local.alarms()).isEmpty();
  }

  @Test
  void aWriteThatPartlyFailsIsReportedByEntryAndRetried() throws Exception {
    LocalController local = start(NO_AUDIT);
    int mark = site.mark();
    Entity backupPort =
        site.read("A", EgressPortTable.ID).stream()
            .filter(
                each ->
                    EgressPortTable.key(each.getTableEntry()).equals(new EgressPortTable.Key(2)))
            .findFirst()
            .orElseThrow();
    site.edit("[\"A:1\", \"B:1\"]", "[\"A:1\", \"B:1\"]\n    mtu: 9000");
    site.edit("[\"A:2\", \"E:1\"]", "[\"A:2\", \"E:1\"]\n    mtu: 9000");

    assertThat(local.tamper("A", Updates.delete(backupPort)).ok()).isTrue();
    local.reload(false);

    local.awaitEvent("switch A: programmed (the retry went through)");
    assertThat(local.log(Event.Kind.ENTRY)).hasSize(1);
    assertThat(local.log(Event.Kind.ENTRY).get(0))
        .containsMatch("MODIFY egress_port.*port=2.* at A: refused \\(NOT_FOUND");
    assertThat(local.log(Event.Kind.SWITCH).get(0)).startsWith("switch A: degraded");
    site.assertNoLossSince(mark, PRIMARY);
    Site.await("an empty diff", () -> site.diff().exit() == 0);
  }

  @Test
  void entriesChangedByAnotherClientAreFoundAndRepaired() throws Exception {
    LocalController local = start(Duration.ofMillis(100));
    int mark = site.mark();
    Entity missing = site.read("A", SteerIpv6Table.ID).get(0);
    Entity extra = site.read("D", SteerIpv6Table.ID).get(0);
    Entity.Builder changed = site.read("A", SteerIpv4Table.ID).get(0).toBuilder();
    changed.getTableEntryBuilder().setMetadata(ByteString.copyFromUtf8("not ours"));

    WriteResult result =
        local.tamper(
            "A", Updates.delete(missing), Updates.insert(extra), Updates.modify(changed.build()));

    assertThat(result.failures()).isEmpty();
    Site.await("three repairs", () -> local.log(Event.Kind.ENTRY).size() == 3);
    assertThat(
            local.log(Event.Kind.ENTRY).stream()
                .map(line -> line.replaceAll(" .* at A", ""))
                .toList())
        .containsExactly(
            "entry: repaired (it was missing)",
            "entry: repaired (it was extra)",
            "entry: repaired (it had been changed)");
    site.assertNoLossSince(mark, PRIMARY);
    local.converge();
    site.assertNoDifference();
  }

  @Test
  void aSwitchIsTakenBackWhenAClientWithAHigherElectionIdLeaves() throws Exception {
    LocalController local = start(NO_AUDIT);
    int mark = site.mark();

    try (P4RuntimeClient other = Site.connect(site.client("A"), BigInteger.ONE.shiftLeft(100))) {
      other.primary().join();
      local.awaitEvent("switch A: standby");
      other.write(List.of(Updates.delete(site.read("A", SteerIpv6Table.ID).get(0)))).join();
    }

    local.awaitEvent("switch A: programmed (wrote 1 update)");
    assertThat(local.log(Event.Kind.LINK)).isEmpty();
    site.assertNoLossSince(mark, PRIMARY);
    site.assertNoDifference();
  }

  @Test
  void aFloodOfPuntsTakesNoSessionDown() throws Exception {
    site.addToNode(
        "A", "rate-limits: {punts: {time-exceeded: {per-second: 1000000, burst: 1000000}}}");
    LocalController local = start(NO_AUDIT);
    int mark = site.mark();
    byte[] frame = PuntedFrames.expiring(site, 32);
    // bmv2's one queue to its controller holds 64 packets, so there the flood is paced.
    int burst = kind == SwitchKind.BMV2 ? 30 : 10_000;
    int arrivals = kind == SwitchKind.BMV2 ? burst : burst / 10;
    long end = System.nanoTime() + Duration.ofMillis(1500).toNanos();

    for (int round = 0; round < 3 || (round < 500 && System.nanoTime() - end < 0); round++) {
      long before = local.status("A").counts().punts();
      for (int i = 0; i < burst; i++) {
        site.testbed.switchOf("A").inject(3, frame);
      }
      Site.await("punts", () -> local.status("A").counts().punts() >= before + arrivals);
    }

    site.assertNoLossSince(mark, PRIMARY);
    assertThat(local.alarms()).isEmpty();
  }

  @Test
  void linkProbesMoveRoutedTrafficAndMoveItBack() throws Exception {
    site.edit("      - {prefix: 10.0.2.0/24, service-sid: D-DT}\n", "");
    LocalController local = new LocalController(site, NO_AUDIT).converge();
    site.startTraffic(BACKUP);

    site.testbed.fail("E:2");
    site.awaitPath(PRIMARY);
    site.testbed.restore("E:2");
    site.awaitPath(BACKUP);

    local.controller.barrier().join();
    List<String> log = local.log(Event.Kind.LINK);
    assertThat(log).hasSize(2);
    assertThat(log.get(0)).startsWith("link D:2-E:2: down (no probe returns to ");
    assertThat(log.get(1)).isEqualTo("link D:2-E:2: up (probes return)");
  }

  private LocalController start(Duration auditInterval) throws InvalidFileException {
    LocalController local = new LocalController(site, auditInterval).converge();
    site.startTraffic(PRIMARY);
    Site.await("the best paths", () -> site.diff("--healthy").exit() == 0);
    return local.converge();
  }
}
