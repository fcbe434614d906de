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
  private final LockedPipeline forwarding;
  private final boolean prioritized;
  private final boolean ages;
  private final boolean counted;
  private final @Nullable MeterSpec meterSpec;
  private final Map<Key, StoredEntry> rows = new LinkedHashMap<>();
  private final TableEntry initialDefault;
  private final StoredEntry defaultEntry;

  // A hit only ever postpones a time-out, so no sweep before this time can find one.
  private long nextSweep;

  TableStore(
      P4Info info,
      Table table,
      ActionRules actions,
      @Nullable ProfileStore profile,
      LockedPipeline forwarding) {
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
    defaultEntry = newStoredEntry(initialDefault);
    nextSweep = forwarding.clock.getAsLong();
  }

  StoredEntry defaultEntry() {
    return defaultEntry;
  }

  boolean hasCounter() {
    return counted;
  }

  boolean hasMeter() {
    return meterSpec != null;
  }

  void write(Update.Type type, TableEntry entry) {
    if (NewerFields.isConst(entry)) {
      throw RequestException.invalid("is_const cannot be written");
    }
    if (entry.getIsDefaultAction()) {
      RequestException.checkModify(type, "a default entry");
      writeDefault(entry);
      return;
    }
    if (table.getIsConstTable()) {
      throw RequestException.denied("the entries of " + name + " are constant");
    }
    Key key = key(entry);
    StoredEntry row = rows.get(key);
    if (type == Update.Type.DELETE) {
      RequestException.checkPresence(type, row != null, "entry");
      StoredEntry gone = requireNonNull(row);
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
    RequestException.checkPresence(type, row != null, "entry");
    TableEntry written =
        stored(entry).addAllMatch(key.match()).setPriority(key.priority()).setAction(after).build();
    if (row == null) {
      if (rows.size() >= table.getSize()) {
        throw RequestException.full(name, table.getSize());
      }
      row = newStoredEntry(written);
    }
    install(row, written, entry);
    rows.put(key, row);
    track(row, before, after);
    if (written.getIdleTimeoutNs() > 0) {
      long now = forwarding.clock.getAsLong();
      nextSweep = now + Math.min(nextSweep - now, row.timeLeft(now));
    }
  }

  /** The entry that a direct counter or meter belongs to. */
  StoredEntry existing(TableEntry entry) {
    if (entry.getIsDefaultAction()) {
      checkNoKey(entry);
      return defaultEntry;
    }
    StoredEntry row = rows.get(key(entry));
    RequestException.checkPresence(Update.Type.MODIFY, row != null, "entry");
    return requireNonNull(row);
  }

  /** "Wildcard Reads": each field that is set narrows the choice. */
  List<StoredEntry> select(TableEntry query) {
    if (query.getIsDefaultAction()) {
      checkNoKey(query);
      return List.of(defaultEntry);
    }
    Stream<StoredEntry> chosen = rows.values().stream();
    if (query.getMatchCount() > 0 && prioritized && query.getPriority() == 0) {
      List<FieldMatch> match = MatchRules.canonical(table, query.getMatchList());
      chosen = chosen.filter(row -> row.written.getMatchList().equals(match));
    } else if (query.getMatchCount() > 0) {
      chosen = Stream.ofNullable(rows.get(key(query)));
    }
    return chosen.filter(row -> matchesFilter(row.written, query)).toList();
  }

  void read(TableEntry query, Consumer<Entity> out) {
    if (query.hasTimeSinceLastHit()
        && query.getTableId() != 0
        && (!ages || query.getIsDefaultAction())) {
      throw RequestException.invalid("these entries of " + name + " have no idle timer");
    }
    boolean withCounts = counted && query.hasCounterData();
    boolean withRates = hasMeter() && query.hasMeterConfig();
    boolean withAge = ages && query.hasTimeSinceLastHit() && !query.getIsDefaultAction();
    for (StoredEntry row : select(query)) {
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
    long untilNextTimeout = TimeUnit.HOURS.toNanos(1);
    for (StoredEntry row : rows.values()) {
      if (row.written.getIdleTimeoutNs() > 0) {
        if (row.timeLeft(now) <= 0) {
          row.timerStartedAt = now;
          idle.add(row.written.toBuilder().clearAction().build());
        }
        untilNextTimeout = Math.min(untilNextTimeout, row.timeLeft(now));
      }
    }
    nextSweep = now + untilNextTimeout;
    return idle;
  }

  private void writeDefault(TableEntry entry) {
    checkNoKey(entry);
    checkResources(entry);
    if (table.getConstDefaultActionId() != 0 || profile != null) {
      throw RequestException.denied("the default action of " + name + " is constant");
    }
    if (entry.hasAction()) {
      install(
          defaultEntry,
          stored(entry).setIsDefaultAction(true).setAction(direct(entry.getAction(), true)).build(),
          entry);
    } else {
      install(
          defaultEntry,
          initialDefault,
          TableEntry.newBuilder().setCounterData(CounterData.getDefaultInstance()).build());
    }
  }

  private void install(StoredEntry row, TableEntry written, TableEntry resources) {
    MeterConfig rates = ValueRules.rates(resources.hasMeterConfig(), resources.getMeterConfig());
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
            row.timerStartedAt = forwarding.clock.getAsLong();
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
      throw RequestException.invalid(name + " has no key, so it has a default entry only");
    }
    if (prioritized ? entry.getPriority() <= 0 : entry.getPriority() != 0) {
      throw RequestException.invalid(
          name + (prioritized ? " needs a priority of at least 1" : " takes no priority"));
    }
    return new Key(MatchRules.canonical(table, entry.getMatchList()), entry.getPriority());
  }

  private TableAction action(TableAction action, TableAction previous) {
    return profile == null ? direct(action, false) : profile.canonical(action, previous);
  }

  private TableAction direct(TableAction action, boolean asDefault) {
    if (!action.hasAction()) {
      throw RequestException.invalid("an entry of " + name + " needs a direct action");
    }
    return TableAction.newBuilder()
        .setAction(actions.canonical(action.getAction(), asDefault))
        .build();
  }

  private void checkResources(TableEntry entry) {
    if (entry.hasCounterData() && !counted) {
      throw RequestException.invalid(name + " has no direct counter");
    }
    if (entry.hasMeterConfig() && meterSpec == null) {
      throw RequestException.invalid(name + " has no direct meter");
    }
    if (entry.hasTimeSinceLastHit()) {
      throw RequestException.invalid("time_since_last_hit cannot be written");
    }
    if (entry.getIdleTimeoutNs() < 0
        || (entry.getIdleTimeoutNs() > 0 && (!ages || entry.getIsDefaultAction()))) {
      throw RequestException.invalid("this entry of " + name + " cannot have that idle time-out");
    }
  }

  private void track(StoredEntry row, TableAction before, TableAction after) {
    if (profile != null) {
      profile.track(row, before, after);
    }
  }

  private StoredEntry newStoredEntry(TableEntry entry) {
    Meter meter =
        meterSpec == null
            ? null
            : new Meter(meterSpec.getUnit() == MeterSpec.Unit.BYTES, forwarding.clock);
    return new StoredEntry(entry, meter, ages ? forwarding.clock : null);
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
  private static boolean matchesFilter(TableEntry entry, TableEntry query) {
    int actionId = query.getAction().getAction().getActionId();
    return (query.getPriority() == 0 || query.getPriority() == entry.getPriority())
        && (actionId == 0 || actionId == entry.getAction().getAction().getActionId())
        && (query.getControllerMetadata() == 0
            || query.getControllerMetadata() == entry.getControllerMetadata())
        && (query.getMetadata().isEmpty() || query.getMetadata().equals(entry.getMetadata()));
  }

  private static void checkNoKey(TableEntry entry) {
    if (entry.getMatchCount() > 0 || entry.getPriority() != 0) {
      throw RequestException.invalid("a default entry has no match and no priority");
    }
  }
}
