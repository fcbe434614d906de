package dev.segue.conformance.rig;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.RelayArgumentTable;
import dev.segue.mapping.bindings.RelaySourceTable;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayList;
import java.util.List;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Adds the relay mappings that a controller would write. A switch under test has no controller. */
public final class RelayMappings {
  private static final Ip6Address ARGUMENT = new Ip6Address(0, 2);

  private RelayMappings() {}

  /**
   * A plan's table entries, with a mapping for {@code source} at each relay SID. The punt meters
   * are left out, since what they pass depends on the clock.
   */
  public static List<TableEntry> add(List<Entity> plan, Ip6Address source) {
    List<TableEntry> entries = new ArrayList<>();
    for (Entity entity : plan) {
      TableEntry entry = entity.getTableEntry();
      if (entity.hasTableEntry()) {
        entries.add(entry);
      }
      if (entry.getTableId() == MySidTable.ID
          && MySidTable.action(entry) instanceof Actions.EndB6EncapsRelay relay) {
        Ip6Address mapped = relay.sid().or(ARGUMENT);
        entries.add(
            RelaySourceTable.entry(
                new RelaySourceTable.Key(relay.sid(), source), new Actions.SendFrom(mapped)));
        entries.add(
            RelayArgumentTable.entry(
                new RelayArgumentTable.Key(mapped), new Actions.RelayTo(source)));
      }
    }
    return entries;
  }
}
