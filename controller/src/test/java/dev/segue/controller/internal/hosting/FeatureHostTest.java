package dev.segue.controller.internal.hosting;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.internal.connection.SwitchCounters;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.controller.internal.desired.PendingUpdate;
import dev.segue.controller.internal.desired.TwoNodes;
import dev.segue.controller.internal.events.RecordedEvents;
import dev.segue.controller.internal.loop.FakeClockLoop;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.Marks;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class FeatureHostTest implements DesiredState.Listener {
  private final FakeClockLoop clock = new FakeClockLoop();
  private final SwitchCounters counters = new SwitchCounters();
  private final List<PuntReason> delivered = new ArrayList<>();

  @Test
  void aFloodFillsOnlyItsOwnQueueAndProbesNeverQueue() {
    FeatureHost host = programmedHost(punt -> delivered.add(punt.reason()));
    for (int i = 0; i < 5000; i++) {
      host.punted(runt(PuntReason.LINK_PROBE));
    }
    assertThat(delivered).hasSize(5000);
    delivered.clear();

    for (int i = 0; i < 5000; i++) {
      host.punted(runt(PuntReason.TIME_EXCEEDED));
    }
    host.punted(runt(PuntReason.NEIGHBOUR));
    assertThat(host.hasHandledPunts()).isFalse();
    clock.runDue();

    assertThat(counters.puntsDropped).isEqualTo(5000 - 2048);
    assertThat(delivered.indexOf(PuntReason.NEIGHBOUR)).isEqualTo(1);
    assertThat(host.hasHandledPunts()).isTrue();
  }

  @Test
  void aPacketThatOneFeatureCannotParseIsCountedAndReachesTheNext() {
    FeatureHost host =
        programmedHost(punt -> Ethernet.parse(punt.frame()), punt -> delivered.add(punt.reason()));

    host.punted(runt(PuntReason.BFD));

    assertThat(counters.puntsMalformed).isEqualTo(1);
    assertThat(delivered).containsExactly(PuntReason.BFD);
  }

  @Test
  void theTimersOfAClosedHostDoNotRun() {
    FeatureHost host = programmedHost();
    List<String> ran = new ArrayList<>();
    host.timer(() -> ran.add("before")).at(host.now() + 1);
    host.timer(() -> ran.add("after")).at(host.now() + 2);
    clock.advance(Duration.ofNanos(1));

    host.close();
    clock.advance(Duration.ofNanos(1));

    assertThat(ran).containsExactly("before");
  }

  @Override
  public void updatesDue(String node, List<PendingUpdate> updates) {}

  @Override
  public void liveStateChanged(LiveState before, LiveState after) {}

  private FeatureHost programmedHost(PuntHandler... features) {
    DesiredState desired = new DesiredState(TwoNodes.PLANNER, clock.loop, Runnable::run, this);
    FeatureHost host =
        new FeatureHost.Factory(
                clock.loop,
                desired,
                new RecordedEvents(),
                attachment -> Marks.NONE,
                () -> true,
                context -> List.of(features))
            .create("A", counters);
    host.configure();
    host.programmed();
    return host;
  }

  private static Punt runt(PuntReason reason) {
    PacketInHeader header =
        new PacketInHeader(reason.value(), 0, 1, 0, 0, 0, Ip6Address.parse("::"));
    return new Punt(reason, header, Bytes.zeros(3));
  }

  /** A feature that takes every punt. */
  private interface PuntHandler extends Feature {
    @Override
    default Set<PuntReason> punts() {
      return EnumSet.allOf(PuntReason.class);
    }

    @Override
    void packetIn(Punt punt);
  }
}
