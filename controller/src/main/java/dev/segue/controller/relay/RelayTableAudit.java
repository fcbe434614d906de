package dev.segue.controller.relay;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.segue.controller.relay.RelayEntries.Found;
import dev.segue.mapping.bindings.RelayArgumentTable;
import dev.segue.mapping.bindings.RelaySourceTable;
import dev.segue.p4rt.entries.Updates;
import dev.segue.packets.address.Ip6Address;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.CounterData;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * A full audit of a switch's relay tables, from one read. Traffic uses the arguments in {@code
 * relay_source}, so those entries are kept, and {@code relay_argument} and the controller's tables
 * are made to agree with them.
 */
final class RelayTableAudit {
  static final List<Entity> QUERIES =
      List.of(
          Updates.entity(
              TableEntry.newBuilder()
                  .setTableId(RelaySourceTable.ID)
                  .setCounterData(CounterData.getDefaultInstance())
                  .build()),
          Updates.entity(TableEntry.newBuilder().setTableId(RelayArgumentTable.ID).build()));

  private final IncrementalWork steps = new IncrementalWork();
  private final RelayEntries entries = new RelayEntries();
  private final ListMultimap<Ip6Address, Found> bySid = ArrayListMultimap.create();
  private final Set<Ip6Address> taken = new HashSet<>();
  private final List<Update> deletions = new ArrayList<>();
  private final List<Update> repairs = new ArrayList<>();

  /** Until it is over, nothing else may change the tables' mappings. */
  RelayTableAudit(List<Entity> entities, Map<Ip6Address, RelayTable> tables, LongSupplier clock) {
    steps.forEach(entities, entries::add);
    steps.forEach(entries.sources, found -> check(found, tables.get(found.mapping().sid())));
    steps.forEach(
        entries.sourcesByArgument.entrySet(),
        orphan ->
            deletions.add(
                Updates.delete(
                    new RelayMapping(orphan.getKey(), orphan.getValue(), orphan.getKey())
                        .argumentEntry())));
    tables.forEach((sid, table) -> table.adopt(bySid.get(sid), steps, clock));
  }

  /** Does the next part of the audit, and says whether it is complete. */
  boolean step() {
    return steps.step();
  }

  /** At the end, the stages of a write that repairs the switch. */
  List<List<Update>> repairs() {
    return RelayUpdates.stages(deletions, repairs);
  }

  private void check(Found found, @Nullable RelayTable table) {
    RelayMapping mapping = found.mapping();
    if (table == null || !table.couldOwn(mapping) || !taken.add(mapping.tunnelSource())) {
      deletions.add(Updates.delete(mapping.sourceEntry(Duration.ZERO)));
      return;
    }
    bySid.put(mapping.sid(), found);
    Ip6Address relayedTo = entries.sourcesByArgument.remove(mapping.tunnelSource());
    if (relayedTo == null) {
      repairs.add(Updates.insert(mapping.argumentEntry()));
    } else if (!relayedTo.equals(mapping.source())) {
      repairs.add(Updates.modify(mapping.argumentEntry()));
    }
    if (!found.idle().equals(table.entryTimeout())) {
      repairs.add(Updates.modify(mapping.sourceEntry(table.entryTimeout())));
    }
  }
}
