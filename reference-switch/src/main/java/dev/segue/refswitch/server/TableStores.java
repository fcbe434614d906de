package dev.segue.refswitch.server;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import p4.config.v1.P4InfoOuterClass;
import p4.config.v1.P4InfoOuterClass.ActionProfile;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.config.v1.P4InfoOuterClass.Table;
import p4.v1.P4RuntimeOuterClass.DirectCounterEntry;
import p4.v1.P4RuntimeOuterClass.DirectMeterEntry;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.MeterConfig;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * Every table and action profile of a program, and the direct counters and meters of their entries.
 */
final class TableStores {
  private final Map<Integer, TableStore> tables = new LinkedHashMap<>();
  private final Map<Integer, ProfileStore> profiles = new LinkedHashMap<>();
  private final LockedPipeline forwarding;

  TableStores(P4Info info, LockedPipeline forwarding) {
    this.forwarding = forwarding;
    Map<Integer, P4InfoOuterClass.Action> actions =
        Maps.uniqueIndex(info.getActionsList(), action -> action.getPreamble().getId());
    Map<Integer, ActionProfile> declared =
        Maps.uniqueIndex(info.getActionProfilesList(), profile -> profile.getPreamble().getId());
    for (Table table : info.getTablesList()) {
      ActionRules rules = new ActionRules(table, actions);
      ProfileStore profile =
          table.getImplementationId() == 0
              ? null
              : profiles.computeIfAbsent(
                  table.getImplementationId(),
                  id ->
                      new ProfileStore(
                          RequestException.lookUp(declared, id, "action profile"),
                          rules,
                          forwarding));
      if (tables.put(
              table.getPreamble().getId(), new TableStore(info, table, rules, profile, forwarding))
          != null) {
        throw RequestException.invalid("two tables have the id " + table.getPreamble().getId());
      }
    }
  }

  Collection<TableStore> all() {
    return tables.values();
  }

  TableStore table(int id) {
    return RequestException.lookUp(tables, id, "table");
  }

  ProfileStore profile(int id) {
    return RequestException.lookUp(profiles, id, "action profile");
  }

  Collection<ProfileStore> profiles(int profileId, int itemId) {
    if (profileId == 0 && itemId != 0) {
      throw RequestException.invalid("a member or group id needs an action profile id");
    }
    return RequestException.select(profiles, profileId, "action profile");
  }

  void read(TableEntry query, Consumer<Entity> out) {
    select(query).forEach(table -> table.read(query, out));
  }

  void write(Update.Type type, DirectCounterEntry entry) {
    RequestException.checkModify(type, "a direct counter");
    StoredEntry row =
        having(entry.getTableEntry(), TableStore::hasCounter, "counter")
            .existing(entry.getTableEntry());
    if (entry.hasData()) {
      forwarding.run(() -> row.counter.write(entry.getData()));
    }
  }

  void write(Update.Type type, DirectMeterEntry entry) {
    RequestException.checkModify(type, "a direct meter");
    StoredEntry row =
        having(entry.getTableEntry(), TableStore::hasMeter, "meter")
            .existing(entry.getTableEntry());
    MeterConfig rates = ValueRules.rates(entry.hasConfig(), entry.getConfig());
    forwarding.run(() -> requireNonNull(row.meter).configure(rates));
  }

  void read(DirectCounterEntry query, Consumer<Entity> out) {
    for (StoredEntry row : rows(query.getTableEntry(), TableStore::hasCounter, "counter")) {
      out.accept(
          Entity.newBuilder()
              .setDirectCounterEntry(
                  DirectCounterEntry.newBuilder()
                      .setTableEntry(row.key())
                      .setData(forwarding.get(row.counter::read)))
              .build());
    }
  }

  void read(DirectMeterEntry query, Consumer<Entity> out) {
    for (StoredEntry row : rows(query.getTableEntry(), TableStore::hasMeter, "meter")) {
      DirectMeterEntry.Builder meter = DirectMeterEntry.newBuilder().setTableEntry(row.key());
      Optional.ofNullable(row.rates()).ifPresent(meter::setConfig);
      out.accept(Entity.newBuilder().setDirectMeterEntry(meter).build());
    }
  }

  private List<StoredEntry> rows(
      TableEntry query, Predicate<TableStore> hasResource, String resource) {
    if (query.getTableId() == 0) {
      return select(query).stream()
          .filter(hasResource)
          .flatMap(table -> table.select(query).stream())
          .toList();
    }
    TableStore table = having(query, hasResource, resource);
    return query.getMatchCount() > 0 ? List.of(table.existing(query)) : table.select(query);
  }

  private TableStore having(TableEntry entry, Predicate<TableStore> hasResource, String resource) {
    TableStore table = table(entry.getTableId());
    if (!hasResource.test(table)) {
      throw RequestException.invalid("the table has no direct " + resource);
    }
    return table;
  }

  private Collection<TableStore> select(TableEntry query) {
    if (query.getTableId() == 0
        && (query.getMatchCount() > 0
            || query.getPriority() != 0
            || query.getAction().getAction().getActionId() != 0)) {
      throw RequestException.invalid(
          "a read of all tables cannot filter by match, priority or action");
    }
    return RequestException.select(tables, query.getTableId(), "table");
  }
}
