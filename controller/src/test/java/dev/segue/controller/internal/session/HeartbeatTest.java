package dev.segue.controller.internal.session;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.controller.feature.FakeContext;
import dev.segue.controller.feature.Punt;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class HeartbeatTest {
  private final List<Heartbeat.State> changes = new ArrayList<>();
  private final FakeContext context;
  private final Heartbeat heartbeat;

  HeartbeatTest() throws InvalidFileException {
    String text = "{version: 1, nodes: {A: {address: '2001:db8::a'}}}";
    context = new FakeContext(NetworkFile.parse("a.yaml", text).network(), "A");
    heartbeat = new Heartbeat(context, changes::add);
    heartbeat.start();
  }

  private void punt(Bytes frame) {
    PacketInHeader header =
        new PacketInHeader(PuntReason.BFD.value(), 0, 0, 0, 14, 0, Ip6Address.UNSPECIFIED);
    heartbeat.punted(new Punt(PuntReason.BFD, header, frame));
  }

  @Test
  void aSoundSwitchGetsOnePacketASecond() {
    for (int i = 0; i < 10; i++) {
      punt(context.sent.remove().frame());
      context.advance(Duration.ofSeconds(1));
      assertThat(context.sent).hasSize(1);
    }
    assertThat(changes).containsExactly(Heartbeat.State.RETURNING);
  }

  @Test
  void threeSecondsWithoutAWitnessAreSilenceWhateverElseArrives() {
    context.advance(Duration.ofMillis(2900));
    punt(Bytes.zeros(86));
    assertThat(changes).isEmpty();

    context.advance(Duration.ofMillis(100));
    assertThat(changes).containsExactly(Heartbeat.State.SILENT);

    punt(context.sent.getLast().frame());
    assertThat(changes)
        .containsExactly(Heartbeat.State.SILENT, Heartbeat.State.RETURNING)
        .inOrder();
  }

  @Test
  void aPauseOfTheControllerIsNotHeldAgainstTheSwitch() {
    context.pause(Duration.ofMinutes(1));
    context.advance(Duration.ofSeconds(1));

    assertThat(changes).isEmpty();
  }
}
