package dev.segue.controller.internal.session;

import dev.segue.controller.core.SwitchStatus.State;
import dev.segue.controller.internal.connection.SwitchSpec;
import java.util.LinkedHashSet;
import java.util.Set;

/** What one connection has shown of a switch: whether it takes entries, and returns packets. */
final class SwitchHealth {
  private static final int STREAM_ERRORS_KEPT = 10;

  private final SwitchSpec spec;
  private final Set<String> streamErrors = new LinkedHashSet<>();
  private State entries = State.PROGRAMMING;
  private String entriesReason = "";
  private Heartbeat.State packets = Heartbeat.State.UNKNOWN;
  private boolean everReturned;

  SwitchHealth(SwitchSpec spec) {
    this.spec = spec;
  }

  /** Takes the state that the reconciler reports. */
  void entries(State state, String reason) {
    entries = state;
    entriesReason = reason;
  }

  void packets(Heartbeat.State state) {
    if (isSilent() && !isRefusing()) {
      entriesReason = "packets come back";
    }
    packets = state;
    everReturned |= returnsPackets();
  }

  /** Says whether to log this error. A switch that refuses one packet refuses many. */
  boolean streamError(String text) {
    return streamErrors.size() < STREAM_ERRORS_KEPT && streamErrors.add(text);
  }

  boolean isRefusing() {
    return entries == State.DEGRADED;
  }

  boolean returnsPackets() {
    return packets == Heartbeat.State.RETURNING;
  }

  boolean isSilent() {
    return packets == Heartbeat.State.SILENT;
  }

  State state() {
    if (isSilent() || isRefusing()) {
      return State.DEGRADED;
    }
    return returnsPackets() ? entries : State.PROGRAMMING;
  }

  String reason() {
    if (isSilent()) {
      String cause = FailureHints.ofSilence(everReturned, streamErrors, spec);
      return isRefusing() ? entriesReason + "; " + cause : cause;
    }
    return state() == State.PROGRAMMING ? "waiting for a packet to come back" : entriesReason;
  }
}
