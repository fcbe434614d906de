package dev.segue.controller.core;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.controller.feature.Punt;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class FeatureHostTest {
  private final Tally tally = new Tally();
  private Core core;
  private FeatureHost host;

  /** The loop does not run yet, so whatever is queued stays queued. */
  @BeforeEach
  void open() throws InvalidFileException {
    Network network =
        NetworkFile.parse("a.yaml", "{version: 1, nodes: {A: {address: '2001:db8::a'}}}").network();
    core =
        new Core(
            Planner.of(network),
            Map.of(),
            new Journal(List.of()),
            new Standalone(),
            Duration.ofHours(1),
            () -> true);
    host = new FeatureHost("A", core, tally);
    host.configure();
    host.programmed();
  }

  @Test
  @Timeout(120)
  void aFloodFillsOnlyItsOwnQueueAndProbesNeverQueue() {
    for (int i = 0; i < 5000; i++) {
      host.punted(runt(PuntReason.LINK_PROBE));
    }
    assertThat(host.hasHandledPunts()).isTrue();

    for (int i = 0; i < 5000; i++) {
      host.punted(runt(PuntReason.TIME_EXCEEDED));
    }
    host.punted(runt(PuntReason.NEIGHBOUR));
    assertThat(tally.puntsDropped).isEqualTo(5000 - 2048);

    core.loop.start();
    core.loop.until(host::hasHandledPunts, Duration.ofMillis(1)).join();
    core.close();
  }

  private static Punt runt(PuntReason reason) {
    PacketInHeader header =
        new PacketInHeader(reason.value(), 0, 1, 0, 0, 0, Ip6Address.parse("::"));
    return new Punt(reason, header, Bytes.zeros(3));
  }
}
