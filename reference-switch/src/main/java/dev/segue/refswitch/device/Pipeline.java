package dev.segue.refswitch.device;

import p4.v1.P4RuntimeOuterClass.PacketOut;

/**
 * The forwarding half of a switch, as its P4Runtime server sees it.
 *
 * <p>Calls never overlap: the server holds one lock for each packet and for each single update, and
 * validates outside it. A pipeline therefore needs no synchronization of its own. Each pipeline
 * push makes a new instance.
 */
public interface Pipeline {
  /**
   * Adds an entry, or replaces the one with the same match and priority. It also receives default
   * entries: first the program's own for every table, then any that a controller writes.
   */
  void put(Installed entry);

  /** Removes an entry that was put. Never called for a default entry. */
  void remove(Installed entry);

  /** Forwards a frame that arrived on a port. The bytes belong to the caller and stay unchanged. */
  void receive(int port, byte[] frame, int offset, int length);

  /** Forwards a packet from the controller. Its metadata is complete and within its widths. */
  void packetOut(PacketOut packet);
}
