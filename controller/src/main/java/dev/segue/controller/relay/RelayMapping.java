package dev.segue.controller.relay;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.RelayArgumentTable;
import dev.segue.mapping.bindings.RelaySourceTable;
import dev.segue.p4rt.entries.Updates;
import dev.segue.packets.address.Ip6Address;
import java.time.Duration;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * An upstream source and the tunnel source that stands for it, which is two entries on the switch.
 *
 * @param sid the relay SID with argument 0
 */
record RelayMapping(Ip6Address sid, Ip6Address source, Ip6Address tunnelSource) {
  long argument() {
    return tunnelSource.low() ^ sid.low();
  }

  TableEntry sourceMatch() {
    return RelaySourceTable.match(new RelaySourceTable.Key(sid, source));
  }

  TableEntry argumentMatch() {
    return RelayArgumentTable.match(new RelayArgumentTable.Key(tunnelSource));
  }

  /** An idle time-out of zero is none. */
  Entity sourceEntry(Duration idle) {
    return Updates.entity(
        RelaySourceTable.entry(
            new RelaySourceTable.Key(sid, source), new Actions.SendFrom(tunnelSource), idle));
  }

  Entity argumentEntry() {
    return Updates.entity(
        RelayArgumentTable.entry(
            new RelayArgumentTable.Key(tunnelSource), new Actions.RelayTo(source)));
  }
}
