package dev.segue.controller.relay;

import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.feature.SwitchContext;
import dev.segue.controller.feature.Timer;
import dev.segue.controller.feature.internal.Ticks;
import dev.segue.controller.icmp.Tunnels;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.RelaySourceTable;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Target;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * Manages one switch's relay tables. One read or write is under way at a time, so none can overtake
 * another, and the new sources that arrive meanwhile share the next write. Every packet that the
 * switch punts goes back to it, mapped or not.
 */
final class RelayTableManager {
  static final int MOST_HELD = 4096;
  static final Duration TICK = Duration.ofSeconds(1);
  static final Duration AUDIT_INTERVAL = Duration.ofMinutes(1);

  // Longer than a punt can wait on its way here.
  private static final Duration SURELY_INSTALLED = Duration.ofSeconds(5);
  private static final Duration BETWEEN_SLICES = Duration.ofMillis(5);

  private final SwitchContext context;
  private final Timer ticker;
  private final Timer auditTimer;
  private final RelayUpdates updates = new RelayUpdates();
  private final Set<String> full = new HashSet<>();
  private Map<Ip6Address, RelayTable> tables = new LinkedHashMap<>();
  private List<Punt> held = new ArrayList<>();
  private @Nullable RelayTableAudit fullAudit;
  private @Nullable RollingAudit rollingAudit;
  private long nextSlice;
  private boolean programmed;
  private boolean busy;
  // A write was refused, so the switch may differ. Nothing is allocated until it has been read.
  private boolean outOfSync;
  // The switch has punted a source that should be mapped, so an audit is due at the next tick.
  private boolean entryMissing;
  private boolean fullAuditWanted;
  private boolean fullAuditRunning;
  private boolean refusalLogged;
  private long lastAudit;

  RelayTableManager(SwitchContext context) {
    this.context = context;
    ticker = context.timer(this::tick);
    auditTimer = context.timer(this::proceed);
  }

  Collection<RelayTable> tables() {
    return tables.values();
  }

  /** The table of the relay SID that holds this address. */
  Optional<RelayTable> tableAt(Ip6Address address) {
    return context
        .network()
        .sidAt(context.node().name(), address)
        .map(sid -> tables.get(sid.address()));
  }

  void configure() {
    Map<Ip6Address, RelayTable> before = tables;
    tables = new LinkedHashMap<>();
    for (Sid sid : context.node().sids().stream().filter(Tunnels::isRelay).toList()) {
      RelayTable table = before.remove(sid.address());
      fullAuditWanted |= table == null || !table.sid().equals(sid);
      if (table == null || !table.sid().prefix().equals(sid.prefix())) {
        table = new RelayTable(sid, updates);
      }
      table.configure(sid, switchAges());
      tables.put(sid.address(), table);
    }
    fullAuditWanted |= !before.isEmpty();
    if (programmed && fullAuditWanted) {
      tick();
    }
  }

  void connected(List<Entity> found) {
    startFullAudit(found);
    fullAuditWanted = false;
  }

  void programmed() {
    programmed = true;
    tick();
  }

  void disconnected() {
    programmed = false;
    busy = false;
    fullAudit = null;
    rollingAudit = null;
    held = new ArrayList<>();
    updates.drain();
    ticker.cancel();
    auditTimer.cancel();
  }

  void newSource(Punt punt) {
    if (held.size() < MOST_HELD) {
      held.add(punt);
      proceed();
    } else {
      resume(punt);
    }
  }

  void idle(List<TableEntry> entries) {
    // A full audit would restore mappings that are removed now. Ignoring the notice is safe: the
    // switch repeats it, and the counters age the mappings too.
    if (outOfSync || fullAuditRunning) {
      return;
    }
    for (TableEntry entry : entries) {
      if (entry.getTableId() == RelaySourceTable.ID) {
        RelaySourceTable.Key key = RelaySourceTable.key(entry);
        RelayTable table = tables.get(key.sid());
        if (table != null) {
          table.expire(key.source(), context.now());
        }
      }
    }
    proceed();
  }

  /** Stratum sends no idle time-outs, so there the counters alone age the mappings. */
  private boolean switchAges() {
    return context.node().target().pipeline() == Target.Pipeline.BMV2;
  }

  private boolean auditIsDue() {
    Duration interval = AUDIT_INTERVAL;
    for (RelayTable table : tables.values()) {
      Duration quarter = table.options().idleTimeout().dividedBy(4);
      interval = switchAges() || interval.compareTo(quarter) < 0 ? interval : quarter;
    }
    return !tables.isEmpty() && context.now() - lastAudit >= interval.toNanos();
  }

