package dev.segue.controller.internal.connection;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterators;
import com.google.common.collect.PeekingIterator;
import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.segue.p4rt.entries.Updates;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * Splits the queries of one read into requests that each cost the switch little.
 *
 * <p>PI reads a whole table or one key, and ignores every other filter. So small tables are read
 * whole, several to a request, and a large one by the keys that it is known to hold.
 */
final class ReadChunks {
  /** For one request. The unit is one entry of a table that is read whole. */
  static final int BUDGET = 600;

  private static final int KEY_COST = 3;

  /** bmv2 finds a key that has a priority by walking its table, this many entries to the unit. */
  private static final int WALKED_PER_UNIT = 250;

  /** The counter and meter arrays have no more cells than this. */
  private static final int ARRAY_COST = 32;

  private static final ByteString MATCHES_ANYTHING = ByteString.EMPTY;

  private record Query(Entity entity, int cost) {}

  private final @Nullable InstalledKeys keys;
  private final PeekingIterator<Query> queries;

  /**
   * @param keys null if they are not known; then each table is a request of its own
   */
  ReadChunks(P4Info program, @Nullable InstalledKeys keys, List<Entity> wanted) {
    this.keys = keys;
    Iterator<Entity> byTable =
        wanted.stream().flatMap(query -> tableByTable(program, query)).toList().iterator();
    // Lazy, so that a table is sized when its turn comes.
    queries =
        Iterators.peekingIterator(Iterators.concat(Iterators.transform(byTable, this::split)));
  }

  boolean hasNext() {
    return queries.hasNext();
  }

  /** The next request; empty at the end. */
  List<Entity> next() {
    List<Entity> chunk = new ArrayList<>();
    int cost = 0;
    while (queries.hasNext()
        && (chunk.isEmpty() || cost + requireNonNull(queries.peek()).cost <= BUDGET)) {
      Query query = requireNonNull(queries.next());
      chunk.add(query.entity);
      cost += query.cost;
    }
    return chunk;
  }

  static boolean asksForEveryTable(Entity query) {
    return asksForWholeTables(query) && query.getTableEntry().getTableId() == 0;
  }

  private static boolean asksForWholeTables(Entity query) {
    return query.hasTableEntry()
        && query.getTableEntry().toBuilder()
            .clearTableId()
            .clearCounterData()
            .build()
            .equals(TableEntry.getDefaultInstance());
  }

  static Stream<Entity> tableByTable(P4Info program, Entity query) {
    if (!asksForEveryTable(query)) {
      return Stream.of(query);
    }
    return program.getTablesList().stream()
        .map(table -> query.getTableEntry().toBuilder().setTableId(table.getPreamble().getId()))
        .map(each -> Updates.entity(each.build()));
  }

  private Iterator<Query> split(Entity query) {
    TableEntry entry = query.getTableEntry();
    if (keys == null || !asksForWholeTables(query)) {
      return Iterators.singletonIterator(new Query(query, cost(query)));
    }
    Set<ByteString> installed = keys.of(entry.getTableId());
    int size = installed.size();
    // To ask for a key that has no field is to ask for the whole table.
    if (size <= BUDGET || installed.contains(MATCHES_ANYTHING)) {
      return Iterators.singletonIterator(new Query(query, Math.max(1, size)));
    }
    return Iterators.transform(
        installed.iterator(),
        key -> {
          TableEntry one = withKey(entry, key);
          int walk = one.getPriority() == 0 ? 0 : size / WALKED_PER_UNIT;
          return new Query(Updates.entity(one), KEY_COST + walk);
        });
  }

  private static int cost(Entity query) {
    if (query.hasTableEntry()) {
      return query.getTableEntry().getMatchCount() > 0 ? KEY_COST : BUDGET;
    }
    return query.hasDirectCounterEntry() || query.hasDirectMeterEntry() ? BUDGET : ARRAY_COST;
  }

  private static TableEntry withKey(TableEntry query, ByteString key) {
    try {
      return query.toBuilder().mergeFrom(key).build();
    } catch (InvalidProtocolBufferException e) {
      throw new IllegalStateException("a key does not parse", e);
    }
  }
}
