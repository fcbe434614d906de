package dev.segue.simulator.switches;

import dev.segue.refswitch.device.FrameSink;
import dev.segue.refswitch.pipeline.Trace;
import dev.segue.refswitch.server.ReferenceSwitch;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The switches that a simulation can run on. */
public enum SwitchKind {
  REFERENCE,
  BMV2;

  /**
   * Starts a switch of this kind, with device id 1.
   *
   * @param traces receives the trace of each frame; bmv2 produces no traces
   * @throws SwitchLaunchException if it does not come up
   */
  public SimulatedSwitch start(FrameSink output, @Nullable Consumer<Trace> traces) {
    if (this == BMV2) {
      return Bmv2Switch.builder().output(output).start();
    }
    ReferenceSwitch.Builder builder =
        ReferenceSwitch.builder().deviceId(InProcessSwitch.DEVICE_ID).output(output);
    try {
      return new InProcessSwitch((traces == null ? builder : builder.traces(traces)).start());
    } catch (IOException e) {
      throw new SwitchLaunchException("cannot start a reference switch", e);
    }
  }
}
