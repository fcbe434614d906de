package dev.segue.controller.relay;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.RelayArgumentTable;
import dev.segue.mapping.bindings.RelaySourceTable;
import dev.segue.p4rt.entries.Updates;
import dev.segue.packets.address.Ip6Address;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import p4.v1.P4RuntimeOuterClass.CounterData;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * One reading of a switch's relay tables. The switch is the record: traffic uses the arguments in
 * {@code relay_source}, so those are kept, and everything else is made to agree with them.
 */
final class Survey {
  static final List<Entity> QUERIES =
      List.of(
          Updates.entity(
              TableEntry.newBuilder()
                  .setTableId(RelaySourceTable.ID)
                  .setCounterData(CounterData.getDefaultInstance())
                  .build()),
          Updates.entity(TableEntry.newBuilder().setTableId(RelayArgumentTable.ID).build()));

  // Full tables are decoded a little at a time, because failover shares this thread.
  private static final int ENTRIES_A_STEP = 1000;

  /** A {@code relay_source} entry. {@code packets} is negative if its counter was not read. */
  record Found(Mapping mapping, Duration idle, long packets) {}

  private final Iterator<Entity> unread;
  private final List<Found> sources = new ArrayList<>();
  private final Map<Ip6Address, Ip6Address> sourcesByArgument = new HashMap<>();

  Survey(List<Entity> entities) {
    unread = entities.iterator();
  }

  /** Decodes some more, and says whether that was all. */
  boolean step() {
    for (int i = 0; i < ENTRIES_A_STEP && unread.hasNext(); i++) {
      TableEntry entry = unread.next().getTableEntry();
      if (entry.getTableId() == RelaySourceTable.ID
          && RelaySourceTable.action(entry) instanceof Actions.SendFrom action) {
        RelaySourceTable.Key key = RelaySourceTable.key(entry);
        sources.add(
            new Found(
                new Mapping(key.sid(), key.source(), action.address()),
                Duration.ofNanos(entry.getIdleTimeoutNs()),
                entry.hasCounterData() ? entry.getCounterData().getPacketCount() : -1));
      } else if (entry.getTableId() == RelayArgumentTable.ID
          && RelayArgumentTable.action(entry) instanceof Actions.RelayTo action) {
        sourcesByArgument.put(RelayArgumentTable.key(entry).address(), action.source());
      }
    }
    return !unread.hasNext();
  }

  /** Gives each table its mappings, and returns the stages of a write that mends the rest. */
  List<List<Update>> apply(Map<Ip6Address, RelayTable> tables, long now) {
    List<Update> deletions = new ArrayList<>();
    List<Update> repairs = new ArrayList<>();
    ListMultimap<Ip6Address, Found> bySid = ArrayListMultimap.create();
    Set<Ip6Address> taken = new HashSet<>();
    sources.sort(Comparator.comparingLong(each -> each.mapping.argument()));
    for (Found found : sources) {
      Mapping mapping = found.mapping;
      RelayTable table = tables.get(mapping.sid());
      if (table == null || !table.couldOwn(mapping) || !taken.add(mapping.tunnelSource())) {
        deletions.add(Updates.delete(mapping.sourceEntry(Duration.ZERO)));
        continue;
      }
      bySid.put(mapping.sid(), found);
      Ip6Address relayedTo = sourcesByArgument.remove(mapping.tunnelSource());
      if (relayedTo == null) {
        repairs.add(Updates.insert(mapping.argumentEntry()));
      } else if (!relayedTo.equals(mapping.source())) {
        repairs.add(Updates.modify(mapping.argumentEntry()));
      }
      if (!found.idle.equals(table.entryTimeout())) {
        repairs.add(Updates.modify(mapping.sourceEntry(table.entryTimeout())));
      }
    }
    sourcesByArgument.forEach(
        (argument, source) ->
            deletions.add(Updates.delete(new Mapping(argument, source, argument).argumentEntry())));
    tables.forEach((sid, table) -> table.adopt(bySid.get(sid), now));
    return Changes.stages(deletions, repairs);
  }
}
