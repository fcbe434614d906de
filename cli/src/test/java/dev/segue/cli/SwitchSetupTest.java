package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.controller.core.Controller;
import dev.segue.controller.core.SwitchStatus;
import dev.segue.controller.feature.Event;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.simulator.switches.Bmv2Switch;
import dev.segue.simulator.switches.SimulatedSwitch;
import dev.segue.simulator.switches.SwitchKind;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Switches that were started wrongly, on a network that probes nothing. */
final class SwitchSetupTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 255})
  void bmv2WithoutTheProgramsCpuPortIsDegradedAndNeverProgrammed(int cpuPort) throws Exception {
    Site.assumeBmv2();
    try (Bmv2Switch device = Bmv2Switch.builder().cpuPort(cpuPort).start();
        Controller controller = control(device.address(), 1)) {
      assertThat(await(controller, SwitchStatus.State.DEGRADED)).contains("--cpu-port 510");
      assertThat(states(controller)).doesNotContain("programmed");
      assertThat(controller.awaitConverged(Duration.ofMillis(100))).isFalse();
    }
  }

  @Test
  void streamErrorsAreLoggedOnceAndGivenAsTheCause() throws Exception {
    try (PacketRefusingSwitch device = new PacketRefusingSwitch();
        Controller controller = control(device.address(), 1)) {
      assertThat(await(controller, SwitchStatus.State.DEGRADED))
          .contains("it refused a packet-out: no CPU port (UNKNOWN)");
      assertThat(states(controller)).containsExactly("stream error", "degraded").inOrder();
    }
  }

  @ParameterizedTest
  @EnumSource(SwitchKind.class)
  void aWrongDeviceIdIsExplained(SwitchKind kind) throws Exception {
    if (kind == SwitchKind.BMV2) {
      Site.assumeBmv2();
    }
    try (SimulatedSwitch device = kind.start((port, frame, offset, length) -> {}, null);
        Controller controller = control(device.address(), 7)) {
      assertThat(await(controller, SwitchStatus.State.FAILED))
          .contains("Segue asked for device 7: make the node's device-id");
    }
  }

  private static Controller control(InetSocketAddress address, long deviceId)
      throws InvalidFileException {
    String text =
        """
        version: 1
        nodes:
          A: {address: "2001:db8::a", p4runtime: {address: "127.0.0.1:%d", device-id: %d}}
        """
            .formatted(address.getPort(), deviceId);
    return Controller.builder(NetworkFile.parse("a.yaml", text).network()).log(false).start();
  }

  /** Returns the reason. */
  private static String await(Controller controller, SwitchStatus.State state) {
    SwitchStatus[] seen = new SwitchStatus[1];
    Site.await(
        state.name(),
        () -> {
          seen[0] = controller.status(SwitchStatus.class).all(SwitchStatus.class).get(0);
          return seen[0].state() == state;
        });
    controller.barrier().join();
    return seen[0].reason();
  }

  private static List<String> states(Controller controller) {
    return controller.events().stream()
        .filter(event -> event.kind() == Event.Kind.SWITCH)
        .map(Event::state)
        .toList();
  }
}
