package dev.segue.verifier.internal.fabric;

import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.model.Attachment;
import dev.segue.packets.wire.Bytes;
import dev.segue.simulator.testbed.internal.HostStack;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.PacketIn;

/** Is told how each branch of a walk ends. {@code passed} is what the packet has met by then. */
public interface WalkObserver {
  /** The trail's last cable, which may be down, has been given the frame. */
  default void crossing(Trail trail) {}

  /** A host has had the frame, and has not sent it on. */
  default void arrived(
      HostStack host, Bytes frame, HostStack.Reception reception, @Nullable Milestone passed) {}

  /** The trail's last cable is down. */
  default void lost(@Nullable Milestone passed) {}

  /**
   * A switch has dropped it.
   *
   * @param punt the packet-in that asks the controller for an ICMP error, if there is one
   */
  default void dropped(
      String node, DropReason reason, Optional<PacketIn> punt, @Nullable Milestone passed) {}

  /** Whether what the controller sends for such a punt counts as the packet going on. */
  default boolean follows(PuntReason reason) {
    return true;
  }

  /** The controller or a service has had the packet, and has sent nothing on. */
  default void consumed(String at, @Nullable Milestone passed) {}

  /** The walk was too long to follow. */
  default void abandoned(@Nullable Milestone passed) {}

  /** A proxy has cached the packet's headers, on its way to a service. */
  default void cached(CacheWrite write) {}

  /** Another packet's write, to make while this one is in the service. */
  default Optional<CacheWrite> intruder(Attachment at) {
    return Optional.empty();
  }
}
