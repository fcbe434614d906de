package dev.segue.refswitch.server;

import static java.util.Objects.requireNonNull;

import dev.segue.refswitch.device.Meter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import p4.config.v1.P4InfoOuterClass;
import p4.config.v1.P4InfoOuterClass.MeterSpec;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.config.v1.P4InfoOuterClass.Table;
import p4.v1.P4RuntimeOuterClass.Action;
import p4.v1.P4RuntimeOuterClass.CounterData;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.FieldMatch;
import p4.v1.P4RuntimeOuterClass.MeterConfig;
import p4.v1.P4RuntimeOuterClass.TableAction;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** The entries of one table, under the rules of the specification's "TableEntry". */
final class TableStore {
  private record Key(List<FieldMatch> match, int priority) {}

  private static final TableAction NO_ACTION = TableAction.getDefaultInstance();

  private final Table table;
  private final String name;
  private final ActionRules actions;
  private final @Nullable ProfileStore profile;
  private final Forwarding forwarding;
  private final boolean prioritized;
  private final boolean ages;
  private final boolean counted;
  private final @Nullable MeterSpec meterSpec;
  private final Map<Key, Row> rows = new LinkedHashMap<>();
  private final TableEntry initialDefault;
  private final Row defaultRow;

  // A hit only ever postpones a time-out, so no sweep before this time can find one.
  private long nextSweep;

  TableStore(
      P4Info info,
      Table table,
      ActionRules actions,
      @Nullable ProfileStore profile,
      Forwarding forwarding) {
    this.table = table;
    this.actions = actions;
    this.profile = profile;
    this.forwarding = forwarding;
    int id = table.getPreamble().getId();
    name = table.getPreamble().getName();
    prioritized = MatchRules.needsPriority(table);
    ages = table.getIdleTimeoutBehavior() == Table.IdleTimeoutBehavior.NOTIFY_CONTROL;
    counted =
        info.getDirectCountersList().stream().anyMatch(counter -> counter.getDirectTableId() == id);
    meterSpec =
        info.getDirectMetersList().stream()
            .filter(meter -> meter.getDirectTableId() == id)
            .map(P4InfoOuterClass.DirectMeter::getSpec)
            .findFirst()
            .orElse(null);
    TableEntry.Builder entry = TableEntry.newBuilder().setTableId(id).setIsDefaultAction(true);
    Action action = actions.initialDefault();
    if (action != null) {
      entry.getActionBuilder().setAction(action);
    }
    initialDefault = entry.build();
    defaultRow = newRow(initialDefault);
    nextSweep = forwarding.clock.getAsLong();
  }

  Row defaultRow() {
    return defaultRow;
  }

  boolean hasCounter() {
    return counted;
  }

  boolean hasMeter() {
    return meterSpec != null;
  }

  void write(Update.Type type, TableEntry entry) {
    if (NewerFields.isConst(entry)) {
      throw Refusal.invalid("is_const cannot be written");
    }
    if (entry.getIsDefaultAction()) {
      Refusal.checkModify(type, "a default entry");
      writeDefault(entry);
      return;
    }
    if (table.getIsConstTable()) {
      throw Refusal.denied("the entries of " + name + " are constant");
    }
    Key key = key(entry);
    Row row = rows.get(key);
    if (type == Update.Type.DELETE) {
      Refusal.checkPresence(type, row != null, "entry");
      Row gone = requireNonNull(row);
      forwarding.run(() -> forwarding.pipeline().remove(gone));
      rows.remove(key);
      track(gone, gone.written.getAction(), NO_ACTION);
      return;
    }
    checkResources(entry);
    TableAction before = row == null ? NO_ACTION : row.written.getAction();
    TableAction after =
        type == Update.Type.MODIFY && !entry.hasAction()
            ? before
            : action(entry.getAction(), before);
    Refusal.checkPresence(type, row != null, "entry");
    TableEntry written =
        stored(entry).addAllMatch(key.match()).setPriority(key.priority()).setAction(after).build();
    if (row == null) {
      if (rows.size() >= table.getSize()) {
        throw Refusal.full(name, table.getSize());
      }
      row = newRow(written);
    }
    install(row, written, entry);
    rows.put(key, row);
    track(row, before, after);
    if (written.getIdleTimeoutNs() > 0) {
      long now = forwarding.clock.getAsLong();
      nextSweep = now + Math.min(nextSweep - now, row.timeLeft(now));
    }
  }

