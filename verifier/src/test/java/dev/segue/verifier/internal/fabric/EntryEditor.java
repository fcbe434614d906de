package dev.segue.verifier.internal.fabric;

import static com.google.common.base.Preconditions.checkState;

import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.plan.Planner;
import java.util.List;
import p4.v1.P4RuntimeOuterClass.Action;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableAction;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Changes a fabric's entries behind its controller's back, as a mistake in the planner would. */
public final class EntryEditor {
  private final Planner planner;
  private final Fabric fabric;

  public EntryEditor(Planner planner, Fabric fabric) {
    this.planner = planner;
    this.fabric = fabric;
  }

  /** What a node's table is to hold with no fault, which must be something. */
  public List<TableEntry> planned(String node, int table) {
    List<TableEntry> entries =
        planner.entries(node, LiveState.HEALTHY).stream()
            .map(Entity::getTableEntry)
            .filter(entry -> entry.getTableId() == table)
            .toList();
    checkState(!entries.isEmpty(), "%s has no entry in table %s", node, table);
    return entries;
  }

  public void put(String node, TableEntry entry) {
    fabric.switchOf(node).slotOf(entry).set(entry);
  }

  public void setAction(String node, TableEntry entry, Action action) {
    put(node, entry.toBuilder().setAction(TableAction.newBuilder().setAction(action)).build());
  }

  public void remove(String node, TableEntry entry) {
    fabric.switchOf(node).slotOf(entry).set(null);
  }
}
