package dev.segue.controller.internal.session;

import dev.segue.controller.internal.connection.SwitchSpec;
import dev.segue.mapping.model.Target;
import dev.segue.p4rt.session.SwitchException;
import io.grpc.Status;
import java.util.Collection;
import p4.v1.P4RuntimeOuterClass.StreamError;

/** The likely cause of a switch's failure, for the log. A switch's own error seldom gives it. */
final class FailureHints {
  private FailureHints() {}

  /** What to add to the switch's own message, if anything. */
  static String ofRefusedStream(Status.Code refusal, SwitchSpec spec) {
    if (ElectionIdTracker.meansIdInUse(refusal)) {
      return "; it probably still holds an earlier connection, so Segue tries another election id";
    }
    return refusal == Status.Code.NOT_FOUND ? wrongDevice(spec) : "";
  }

  /** As {@link #ofRefusedStream}. PI takes a stream for any device, and fails only at the push. */
  static String ofFailedCall(Throwable failure, SwitchSpec spec) {
    return failure instanceof SwitchException
            && String.valueOf(failure.getMessage()).contains("assign device")
        ? wrongDevice(spec)
        : "";
  }

  static String ofSilence(boolean everReturned, Collection<String> streamErrors, SwitchSpec spec) {
    String said = streamErrors.stream().findFirst().map(error -> "; " + error).orElse("");
    if (everReturned) {
      return "packets sent to it no longer come back, so no probe can tell of a fault:"
          + " the switch or its stream may be stalled"
          + said;
    }
    Target target = spec.target();
    return "packets sent to it do not come back, so nothing is probed: "
        + (target.pipeline() == Target.Pipeline.BMV2
            ? "start simple_switch_grpc with -- --cpu-port " + target.cpuPort()
            : "check that the chip's CPU port is " + target.cpuPort() + ", the target's cpu-port")
        + said;
  }

  static String describe(StreamError error) {
    return "it refused "
        + (error.hasPacketOut() ? "a packet-out" : "a message")
        + (error.getMessage().isEmpty() ? "" : ": " + error.getMessage())
        + " ("
        + Status.fromCodeValue(error.getCanonicalCode()).getCode()
        + ")";
  }

  private static String wrongDevice(SwitchSpec spec) {
    return "; Segue asked for device "
        + Long.toUnsignedString(spec.endpoint().deviceId())
        + ": make the node's device-id and the switch's --device-id agree (bmv2's default is 0)";
  }
}