  /** The row that a direct counter or meter names. */
  Row existing(TableEntry entry) {
    if (entry.getIsDefaultAction()) {
      checkNoKey(entry);
      return defaultRow;
    }
    Row row = rows.get(key(entry));
    Refusal.checkPresence(Update.Type.MODIFY, row != null, "entry");
    return requireNonNull(row);
  }

  /** "Wildcard Reads": each field that is set narrows the choice. */
  List<Row> select(TableEntry query) {
    if (query.getIsDefaultAction()) {
      checkNoKey(query);
      return List.of(defaultRow);
    }
    Stream<Row> chosen = rows.values().stream();
    if (query.getMatchCount() > 0 && prioritized && query.getPriority() == 0) {
      List<FieldMatch> match = MatchRules.canonical(table, query.getMatchList());
      chosen = chosen.filter(row -> row.written.getMatchList().equals(match));
    } else if (query.getMatchCount() > 0) {
      chosen = Stream.ofNullable(rows.get(key(query)));
    }
    return chosen.filter(row -> passes(row.written, query)).toList();
  }

  void read(TableEntry query, Consumer<Entity> out) {
    if (query.hasTimeSinceLastHit()
        && query.getTableId() != 0
        && (!ages || query.getIsDefaultAction())) {
      throw Refusal.invalid("these entries of " + name + " have no idle timer");
    }
    boolean withCounts = counted && query.hasCounterData();
    boolean withRates = hasMeter() && query.hasMeterConfig();
    boolean withAge = ages && query.hasTimeSinceLastHit() && !query.getIsDefaultAction();
    for (Row row : select(query)) {
      Entity.Builder entity = Entity.newBuilder().setTableEntry(row.written);
      MeterConfig rates = row.rates();
      if (withCounts) {
        entity.getTableEntryBuilder().setCounterData(forwarding.get(row.counter::read));
      }
      if (withRates && rates != null) {
        entity.getTableEntryBuilder().setMeterConfig(rates);
      }
      if (withAge) {
        entity
            .getTableEntryBuilder()
            .getTimeSinceLastHitBuilder()
            .setElapsedNs(row.sinceLastHit(forwarding.clock.getAsLong()));
      }
      out.accept(entity.build());
    }
  }

  /** The entries whose idle timer has run out. Their timers start again. */
  List<TableEntry> expire() {
    long now = forwarding.clock.getAsLong();
    if (!ages || now - nextSweep < 0) {
      return List.of();
    }
    List<TableEntry> idle = new ArrayList<>();
    long quiet = TimeUnit.HOURS.toNanos(1);
    for (Row row : rows.values()) {
      if (row.written.getIdleTimeoutNs() > 0) {
        if (row.timeLeft(now) <= 0) {
          row.armedAt = now;
          idle.add(row.written.toBuilder().clearAction().build());
        }
        quiet = Math.min(quiet, row.timeLeft(now));
      }
    }
    nextSweep = now + quiet;
    return idle;
  }

  private void writeDefault(TableEntry entry) {
    checkNoKey(entry);
    checkResources(entry);
    if (table.getConstDefaultActionId() != 0 || profile != null) {
      throw Refusal.denied("the default action of " + name + " is constant");
    }
    if (entry.hasAction()) {
      install(
          defaultRow,
          stored(entry).setIsDefaultAction(true).setAction(direct(entry.getAction(), true)).build(),
          entry);
    } else {
      install(
          defaultRow,
          initialDefault,
          TableEntry.newBuilder().setCounterData(CounterData.getDefaultInstance()).build());
    }
  }

