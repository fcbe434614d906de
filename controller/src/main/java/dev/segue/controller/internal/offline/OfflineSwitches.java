package dev.segue.controller.internal.offline;

import p4.v1.P4RuntimeOuterClass.PacketOut;
import p4.v1.P4RuntimeOuterClass.Update;

/** What an {@link OfflineController} has in place of its P4Runtime sessions. */
public interface OfflineSwitches {
  /** Queues a packet-out. It must not call the controller before it returns. */
  void send(String node, PacketOut packet);

  /** Applies a write to the relay's tables, which are no part of the plan. */
  void write(String node, Update update);
}
