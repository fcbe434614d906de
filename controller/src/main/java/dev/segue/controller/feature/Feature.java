package dev.segue.controller.feature;

import dev.segue.mapping.bindings.PuntReason;
import java.util.List;
import java.util.Set;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * One job that the controller does for one switch, such as BFD or the relay.
 *
 * <p>Every call comes on the controller's one thread, so a feature needs no lock and must never
 * block. The order is {@link #configure}, then {@link #connected}, {@link #programmed} and {@link
 * #disconnected} for each connection. Timers stop when the feature is discarded, which happens when
 * its node is removed or another controller has had the switch.
 */
public interface Feature {
  /** The punts to pass to {@link #packetIn}. Several features may ask for the same reason. */
  default Set<PuntReason> punts() {
    return Set.of();
  }

  /**
   * Applies {@link SwitchContext#network}: once at the start, and after each reload. Changes to the
   * live state made here are written together with the reload, make before break.
   */
  default void configure() {}

  /**
   * The switch has been read and nothing has been written yet. At a feature's first call the live
   * state has just adopted what the switch was doing; later, the switch is made to follow the
   * state.
   *
   * @param found every entry on the switch, the relay's included; none after it has restarted
   */
  default void connected(List<Entity> found) {}

  /** The switch has its entries: packets may be sent, and punts arrive. */
  default void programmed() {}

  /**
   * The switch is out of reach. Follows {@link #connected}, with or without {@link #programmed}.
   */
  default void disconnected() {}

  /** May throw {@code MalformedPacketException}, which is counted and drops the packet. */
  default void packetIn(Punt punt) {}

  default void idleTimeout(List<TableEntry> entries) {}

  /** {@link SwitchContext#reachability} has changed. */
  default void routesChanged() {}

  /** {@link SwitchContext#marks} has changed for some instance. */
  default void marksChanged() {}

  /**
   * A service instance's state, or the choice of a policy that has a binding SID, has changed on
   * some node.
   */
  default void dependenciesChanged() {}

  /** False while something that is monitored has yet to come Up. */
  default boolean isConverged() {
    return true;
  }

  default void report(Reports reports) {}
}
