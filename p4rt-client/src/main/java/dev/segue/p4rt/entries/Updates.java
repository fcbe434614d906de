package dev.segue.p4rt.entries;

import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** Short ways to wrap entities and updates. */
public final class Updates {
  private Updates() {}

  public static Entity entity(TableEntry entry) {
    return Entity.newBuilder().setTableEntry(entry).build();
  }

  public static Update insert(Entity entity) {
    return of(Update.Type.INSERT, entity);
  }

  public static Update modify(Entity entity) {
    return of(Update.Type.MODIFY, entity);
  }

  public static Update delete(Entity entity) {
    return of(Update.Type.DELETE, entity);
  }

  private static Update of(Update.Type type, Entity entity) {
    return Update.newBuilder().setType(type).setEntity(entity).build();
  }
}
