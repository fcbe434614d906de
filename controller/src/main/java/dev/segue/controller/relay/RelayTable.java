package dev.segue.controller.relay;

import com.google.common.collect.Lists;
import dev.segue.controller.icmp.TokenBucket;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Relay;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.packets.address.Ip6Address;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One relay SID's mappings, oldest first. No step for one source depends on how many there are. */
final class RelayTable {
  private static final class Row {
    final RelayMapping mapping;
    final long made;
    long packets = -1;
    long lastActive;

    /** The number of the last full audit that found it on the switch. */
    long audit;

    Row(RelayMapping mapping, long now) {
      this.mapping = mapping;
      made = now;
      lastActive = now;
    }
  }

  final TokenBucket rateLimit = new TokenBucket();
  long relayed;
  long rateLimited;
  long discarded;

  private final Map<Ip6Address, Row> rows = new LinkedHashMap<>();
  private final ArgumentPool arguments;
  private final RelayUpdates updates;
  private Sid sid;
  private boolean switchAges;
  private long audits;

  // The argument pool must be rebuilt. This stays set if an audit is interrupted.
  private boolean argumentsStale;
  private long expired;
  private long replaced;
  private long refused;

  RelayTable(Sid sid, RelayUpdates updates) {
    this.sid = sid;
    this.updates = updates;
    arguments = new ArgumentPool(sid.argumentBits());
  }

  /** Takes new options for the same prefix. */
  void configure(Sid sid, boolean switchAges) {
    this.sid = sid;
    this.switchAges = switchAges;
  }

  Sid sid() {
    return sid;
  }

  Relay options() {
    return Behaviors.binding(sid.behavior()).flatMap(Behavior.Binding::relay).orElseThrow();
  }

  /** The idle time-out to give the switch. */
  Duration entryTimeout() {
    return switchAges ? options().idleTimeout() : Duration.ZERO;
  }

  int size() {
    return rows.size();
  }

  /** For how many nanoseconds a source has been mapped, if it is. */
  OptionalLong age(Ip6Address source, long now) {
    Row row = rows.get(source);
    return row == null ? OptionalLong.empty() : OptionalLong.of(now - row.made);
  }

  /**
   * Maps a new source, unless the table is full or every free argument is within its rest time.
   *
   * @param switchHasRoom whether the switch's tables, which all its SIDs share, can take one more
   */
  boolean allocate(Ip6Address source, boolean switchHasRoom, long now) {
    boolean room = switchHasRoom && rows.size() < options().maxMappings();
    if (!room && options().whenFull() == Relay.WhenFull.REPLACE_OLDEST && !rows.isEmpty()) {
      replaceOldest(now);
      room = true;
    }
    OptionalLong argument =
        room ? arguments.take(now, options().rest().toNanos()) : OptionalLong.empty();
    if (argument.isEmpty()) {
      refused++;
      return false;
    }
    RelayMapping mapping =
        new RelayMapping(sid.address(), source, sid.withArgument(argument.getAsLong()));
    rows.put(source, new Row(mapping, now));
    updates.add(mapping, entryTimeout());
    return true;
  }

  /** Frees a mapping that the switch has found idle. */
  void expire(Ip6Address source, long now) {
    Row row = rows.get(source);
    // A younger mapping was made after the notice was sent. Half the time-out allows for a switch
    // whose clock runs ahead.
    if (row != null && now - row.made >= options().idleTimeout().toNanos() / 2) {
      remove(row, now);
      expired++;
    }
  }

  /** Whether a mapping found on the switch is one that this SID could have made. */
  boolean couldOwn(RelayMapping mapping) {
    return mapping.argument() > 0
        && sid.withArgument(mapping.argument()).equals(mapping.tunnelSource())
        && sid.prefix().contains(mapping.tunnelSource());
  }

  /**
   * Adds the steps that make the table what the switch holds, age it by the switch's counters and
   * cut it to size.
   *
   * @param found in order of argument, by the time of those steps
   */
  void adopt(List<RelayEntries.Found> found, IncrementalWork steps, LongSupplier clock) {
    long audit = ++audits;
    List<Row> gone = new ArrayList<>();
    steps.forEach(found, each -> confirm(each.mapping(), clock.getAsLong()).audit = audit);
    steps.forEach(
        rows.values(),
        row -> {
          if (row.audit != audit) {
            gone.add(row);
          }
        });
    steps.forEach(
        gone,
        row -> {
          rows.remove(row.mapping.source());
          argumentsStale = true;
        });
    steps.then(
        () -> {
          if (argumentsStale) {
            argumentsStale = false;
            arguments.reset(
                found.stream().mapToLong(each -> each.mapping().argument()).toArray(),
                clock.getAsLong());
          }
        });
    steps.forEach(found, each -> age(each, clock.getAsLong()));
    steps.forEach(
        found,
        each -> {
          if (rows.size() > options().maxMappings()) {
            replaceOldest(clock.getAsLong());
          }
        });
  }

  /** Frees a mapping whose counter has not changed for the idle time-out. */
  void age(RelayEntries.Found found, long now) {
    Row row = rowOf(found.mapping());
    if (row == null) {
      return;
    }
    if (found.packets() < 0 || found.packets() != row.packets) {
      row.packets = found.packets();
      row.lastActive = now;
    } else if (now - row.lastActive >= options().idleTimeout().toNanos()) {
      remove(row, now);
      expired++;
    }
  }

  boolean holds(RelayMapping mapping) {
    return rowOf(mapping) != null;
  }

  /** The mappings of this moment. */
  List<RelayMapping> snapshot() {
    return Lists.transform(new ArrayList<>(rows.values()), row -> row.mapping);
  }

  RelayStatus status() {
    return new RelayStatus(
        sid.node(),
        sid.name(),
        sid.prefix(),
        rows.size(),
        options().maxMappings(),
        expired,
        replaced,
        refused,
        relayed,
        rateLimited,
        discarded);
  }

  Stream<MappingStatus> mappings(Instant time, long now) {
    return rows.values().stream()
        .map(
            row ->
                new MappingStatus(
                    sid.node(),
                    sid.name(),
                    row.mapping.argument(),
                    row.mapping.tunnelSource(),
                    row.mapping.source(),
                    time.minusNanos(now - row.made)));
  }

  private Row confirm(RelayMapping mapping, long now) {
    Row row = rowOf(mapping);
    if (row == null) {
      row = new Row(mapping, now);
      rows.remove(mapping.source());
      rows.put(mapping.source(), row);
      argumentsStale = true;
    }
    return row;
  }

  private @Nullable Row rowOf(RelayMapping mapping) {
    Row row = rows.get(mapping.source());
    return row != null && row.mapping.equals(mapping) ? row : null;
  }

  private void replaceOldest(long now) {
    remove(rows.values().iterator().next(), now);
    replaced++;
  }

  private void remove(Row row, long now) {
    rows.remove(row.mapping.source());
    arguments.free(row.mapping.argument(), now);
    updates.remove(row.mapping);
  }
}