  private void tick() {
    if (!tables.isEmpty() || outOfSync) {
      ticker.at(context.now() + TICK.toNanos());
    }
    if (!tables.isEmpty()) {
      context.send(Injection.TICK, Ticks.RELAY, 0, Ticks.FRAME);
    }
    // Audits start only here, so that a switch that keeps refusing is read once a tick and no more.
    if (!fullAuditRunning
        && (outOfSync || (rollingAudit == null && (entryMissing || auditIsDue())))) {
      if (outOfSync || size() <= RollingAudit.SLICE) {
        fullAuditWanted = true;
      } else {
        rollingAudit = new RollingAudit(tables.values());
        nextSlice = context.now();
        entryMissing = false;
        lastAudit = context.now();
      }
    }
    proceed();
  }

  private int size() {
    return tables.values().stream().mapToInt(RelayTable::size).sum();
  }

  private void proceed() {
    if (busy || !programmed) {
      return;
    }
    if (fullAudit != null) {
      continueFullAudit(fullAudit);
      return;
    }
    if (fullAuditWanted) {
      read();
      return;
    }
    if (continueRollingAudit()) {
      return;
    }
    List<Punt> packets = held;
    held = new ArrayList<>();
    if (!outOfSync) {
      packets.forEach(this::map);
    }
    List<List<Update>> stages = updates.drain();
    if (stages.isEmpty() || outOfSync) {
      packets.forEach(this::resume);
    } else {
      write(stages, packets);
    }
  }

  /** Reads the next slice if one is due, and says whether it was. */
  private boolean continueRollingAudit() {
    RollingAudit current = rollingAudit;
    if (current == null) {
      return false;
    }
    if (context.now() - nextSlice < 0) {
      auditTimer.at(nextSlice);
      return false;
    }
    List<Entity> queries = outOfSync ? List.of() : current.next();
    if (queries.isEmpty()) {
      rollingAudit = null;
      return false;
    }
    busy = true;
    context.read(
        queries,
        found -> {
          busy = false;
          nextSlice = context.now() + BETWEEN_SLICES.toNanos();
          fullAuditWanted |= !current.check(found, context.now());
          proceed();
        });
    return true;
  }

  private void read() {
    busy = true;
    fullAuditRunning = true;
    fullAuditWanted = false;
    rollingAudit = null;
    context.read(
        RelayTableAudit.QUERIES,
        found -> {
          busy = false;
          startFullAudit(found);
          proceed();
        });
  }

  private void startFullAudit(List<Entity> found) {
    updates.drain();
    fullAudit = new RelayTableAudit(found, new LinkedHashMap<>(tables), context::now);
    fullAuditRunning = true;
  }

  private void continueFullAudit(RelayTableAudit current) {
    if (!current.step()) {
      auditTimer.at(context.now());
      return;
    }
    fullAudit = null;
    fullAuditRunning = false;
    outOfSync = false;
    entryMissing = false;
    lastAudit = context.now();
    List<List<Update>> repairs = current.repairs();
    if (repairs.isEmpty()) {
      proceed();
    } else {
      write(repairs, List.of());
    }
  }

  private void map(Punt punt) {
    Bytes packet = punt.frame().skip(punt.header().offset());
    Ip6Address source = packet.ip6(8);
    RelayTable table = tables.get(packet.ip6(24));
    if (table == null
        || source.isUnspecified()
        || source.isLoopback()
        || source.isMulticast()
        || source.isLinkLocal()) {
      return;
    }
    OptionalLong age = table.age(source, context.now());
    if (age.isPresent()) {
      // The switch would not punt this source if it still had the entry.
      entryMissing |= age.getAsLong() > SURELY_INSTALLED.toNanos();
      return;
    }
    boolean mapped = table.allocate(source, size() < RelaySourceTable.SIZE, context.now());
    String name = table.sid().name();
    if (!mapped && full.add(name)) {
      context.emit(Event.Kind.RELAY, name, "full", "new sources go as plain End.B6.Encaps");
    } else if (mapped && table.size() <= table.options().maxMappings() * 0.9 && full.remove(name)) {
      context.emit(Event.Kind.RELAY, name, "has room", "");
    }
  }

  private void write(List<List<Update>> stages, List<Punt> packets) {
    busy = true;
    context.write(
        stages,
        result -> {
          busy = false;
          if (!result.ok()) {
            outOfSync = true;
            ticker.at(context.now() + TICK.toNanos());
          }
          if (refusalLogged == result.ok()) {
            refusalLogged = !refusalLogged;
            context.emit(
                Event.Kind.RELAY,
                "tables",
                refusalLogged ? "write refused" : "writable",
                refusalLogged
                    ? result.failures().get(0).code() + " " + result.failures().get(0).message()
                    : "");
          }
          packets.forEach(this::resume);
          proceed();
        });
  }

  private void resume(Punt punt) {
    context.send(Injection.RESUME, punt.header().port(), punt.header().vrf(), punt.frame());
  }
}
