package dev.segue.controller.status;

import java.util.List;
import java.util.Set;

/**
 * A simulated network that the status page may break and send packets through. Each method throws
 * {@link IllegalArgumentException}, with a message fit for a user, for what it cannot do.
 */
public interface Sandbox {
  /** The links, nodes and services that have been failed, by the names that the topology uses. */
  Set<String> faults();

  void setFailed(String name, boolean failed);

  /** Sends one UDP packet of {@code size} bytes from a host to an address, and follows it. */
  Trace trace(String host, String address, int size) throws InterruptedException;

  /** What became of a packet, and of any error that it caused. */
  record Trace(boolean delivered, String outcome, List<Hop> hops) {}

  /**
   * A frame on a link.
   *
   * @param from a node, host or service instance, as is {@code to}
   * @param headers in the notation of the drafts
   * @param lookups the tables and entries that it hit in {@code to}, if that switch can tell
   */
  record Hop(
      String link, String from, String to, boolean lost, String headers, List<String> lookups) {}
}
