package dev.segue.controller.status;

import dev.segue.controller.bfd.BfdCounters;
import dev.segue.controller.core.Controller;
import dev.segue.controller.core.Status;
import dev.segue.controller.core.SwitchStatus;
import dev.segue.controller.icmp.IcmpStatus;
import dev.segue.controller.icmp.Tunnels;
import dev.segue.mapping.bindings.CounterArray;
import dev.segue.mapping.bindings.Counters;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Fallback;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.plan.Tables;
import dev.segue.p4rt.entries.Schema;
import dev.segue.p4rt.entries.Updates;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.CounterData;
import p4.v1.P4RuntimeOuterClass.CounterEntry;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Reads counters from all the switches at once. One that is slow or unreachable is left out. */
final class CounterReader {
  // Within the 10 s that Prometheus gives a scrape.
  private static final Duration COUNTER_TIMEOUT = Duration.ofSeconds(5);
  private static final Duration ENTRY_TIMEOUT = Duration.ofSeconds(60);

  /** A family of counters. The first three are the switch's, and the rest the controller's. */
  enum Kind {
    DROPS,
    PUNTS,
    FALLBACKS,
    ICMP,
    BFD_REFLECTED,
    BFD_DISCARDED,
    SESSION
  }

  record Count(String node, Kind kind, String name, long count) {}

  record Hits(String node, long packets, String entry) {}

  record Unread(String node, String reason) {}

  record Reading<T>(List<T> rows, List<Unread> unread) {}

  private record Array(Kind kind, CounterArray counter, IntFunction<@Nullable Enum<?>> names) {}

  private static final List<Array> ARRAYS =
      List.of(
          new Array(Kind.DROPS, Counters.DROPS, i -> i == 0 ? null : DropReason.of(i)),
          new Array(Kind.PUNTS, Counters.PUNTS, i -> i == 0 ? null : PuntReason.of(i)),
          new Array(Kind.FALLBACKS, Counters.FALLBACKS, CounterReader::fallback));

  private CounterReader() {}

  static Reading<Count> counters(Controller controller, Predicate<String> wanted)
      throws InterruptedException {
    List<Entity> queries = ARRAYS.stream().map(each -> each.counter.all()).toList();
    Reading<Count> read = read(controller, wanted, queries, COUNTER_TIMEOUT, CounterReader::cells);
    Comparator<Count> order = Comparator.comparing(Count::node).thenComparing(Count::kind);
    Stream<Count> own = ownCounts(controller).stream().filter(each -> wanted.test(each.node));
    return new Reading<>(
        Stream.concat(read.rows.stream(), own).sorted(order).toList(), read.unread);
  }

  /** The table entries that some packet has hit. */
  static Reading<Hits> entries(Controller controller, Predicate<String> wanted)
      throws InterruptedException {
    Schema schema = Schema.of(Tables.p4info());
    List<Entity> queries =
        Tables.p4info().getTablesList().stream()
            .map(
                table ->
                    Updates.entity(
                        TableEntry.newBuilder()
                            .setTableId(table.getPreamble().getId())
                            .setCounterData(CounterData.getDefaultInstance())
                            .build()))
            .toList();
    return read(
        controller,
        wanted,
        queries,
        ENTRY_TIMEOUT,
        (node, found) ->
            found.stream()
                .filter(each -> packets(each) > 0)
                .sorted(schema.order())
                .map(each -> new Hits(node, packets(each), schema.describe(uncounted(each)))));
  }

  private static @Nullable Fallback fallback(int index) {
    return Stream.of(Fallback.values()).filter(f -> f.value() == index).findFirst().orElse(null);
  }

  private static long packets(Entity entry) {
    return entry.getTableEntry().getCounterData().getPacketCount();
  }

  private static Entity uncounted(Entity entry) {
    return Updates.entity(entry.getTableEntry().toBuilder().clearCounterData().build());
  }

  private static Stream<Count> cells(String node, List<Entity> found) {
    List<Count> counts = new ArrayList<>();
    for (Entity entity : found) {
      CounterEntry cell = entity.getCounterEntry();
      for (Array array : ARRAYS) {
        Enum<?> name = array.names.apply((int) cell.getIndex().getIndex());
        if (array.counter.id() == cell.getCounterId() && name != null) {
          counts.add(
              new Count(node, array.kind, Words.spelling(name), cell.getData().getPacketCount()));
        }
      }
    }
    return counts.stream();
  }

  private static List<Count> ownCounts(Controller controller) {
    Status status = controller.status(IcmpStatus.class, BfdCounters.class, SwitchStatus.class);
    List<Count> all = new ArrayList<>();
    for (IcmpStatus icmp : status.all(IcmpStatus.class)) {
      addFields(all, icmp.node(), Kind.ICMP, icmp);
    }
    for (SwitchStatus each : status.all(SwitchStatus.class)) {
      addFields(all, each.node(), Kind.SESSION, each.counts());
    }
    for (BfdCounters bfd : status.all(BfdCounters.class)) {
      all.add(new Count(bfd.node(), Kind.BFD_REFLECTED, "all", bfd.reflected()));
      all.add(new Count(bfd.node(), Kind.BFD_REFLECTED, "routed", bfd.routed()));
      bfd.discarded()
          .forEach(
              (reason, count) ->
                  all.add(
                      new Count(bfd.node(), Kind.BFD_DISCARDED, Words.spelling(reason), count)));
    }
    return all;
  }

  private static void addFields(List<Count> all, String node, Kind kind, Record counts) {
    Json.numbersIn(counts).forEach((name, count) -> all.add(new Count(node, kind, name, count)));
  }

  private static <T> Reading<T> read(
      Controller controller,
      Predicate<String> wanted,
      List<Entity> queries,
      Duration timeout,
      BiFunction<String, List<Entity>, Stream<T>> rows)
      throws InterruptedException {
    Reading<T> reading = new Reading<>(new ArrayList<>(), new ArrayList<>());
    Map<String, Future<List<Entity>>> reads = new LinkedHashMap<>();
    Status status = controller.status(SwitchStatus.class);
    for (SwitchStatus each : status.all(SwitchStatus.class)) {
      if (!wanted.test(each.node())) {
        continue;
      }
      switch (each.state()) {
        case CONNECTING, UNREACHABLE, ELSEWHERE ->
            reading.unread.add(
                new Unread(each.node(), "the switch is " + Words.spelling(each.state())));
        case STANDBY -> {
          // A standby knows no keys, and reading the relay's tables whole would delay failovers.
          List<Entity> planned = queries.stream().filter(q -> !Tables.isDynamic(q)).toList();
          reads.put(each.node(), controller.read(each.node(), planned));
          if (planned.size() < queries.size()
              && status.network().node(each.node()).sids().stream().anyMatch(Tunnels::isRelay)) {
            reading.unread.add(
                new Unread(each.node(), "only its primary reads the relay's tables"));
          }
        }
        default -> reads.put(each.node(), controller.read(each.node(), queries));
      }
    }
    long deadline = System.nanoTime() + timeout.toNanos();
    for (Map.Entry<String, Future<List<Entity>>> read : reads.entrySet()) {
      String node = read.getKey();
      try {
        List<Entity> found =
            read.getValue().get(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
        rows.apply(node, found).forEachOrdered(reading.rows::add);
      } catch (ExecutionException e) {
        Throwable cause = e.getCause() == null ? e : e.getCause();
        reading.unread.add(new Unread(node, String.valueOf(cause.getMessage())));
      } catch (TimeoutException e) {
        reading.unread.add(new Unread(node, "no answer in " + timeout.toSeconds() + " s"));
      }
    }
    return reading;
  }
}
