package dev.segue.controller.relay;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import dev.segue.controller.relay.Reading.Found;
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

  private final Steps steps = new Steps();
  private final Reading reading = new Reading();
  private final ListMultimap<Ip6Address, Found> bySid = ArrayListMultimap.create();
  private final Set<Ip6Address> taken = new HashSet<>();
  private final List<Update> deletions = new ArrayList<>();
  private final List<Update> repairs = new ArrayList<>();

  /** Until it is over, nothing else may change the tables' mappings. */
  Survey(List<Entity> entities, Map<Ip6Address, RelayTable> tables, LongSupplier clock) {
    steps.forEach(entities, reading::add);
    steps.forEach(reading.sources, found -> judge(found, tables.get(found.mapping().sid())));
    steps.forEach(
        reading.sourcesByArgument.entrySet(),
        orphan ->
            deletions.add(
                Updates.delete(
                    new Mapping(orphan.getKey(), orphan.getValue(), orphan.getKey())
                        .argumentEntry())));
    tables.forEach((sid, table) -> table.adopt(bySid.get(sid), steps, clock));
  }

  /** Gives the tables some more of their mappings, and says whether that was all. */
  boolean step() {
    return steps.step();
  }

  /** At the end, the stages of a write that mends the switch. */
  List<List<Update>> repairs() {
    return Changes.stages(deletions, repairs);
  }

  private void judge(Found found, @Nullable RelayTable table) {
    Mapping mapping = found.mapping();
    if (table == null || !table.couldOwn(mapping) || !taken.add(mapping.tunnelSource())) {
      deletions.add(Updates.delete(mapping.sourceEntry(Duration.ZERO)));
      return;
    }
    bySid.put(mapping.sid(), found);
    Ip6Address relayedTo = reading.sourcesByArgument.remove(mapping.tunnelSource());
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