  private void install(Row row, TableEntry written, TableEntry resources) {
    MeterConfig rates = Values.rates(resources.hasMeterConfig(), resources.getMeterConfig());
    TableEntry resolved = profile == null ? written : profile.resolve(written);
    forwarding.run(
        () -> {
          TableEntry previous = row.resolved;
          row.resolved = resolved;
          try {
            forwarding.pipeline().put(row);
          } catch (RuntimeException e) {
            row.resolved = previous;
            throw e;
          }
          if (written.getIdleTimeoutNs() != row.written.getIdleTimeoutNs()) {
            row.armedAt = forwarding.clock.getAsLong();
          }
          row.written = written;
          if (resources.hasCounterData()) {
            row.counter.write(resources.getCounterData());
          }
          if (row.meter != null) {
            row.meter.configure(rates);
          }
        });
  }

  private Key key(TableEntry entry) {
    if (table.getMatchFieldsCount() == 0) {
      throw Refusal.invalid(name + " has no key, so it has a default entry only");
    }
    if (prioritized ? entry.getPriority() <= 0 : entry.getPriority() != 0) {
      throw Refusal.invalid(
          name + (prioritized ? " needs a priority of at least 1" : " takes no priority"));
    }
    return new Key(MatchRules.canonical(table, entry.getMatchList()), entry.getPriority());
  }

  private TableAction action(TableAction action, TableAction previous) {
    return profile == null ? direct(action, false) : profile.canonical(action, previous);
  }

  private TableAction direct(TableAction action, boolean asDefault) {
    if (!action.hasAction()) {
      throw Refusal.invalid("an entry of " + name + " needs a direct action");
    }
    return TableAction.newBuilder()
        .setAction(actions.canonical(action.getAction(), asDefault))
        .build();
  }

  private void checkResources(TableEntry entry) {
    if (entry.hasCounterData() && !counted) {
      throw Refusal.invalid(name + " has no direct counter");
    }
    if (entry.hasMeterConfig() && meterSpec == null) {
      throw Refusal.invalid(name + " has no direct meter");
    }
    if (entry.hasTimeSinceLastHit()) {
      throw Refusal.invalid("time_since_last_hit cannot be written");
    }
    if (entry.getIdleTimeoutNs() < 0
        || (entry.getIdleTimeoutNs() > 0 && (!ages || entry.getIsDefaultAction()))) {
      throw Refusal.invalid("this entry of " + name + " cannot have that idle time-out");
    }
  }

  private void track(Row row, TableAction before, TableAction after) {
    if (profile != null) {
      profile.track(row, before, after);
    }
  }

  private Row newRow(TableEntry entry) {
    Meter meter =
        meterSpec == null
            ? null
            : new Meter(meterSpec.getUnit() == MeterSpec.Unit.BYTES, forwarding.clock);
    return new Row(entry, meter, ages ? forwarding.clock : null);
  }

  @SuppressWarnings("deprecation") // A server must still return controller_metadata.
  private static TableEntry.Builder stored(TableEntry entry) {
    return TableEntry.newBuilder()
        .setTableId(entry.getTableId())
        .setIdleTimeoutNs(entry.getIdleTimeoutNs())
        .setControllerMetadata(entry.getControllerMetadata())
        .setMetadata(entry.getMetadata());
  }

  @SuppressWarnings("deprecation")
  private static boolean passes(TableEntry entry, TableEntry query) {
    int actionId = query.getAction().getAction().getActionId();
    return (query.getPriority() == 0 || query.getPriority() == entry.getPriority())
        && (actionId == 0 || actionId == entry.getAction().getAction().getActionId())
        && (query.getControllerMetadata() == 0
            || query.getControllerMetadata() == entry.getControllerMetadata())
        && (query.getMetadata().isEmpty() || query.getMetadata().equals(entry.getMetadata()));
  }

  private static void checkNoKey(TableEntry entry) {
    if (entry.getMatchCount() > 0 || entry.getPriority() != 0) {
      throw Refusal.invalid("a default entry has no match and no priority");
    }
  }
}
