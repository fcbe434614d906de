package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.cli.Site.BACKUP;
import static dev.segue.cli.Site.PRIMARY;

import dev.segue.mapping.bindings.Counters;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.simulator.switches.SwitchKind;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** bmv2 neither forwards nor arbitrates while a write to its primary's stream blocks. */
final class PausedControllerTest {
  /** About 10 MB, which is more than gRPC's flow control ever grants. */
  private static final int FLOOD = 7500;

  /** bmv2's queues hold 64 packets. */
  private static final int BURST = 30;

  @ParameterizedTest
  @EnumSource(SwitchKind.class)
  void puntsForAPausedControllerStopNeitherForwardingNorArbitration(
      SwitchKind kind, @TempDir Path folder) throws Exception {
    try (Site site = new Site(kind, folder)) {
      site.addToNode(
          "A", "rate-limits: {punts: {time-exceeded: {per-second: 1000000, burst: 1000000}}}");
      // A TCP proxy would add its own buffers.
      site.edit("127.0.0.1:" + site.tcpProxy("A").port(), site.testbed.switchOf("A").target());
      ControllerProcess controller = new ControllerProcess(site);
      controller.await("switch .: programmed", 5);
      site.startTraffic(PRIMARY);
      Site.await("the best paths", () -> site.diff("--healthy").exit() == 0);
      P4RuntimeClient reader = site.own(site.client("A").connect());
      String alarm = "(bfd|link) .*: down|: degraded";
      int alarms = controller.lines(alarm).size();

      pauseUnderAFlood(site, controller, reader);
      controller.signal("CONT");
      int mark = site.mark();
      site.pass(2500);
      site.assertNoLossSince(mark, PRIMARY);
      assertThat(controller.lines(alarm)).hasSize(alarms);

      controller.signal("STOP");
      flood(site, reader, FLOOD / 10);
      try (P4RuntimeClient other = Site.connect(site.client("A"), BigInteger.ONE.shiftLeft(100))) {
        Site.await("the second controller's election", () -> other.state().isPrimary());
        controller.signal("CONT");
        controller.await("switch A: standby", 1);
      }
      controller.await("switch A: programmed", 2);
      assertThat(controller.lines(alarm)).hasSize(alarms);
      site.testbed.fail("C:2");
      site.awaitPath(BACKUP);

      assertThat(controller.terminate()).isEqualTo(0);
      long dropped = drops(reader, DropReason.PUNT_BUDGET);
      flood(site, reader, FLOOD / 10);
      assertThat(drops(reader, DropReason.PUNT_BUDGET)).isEqualTo(dropped);
    }
  }

  private static void pauseUnderAFlood(
      Site site, ControllerProcess controller, P4RuntimeClient reader) throws Exception {
    controller.signal("STOP");
    flood(site, reader, FLOOD);

    site.assertNoLossSince(site.mark(), PRIMARY);
    try (P4RuntimeClient backup = Site.connect(site.client("A"), BigInteger.ONE)) {
      Site.await("an answer to an arbitration", () -> backup.stats().connections() > 0);
    }
    assertThat(drops(reader, DropReason.PUNT_BUDGET)).isGreaterThan(FLOOD - 200);
  }

  private static void flood(Site site, P4RuntimeClient reader, int packets) {
    byte[] frame = PuntedFrames.expiring(site, 1300);
    long before = drops(reader, DropReason.HOP_LIMIT);
    for (int sent = 1; sent <= packets; sent++) {
      site.testbed.switchOf("A").inject(3, frame);
      if (sent % BURST == 0) {
        long expired = before + sent;
        Site.await("the flood", () -> drops(reader, DropReason.HOP_LIMIT) >= expired);
      }
    }
  }

  private static long drops(P4RuntimeClient reader, DropReason reason) {
    return reader
        .read(List.of(Counters.DROPS.entry(reason.value())))
        .join()
        .get(0)
        .getCounterEntry()
        .getData()
        .getPacketCount();
  }
}
