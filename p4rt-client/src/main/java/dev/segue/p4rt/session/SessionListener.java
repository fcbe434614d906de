package dev.segue.p4rt.session;

import java.util.List;
import p4.v1.P4RuntimeOuterClass.PacketIn;
import p4.v1.P4RuntimeOuterClass.StreamError;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * Receives what a switch sends. A client calls its listener for one event at a time, never on a
 * network thread: a slow listener loses packets from a bounded queue, and does not stall the
 * switch.
 */
public interface SessionListener {
  /** After each change to {@code PRIMARY} the switch may have restarted: check its pipeline. */
  default void stateChanged(SessionState state) {}

  default void packetIn(PacketIn packet) {}

  /** These entries have gone unused for their idle time-out. The switch has not deleted them. */
  default void idleTimeout(List<TableEntry> entries) {}

  /** The switch refused something sent on the stream, such as a packet-out. */
  default void streamError(StreamError error) {}
}
