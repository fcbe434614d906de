package dev.segue.controller.relay;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.RelayArgumentTable;
import dev.segue.mapping.bindings.RelaySourceTable;
import dev.segue.packets.address.Ip6Address;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Entries that were read from the relay's tables, decoded. */
final class RelayEntries {
  /** A {@code relay_source} entry. {@code packets} is negative if its counter was not read. */
  record Found(RelayMapping mapping, Duration idle, long packets, int position) {}

  /** In order of argument, and then as they were read. */
  final SortedSet<Found> sources =
      new TreeSet<>(
          Comparator.comparingLong((Found each) -> each.mapping.argument())
              .thenComparingInt(Found::position));

  final Map<Ip6Address, Ip6Address> sourcesByArgument = new HashMap<>();

  /** Ignores the entities of other tables. */
  void add(Entity entity) {
    TableEntry entry = entity.getTableEntry();
    if (entry.getTableId() == RelaySourceTable.ID
        && RelaySourceTable.action(entry) instanceof Actions.SendFrom action) {
      RelaySourceTable.Key key = RelaySourceTable.key(entry);
      sources.add(
          new Found(
              new RelayMapping(key.sid(), key.source(), action.address()),
              Duration.ofNanos(entry.getIdleTimeoutNs()),
              entry.hasCounterData() ? entry.getCounterData().getPacketCount() : -1,
              sources.size()));
    } else if (entry.getTableId() == RelayArgumentTable.ID
        && RelayArgumentTable.action(entry) instanceof Actions.RelayTo action) {
      sourcesByArgument.put(RelayArgumentTable.key(entry).address(), action.source());
    }
  }
}
