package dev.segue.controller.relay;

import com.google.common.collect.Iterators;
import dev.segue.p4rt.entries.Updates;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import p4.v1.P4RuntimeOuterClass.CounterData;
import p4.v1.P4RuntimeOuterClass.Entity;

/**
 * Checks and ages large tables a slice at a time, so that new sources are mapped in between. It
 * repairs nothing: a difference leads to a full {@link RelayTableAudit}.
 */
final class RollingAudit {
  static final int SLICE = 100;

  private record Item(RelayTable table, RelayMapping mapping) {}

  private final Iterator<Item> unread;
  private final List<Item> slice = new ArrayList<>();

  RollingAudit(Collection<RelayTable> tables) {
    List<Iterator<Item>> all = new ArrayList<>();
    for (RelayTable table : tables) {
      all.add(Iterators.transform(table.snapshot().iterator(), each -> new Item(table, each)));
    }
    unread = Iterators.concat(all.iterator());
  }

  /** The queries for the next slice; empty at the end. */
  List<Entity> next() {
    slice.clear();
    List<Entity> queries = new ArrayList<>();
    while (slice.size() < SLICE && unread.hasNext()) {
      Item item = unread.next();
      if (item.table.holds(item.mapping)) {
        slice.add(item);
        queries.add(
            Updates.entity(
                item.mapping.sourceMatch().toBuilder()
                    .setCounterData(CounterData.getDefaultInstance())
                    .build()));
        queries.add(Updates.entity(item.mapping.argumentMatch()));
      }
    }
    return queries;
  }

  /** Takes the answer to {@link #next}, and says whether the switch holds what it should. */
  boolean check(List<Entity> entities, long now) {
    RelayEntries entries = new RelayEntries();
    entities.forEach(entries::add);
    Map<RelayMapping, RelayEntries.Found> found = new HashMap<>();
    entries.sources.forEach(each -> found.put(each.mapping(), each));
    for (Item item : slice) {
      RelayMapping mapping = item.mapping;
      RelayEntries.Found source = found.get(mapping);
      if (source == null
          || !source.idle().equals(item.table.entryTimeout())
          || !mapping.source().equals(entries.sourcesByArgument.get(mapping.tunnelSource()))) {
        return false;
      }
      item.table.age(source, now);
    }
    return true;
  }
}
