package dev.segue.controller.internal.desired;

import dev.segue.controller.internal.desired.PendingUpdate.Origin;
import dev.segue.p4rt.entries.Updates;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** Updates of entries that differ only in their table and a number. */
public final class SampleUpdates {
  private SampleUpdates() {}

  public static PendingUpdate pending(Update.Type type, int table, int number, Origin origin) {
    Entity key =
        Updates.entity(TableEntry.newBuilder().setTableId(table).setPriority(number).build());
    return new PendingUpdate(
        key, Update.newBuilder().setType(type).setEntity(key).build(), origin, false);
  }
}
