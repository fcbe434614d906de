package dev.segue.refswitch.device;

import p4.v1.P4RuntimeOuterClass.TableEntry;

/** A table entry in a switch, with its direct resources. A modified entry is the same object. */
public interface Installed {
  /**
   * The entry, valid and canonical. A reference to an action profile's member or group is already
   * resolved into an action set.
   */
  TableEntry entry();

  /** Records that a packet of this many bytes matched: counts it and restarts the idle timer. */
  void hit(int length);

  /** Runs the entry's direct meter; green if it has none. */
  Meter.Color mark(int length);
}
