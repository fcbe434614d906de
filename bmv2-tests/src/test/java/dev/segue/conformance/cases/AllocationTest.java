package dev.segue.conformance.cases;

import static com.google.common.truth.Truth.assertThat;

import com.google.protobuf.ByteString;
import com.sun.management.ThreadMXBean;
import dev.segue.conformance.recording.Script;
import dev.segue.conformance.recording.Step;
import dev.segue.conformance.rig.Output;
import dev.segue.conformance.rig.Stimulus;
import dev.segue.conformance.rig.internal.StimulusCases;
import dev.segue.mapping.bindings.PacketOutHeader;
import dev.segue.packets.wire.Bytes;
import dev.segue.refswitch.pipeline.OfflineSwitch;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.Update;

class AllocationTest {
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final int REPEATS = 20;

  /** A punt has to build a message for the controller; nothing else may allocate. */
  @Test
  void forwardingAndDroppingAllocateNothing() {
    OfflineSwitch device =
        new OfflineSwitch((port, frame, offset, length) -> {}, packet -> {}, null);
    List<String> allocating = new ArrayList<>();
    int measured = 0;
    for (Script script : PacketCases.all()) {
      for (Step step : script.steps()) {
        if (step instanceof Step.Write write) {
          write.updates().forEach(update -> apply(device, update));
        } else if (step instanceof Step.Exchange exchange
            && exchange.batch().get(0) instanceof Stimulus.OnPort in
            && exchange.reaction().outputs().stream().noneMatch(Output.Punt.class::isInstance)) {
          measured++;
          if (bytesAllocated(device, in) != 0) {
            allocating.add(script.name());
          }
        } else if (step instanceof Step.Exchange exchange) {
          exchange.batch().forEach(stimulus -> play(device, stimulus));
        }
      }
    }
    assertThat(measured).isGreaterThan(300);
    assertThat(allocating).isEmpty();
  }

  @Test
  void theMeasurementDetectsWhatTracingAllocates() {
    OfflineSwitch traced =
        new OfflineSwitch((port, frame, offset, length) -> {}, packet -> {}, trace -> {});
    assertThat(bytesAllocated(traced, new Stimulus.OnPort(1, Bytes.zeros(60)))).isGreaterThan(0);
  }

  /** The least of several tries, since the JVM allocates when it first links or compiles code. */
  private static long bytesAllocated(OfflineSwitch device, Stimulus.OnPort in) {
    byte[] frame = in.frame().toArray();
    long least = Long.MAX_VALUE;
    for (int i = 0; i < REPEATS; i++) {
      long before = THREADS.getCurrentThreadAllocatedBytes();
      device.receive(in.port(), frame);
      least = Math.min(least, THREADS.getCurrentThreadAllocatedBytes() - before);
    }
    return least;
  }

  /**
   * Packets that are not measured must still be sent, because they set and use up the punt window.
   */
  private static void play(OfflineSwitch device, Stimulus stimulus) {
    StimulusCases.match(
        stimulus,
        in -> device.receive(in.port(), in.frame().toArray()),
        out ->
            device.packetOut(
                new PacketOutHeader(out.mode(), out.port(), out.vrf())
                    .packet(ByteString.copyFrom(out.frame().toArray()))));
  }

  private static void apply(OfflineSwitch device, Update update) {
    if (update.getEntity().hasMeterEntry()) {
      device.limit(update.getEntity().getMeterEntry());
    } else if (update.getType() == Update.Type.DELETE) {
      device.remove(update.getEntity().getTableEntry());
    } else {
      device.put(update.getEntity().getTableEntry());
    }
  }
}
