package dev.segue.simulator.testbed;

import dev.segue.controller.feature.Event;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.refswitch.pipeline.Trace;
import java.time.Instant;

/** Something that happened in a testbed. Observations come in causal order. */
public sealed interface Observation {
  Instant time();

  /** A frame crossed a link. */
  record Crossed(Instant time, End from, End to, Bytes frame, Purpose purpose)
      implements Observation {}

  /** A frame was lost on a link that has failed. */
  record Lost(Instant time, End from, End to, Bytes frame, Purpose purpose)
      implements Observation {}

  /**
   * A switch or host discarded a {@link Purpose#DATA} packet.
   *
   * @param reason as in {@code no-route}
   * @param asksForError whether an ICMP error may follow
   */
  record Dropped(Instant time, String at, String reason, boolean asksForError)
      implements Observation {}

  /** A host accepted a frame as its own. */
  record Received(Instant time, String host, Bytes frame, Purpose purpose) implements Observation {}

  /** A host lowered its path MTU to a destination. */
  record LearnedMtu(Instant time, String host, IpAddress destination, int mtu)
      implements Observation {}

  /** The table lookups of a {@link Purpose#DATA} packet in a reference switch. */
  record Traced(Instant time, String node, Trace trace) implements Observation {}

  /** The controller of a {@link Simulation} reported a change of state. */
  record Changed(Event event) implements Observation {
    @Override
    public Instant time() {
      return event.time();
    }
  }
}
