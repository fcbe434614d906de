package dev.segue.controller.relay;

import com.google.common.collect.Lists;
import dev.segue.controller.icmp.TokenBucket;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Relay;
import dev.segue.mapping.model.Sid;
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
    final Mapping mapping;
    final long made;
    long packets = -1;
    long lastActive;

    /** The last one that found it on the switch. */
    long survey;

    Row(Mapping mapping, long now) {
      this.mapping = mapping;
      made = now;
      lastActive = now;
    }
  }

  final TokenBucket budget = new TokenBucket();
  long relayed;
  long rateLimited;
  long discarded;

  private final Map<Ip6Address, Row> rows = new LinkedHashMap<>();
  private final ArgumentPool arguments;
  private final Changes changes;
  private Sid sid;
  private boolean switchAges;
  private long surveys;

  // It outlasts a survey that is cut short.
  private boolean argumentsStale;
  private long expired;
  private long replaced;
  private long refused;

  RelayTable(Sid sid, Changes changes) {
    this.sid = sid;
    this.changes = changes;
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
    return ((Behavior.Binding) sid.behavior()).relay().orElseThrow();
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
   * Maps a new source, unless the table is full or every free argument is resting.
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
    Mapping mapping = new Mapping(sid.address(), source, sid.withArgument(argument.getAsLong()));
    rows.put(source, new Row(mapping, now));
    changes.add(mapping, entryTimeout());
    return true;
  }

  /** Frees a mapping that the switch has found idle. */
  void expire(Ip6Address source, long now) {
    Row row = rows.get(source);
    // A younger one was made after the notice was sent. The switch's clock may run a little ahead.
    if (row != null && now - row.made >= options().idleTimeout().toNanos() / 2) {
      remove(row, now);
      expired++;
    }
  }

  /** Whether a mapping found on the switch is one that this SID could have made. */
  boolean couldOwn(Mapping mapping) {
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
  void adopt(List<Reading.Found> found, Steps steps, LongSupplier clock) {
    long survey = ++surveys;
    List<Row> gone = new ArrayList<>();
    steps.forEach(found, each -> confirm(each.mapping(), clock.getAsLong()).survey = survey);
    steps.forEach(
        rows.values(),
        row -> {
          if (row.survey != survey) {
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

  /** Frees a mapping whose counter has stood still for the idle time-out. */
  void age(Reading.Found found, long now) {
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

  boolean holds(Mapping mapping) {
    return rowOf(mapping) != null;
  }

  /** The mappings of this moment. */
  List<Mapping> snapshot() {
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

  private Row confirm(Mapping mapping, long now) {
    Row row = rowOf(mapping);
    if (row == null) {
      row = new Row(mapping, now);
      rows.remove(mapping.source());
      rows.put(mapping.source(), row);
      argumentsStale = true;
    }
    return row;
  }

  private @Nullable Row rowOf(Mapping mapping) {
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
    changes.remove(row.mapping);
  }
}
