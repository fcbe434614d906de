package dev.segue.mapping.bindings;

import java.util.Objects;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.MeterConfig;
import p4.v1.P4RuntimeOuterClass.MeterEntry;

/** An indirect meter of the program. */
public record MeterArray(int id, String name, int size) {
  /** Reads every cell. */
  public Entity all() {
    return Entity.newBuilder().setMeterEntry(MeterEntry.newBuilder().setMeterId(id)).build();
  }

  /** Reads one cell. Writing this entity removes the cell's limit. */
  public Entity entry(int index) {
    Entity.Builder entity = all().toBuilder();
    entity.getMeterEntryBuilder().getIndexBuilder().setIndex(Objects.checkIndex(index, size));
    return entity.build();
  }

  /** Sets one cell's rates. */
  public Entity entry(int index, MeterConfig config) {
    Entity.Builder entity = entry(index).toBuilder();
    entity.getMeterEntryBuilder().setConfig(config);
    return entity.build();
  }
}
