package dev.segue.mapping.bindings;

import java.util.Objects;
import p4.v1.P4RuntimeOuterClass.CounterEntry;
import p4.v1.P4RuntimeOuterClass.Entity;

/** An indirect counter of the program. */
public record CounterArray(int id, String name, int size) {
  /** Reads every cell. */
  public Entity all() {
    return Entity.newBuilder().setCounterEntry(CounterEntry.newBuilder().setCounterId(id)).build();
  }

  /** Reads one cell. */
  public Entity entry(int index) {
    Entity.Builder entity = all().toBuilder();
    entity.getCounterEntryBuilder().getIndexBuilder().setIndex(Objects.checkIndex(index, size));
    return entity.build();
  }
}
