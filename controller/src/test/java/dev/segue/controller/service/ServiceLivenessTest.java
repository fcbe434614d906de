package dev.segue.controller.service;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.service.OneForwarder.IPV4;
import static dev.segue.controller.service.OneForwarder.ONE_PORT;
import static dev.segue.mapping.live.InstanceState.DOWN;
import static dev.segue.mapping.live.InstanceState.OVERLOADED;
import static dev.segue.mapping.live.InstanceState.RESTORING;
import static dev.segue.mapping.live.InstanceState.UP;

import com.google.common.collect.Iterables;
import dev.segue.controller.probing.ProbingRig;
import dev.segue.controller.probing.Tshark;
import dev.segue.mapping.bindings.ServiceStateTable;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.Marks;
import dev.segue.mapping.model.Port;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ServiceLivenessTest {
  private static final Port PORT = new Port("F", 4);

  record Form(String proxy, String probe, String port) {
    ProbingRig start() {
      return OneForwarder.start(proxy, "probe: " + probe + ", ports: [" + port + "]");
    }
  }

  static List<Form> forms() {
    List<Form> forms = new ArrayList<>();
    for (String proxy : List.of(IPV4, "behavior: End.AM", "behavior: End.AD, inner: ethernet")) {
      for (String probe : List.of("bfd-echo", "ping")) {
        forms.add(new Form(proxy, probe, "\"F:4\""));
        forms.add(new Form(proxy, probe, "{out: \"F:4\", in: \"F:5\", vlan: 7}"));
      }
    }
    return forms;
  }

  private static ProbingRig up() {
    return OneForwarder.start(IPV4, ONE_PORT).run(200).forget();
  }

  private static InstanceStatus status(ProbingRig rig) {
    return rig.row("F", InstanceStatus.class);
  }

  private static InstanceState after(ProbingRig rig, long millis) {
    return status(rig.run(millis)).state();
  }

  private static void health(ProbingRig rig, Marks.Health health) {
    rig.mark("SF", "SF", new Marks(false, health));
  }

  @ParameterizedTest
  @MethodSource("forms")
  void aSilentFaultIsOneWriteAtTheDetectionTime(Form form) {
    ProbingRig rig = form.start().run(2000);
    assertThat(rig.isConverged()).isTrue();
    assertThat(rig.events).isEmpty();

    rig.fail("F:4");
    assertThat(after(rig, 195)).isEqualTo(UP);
    assertThat(after(rig, 110)).isEqualTo(DOWN);
    assertThat(Iterables.getOnlyElement(rig.written).getTableEntry().getTableId())
        .isEqualTo(ServiceStateTable.ID);
    assertThat(Iterables.getOnlyElement(rig.events).describe())
        .isEqualTo(
            "service SF at F: down after 300ms (no %s for 300ms)"
                .formatted(form.probe().equals("ping") ? "ping reply" : "BFD echo"));
  }

  @Test
  void tsharkDecodesEveryForm(@TempDir Path folder) throws Exception {
    List<Bytes> frames = forms().stream().map(f -> f.start().run(110).hops.get(0).frame()).toList();

    for (Tshark.Verdict verdict : Tshark.decode(folder, frames)) {
      assertThat(verdict.protocols()).containsMatch(":(udp:bfd_echo|icmp|icmpv6)(:data)?$");
      assertThat(verdict.checksum()).isEqualTo(Tshark.GOOD);
      assertThat(verdict.complaints())
          .isAnyOf("", "No response seen to ICMP request", "No response seen to ICMPv6 request");
    }
  }

  @Test
  void anEchoThatComesBackOnTheWrongPortProvesNothing() {
    ProbingRig rig =
        new ProbingRig(OneForwarder.network(IPV4, "ports: [{out: \"F:4\", in: \"F:5\"}]"));
    rig.attach(PORT, frame -> rig.inject(PORT, frame));

    assertThat(after(rig, 1200)).isEqualTo(DOWN);
  }

  @Test
  void probesGoToTheLearnedAddress() {
    ProbingRig rig = up();
    MacAddress learned = MacAddress.parse("02:00:00:00:be:ef");
    rig.learn(state -> state.withNeighbour(PORT, 0, learned));

    assertThat(Ethernet.parse(Iterables.getLast(rig.run(200).hops).frame()).destination())
        .isEqualTo(learned);
  }

  @Test
  void aServiceThatIsSlowToStartDoesNotWaitToRestore() {
    ProbingRig rig = OneForwarder.start(IPV4, ONE_PORT);
    rig.fail("F:4");
    assertThat(after(rig, 2000)).isEqualTo(DOWN);

    rig.restore("F:4");
    assertThat(after(rig, 105)).isEqualTo(UP);
  }

  @Test
  void aServiceThatFlapsWithinItsWaitGetsNoTraffic() {
    ProbingRig rig = up();
    for (int flap = 0; flap < 10; flap++) {
      rig.fail("F:4");
      assertThat(after(rig, 400)).isEqualTo(DOWN);
      rig.restore("F:4");
      assertThat(after(rig, 600)).isEqualTo(RESTORING);
    }

    assertThat(rig.events.stream().map(event -> event.state())).doesNotContain("up");
    assertThat(after(rig, 505)).isEqualTo(UP);
  }

  @Test
  void eachRelapseDoublesTheWaitAndAStablePeriodResetsIt() {
    ProbingRig rig = up();
    for (int seconds : new int[] {1, 2, 4, 8, 16, 16}) {
      rig.fail("F:4");
      rig.run(400).restore("F:4");
      assertThat(after(rig, seconds * 1000L - 5)).isEqualTo(RESTORING);
      assertThat(status(rig).reason()).endsWith("waits " + seconds + "s to restore");
      assertThat(after(rig, 110)).isEqualTo(UP);
    }

    rig.run(16_000).fail("F:4");
    rig.run(400).restore("F:4");
    assertThat(after(rig, 1105)).isEqualTo(UP);
  }

  @Test
  void aHealthCheckMarksItDownAtOnceAndUpAfterTheWait() {
    ProbingRig rig = OneForwarder.start(IPV4, ONE_PORT + ", probe: none");
    health(rig, Marks.Health.DOWN);
    assertThat(status(rig).reason()).isEqualTo("a health check marked it down");

    health(rig, Marks.Health.UP);
    assertThat(after(rig, 999)).isEqualTo(RESTORING);
    assertThat(after(rig, 1)).isEqualTo(UP);
    assertThat(rig.hops).isEmpty();
  }

  @Test
  void aHealthCheckCannotOverruleTheProbes() {
    ProbingRig rig = up();
    rig.fail("F:4");
    rig.run(400);
    health(rig, Marks.Health.UP);

    assertThat(after(rig, 2000)).isEqualTo(DOWN);
  }

  @Test
  void anOperatorDrainsAndUndrainsAtOnce() {
    ProbingRig rig = up();
    rig.mark("SF", "SF", new Marks(true, Marks.Health.UP));
    assertThat(after(rig, 1000)).isEqualTo(DOWN);
    assertThat(status(rig).reason()).isEqualTo("drained by an operator");

    rig.mark("SF", "SF", Marks.NONE);
    assertThat(status(rig).state()).isEqualTo(UP);
    assertThat(status(rig).failures()).isEqualTo(0);
  }

  @Test
  void anOverloadedInstanceLeavesTheOthersAloneAndReturnsAfterTheWait() {
    String instances = "instances: {a: {ports: [\"F:4\"]}, b: {ports: [\"F:5\"]}}";
    ProbingRig rig = OneForwarder.start(IPV4, instances + ", wait-to-restore: 1s").run(200);
    rig.mark("SF", "b", new Marks(false, Marks.Health.OVERLOADED));
    rig.mark("SF", "b", Marks.NONE);

    assertThat(rig.run(999).rows("F", InstanceStatus.class).stream().map(InstanceStatus::state))
        .containsExactly(UP, OVERLOADED)
        .inOrder();
    assertThat(rig.run(1).rows("F", InstanceStatus.class).get(1).state()).isEqualTo(UP);
    // The mark, its withdrawal, and the end of the wait.
    assertThat(rig.written).hasSize(3);
  }

  @Test
  void aRestartedControllerKeepsAFailedServiceOutUntilItHasRestored() {
    ProbingRig rig = up();
    rig.fail("F:4");
    rig.run(400).forget().restartController();
    assertThat(rig.run(2000).written).isEmpty();

    rig.restore("F:4");
    assertThat(after(rig, 990)).isEqualTo(RESTORING);
    assertThat(after(rig, 120)).isEqualTo(UP);
  }

  @Test
  void aReloadKeepsTheProbeAndItsVerdict() {
    ProbingRig rig = up();
    rig.fail("F:4");
    long sent = status(rig.run(400).forget()).sent();
    rig.reload(OneForwarder.network(IPV4, ONE_PORT + ", liveness: {interval: 20ms}"));

    assertThat(after(rig, 200)).isEqualTo(DOWN);
    assertThat(status(rig).sent()).isAtLeast(sent + 10);
    assertThat(rig.events).isEmpty();
  }
}
