package dev.segue.controller.feature;

import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.Marks;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.routing.Reachability;
import dev.segue.p4rt.session.WriteResult;
import dev.segue.packets.wire.Bytes;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Update;

/** All that a {@link Feature} may do. Call it only on the controller's thread. */
public interface SwitchContext {
  Network network();

  Node node();

  /** Monotonic nanoseconds, as {@link System#nanoTime} gives them. */
  long now();

  /** The time of day, for people. */
  Instant time();

  /** A timer that is not yet set. */
  Timer timer(Runnable task);

  /** Returns false if the switch is out of reach or its queue is full. */
  boolean send(Injection mode, int port, int vrf, Bytes frame);

  /** False while simulated links are stalled, so that silence says nothing of a path. */
  default boolean linksKeepUp() {
    return true;
  }

  LiveState state();

  /**
   * Changes a policy's choice, an instance's state or a neighbour's address. {@link #state} shows
   * it at once, and all changes made in one call to a feature leave in one write to each switch.
   */
  void update(UnaryOperator<LiveState> change);

  Reachability reachability();

  Marks marks(Attachment of);

  /**
   * Writes to the relay's tables, which reconciliation leaves alone. Each stage follows the one
   * before. A write that fails as a whole ends the connection, so either {@code then} runs or
   * {@link Feature#disconnected} does.
   */
  void write(List<List<Update>> stages, Consumer<WriteResult> then);

  /** Reads from the switch. It ends as {@link #write} does. */
  void read(List<Entity> queries, Consumer<List<Entity>> then);

  /** Logs one change of state, and tells the listeners. */
  void emit(Event event);

  /** Emits an event of this node, now. */
  default void emit(Event.Kind kind, String subject, String state, String reason) {
    emit(new Event(time(), kind, node().name(), subject, state, reason, null));
  }
}
