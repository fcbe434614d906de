package dev.segue.p4rt.entries;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * How a switch's entities differ from the wanted ones. Each list is normalized, and in the schema's
 * order.
 *
 * <p>What a controller cannot remove is never extra: default entries, the entries of constant
 * tables, counters, and meters without rates.
 */
public final class EntityDiff {
  /** One entity that both sides have, with different contents. */
  public record Change(Entity wanted, Entity actual) {}

  private final Schema schema;
  private final ImmutableList<Entity> missing;
  private final ImmutableList<Entity> extra;
  private final ImmutableList<Change> changed;
  private final Multiset<Integer> tableUse = HashMultiset.create();

  private EntityDiff(Schema schema, Iterable<Entity> wanted, Iterable<Entity> actual) {
    this.schema = schema;
    Map<Entity, Entity> unmatched = new HashMap<>();
    for (Entity entity : actual) {
      Entity normal = schema.normalize(entity);
      if (unmatched.put(EntityNormalizer.key(normal), normal) == null && !isPermanent(normal)) {
        tableUse.add(normal.getTableEntry().getTableId());
      }
    }
    Set<Entity> seen = new HashSet<>();
    List<Entity> absent = new ArrayList<>();
    List<Change> different = new ArrayList<>();
    for (Entity entity : wanted) {
      Entity normal = schema.normalize(entity);
      Entity key = EntityNormalizer.key(normal);
      if (!seen.add(key)) {
        throw new IllegalArgumentException("wanted twice: " + schema.describe(key));
      }
      Entity found = unmatched.remove(key);
      if (found == null) {
        absent.add(normal);
      } else if (!ReadBack.isEquivalent(normal, found)) {
        different.add(new Change(normal, found));
      }
    }
    missing = ImmutableList.sortedCopyOf(schema.order(), absent);
    extra =
        unmatched.values().stream()
            .filter(this::isRemovable)
            .sorted(schema.order())
            .collect(toImmutableList());
    changed =
        ImmutableList.sortedCopyOf(Comparator.comparing(Change::wanted, schema.order()), different);
  }

  /**
   * Compares the two sides.
   *
   * @throws IllegalArgumentException if two wanted entities have the same key
   */
  public static EntityDiff between(
      Schema schema, Iterable<Entity> wanted, Iterable<Entity> actual) {
    return new EntityDiff(schema, wanted, actual);
  }

  public ImmutableList<Entity> missing() {
    return missing;
  }

  public ImmutableList<Entity> extra() {
    return extra;
  }

  public ImmutableList<Change> changed() {
    return changed;
  }

  public boolean isEmpty() {
    return missing.isEmpty() && extra.isEmpty() && changed.isEmpty();
  }

  /** The differences for a person to read. A changed entity takes two lines. */
  public ImmutableList<String> lines() {
    ImmutableList.Builder<String> lines = ImmutableList.builder();
    missing.forEach(entity -> lines.add("missing " + schema.describe(entity)));
    extra.forEach(entity -> lines.add("extra   " + schema.describe(entity)));
    changed.forEach(
        change ->
            lines.add(
                "changed " + schema.describe(change.wanted()),
                "  found " + schema.describe(change.actual())));
    return lines.build();
  }

  /** {@link #stages(IntUnaryOperator)} for tables that do not depend on each other. */
  public List<List<Update>> stages() {
    return stages(tableId -> 0);
  }

  /**
   * The updates that remove the difference, make before break. Each stage must be acknowledged
   * before the next is sent. A table too full for its new entries loses its extra ones first.
   *
   * @param rankOfTable for a table's id, a number higher than those of the tables that its entries
   *     refer to; low ranks are written first and deleted last
   */
  public List<List<Update>> stages(IntUnaryOperator rankOfTable) {
    NavigableMap<Long, List<Update>> additions = new TreeMap<>();
    NavigableMap<Long, List<Update>> removals = new TreeMap<>();
    Multiset<Integer> peakUse = HashMultiset.create(tableUse);
    for (Entity entity : missing) {
      boolean exists = isPermanent(entity);
      stage(additions, entity, rankOfTable)
          .add(exists ? Updates.modify(entity) : Updates.insert(entity));
      peakUse.add(entity.getTableEntry().getTableId(), exists ? 0 : 1);
    }
    changed.forEach(
        change ->
            stage(additions, change.wanted(), rankOfTable).add(Updates.modify(change.wanted())));
    List<Update> makeRoom = new ArrayList<>();
    for (Entity entity : extra) {
      int tableId = entity.getTableEntry().getTableId();
      Entity key = EntityNormalizer.key(entity);
      if (entity.hasTableEntry() && peakUse.count(tableId) > schema.table(tableId).getSize()) {
        peakUse.remove(tableId);
        makeRoom.add(Updates.delete(key));
      } else {
        stage(removals, entity, rankOfTable)
            .add(isPermanent(entity) ? Updates.modify(key) : Updates.delete(key));
      }
    }
    return Stream.of(List.of(makeRoom), additions.values(), removals.descendingMap().values())
        .flatMap(Collection::stream)
        .filter(stage -> !stage.isEmpty())
        .toList();
  }

  @Override
  public String toString() {
    return String.join("\n", lines());
  }

  private static List<Update> stage(
      Map<Long, List<Update>> stages, Entity entity, IntUnaryOperator rankOfTable) {
    long rank =
        switch (entity.getEntityCase()) {
          case TABLE_ENTRY -> rankOfTable.applyAsInt(entity.getTableEntry().getTableId());
          case ACTION_PROFILE_GROUP -> Long.MIN_VALUE + 1;
          case DIRECT_COUNTER_ENTRY, DIRECT_METER_ENTRY -> Long.MAX_VALUE;
          default -> Long.MIN_VALUE;
        };
    return stages.computeIfAbsent(rank, unused -> new ArrayList<>());
  }

  /** Whether it always exists, and so takes MODIFY only. */
  private static boolean isPermanent(Entity entity) {
    return switch (entity.getEntityCase()) {
      case TABLE_ENTRY -> entity.getTableEntry().getIsDefaultAction();
      case METER_ENTRY,
          DIRECT_METER_ENTRY,
          COUNTER_ENTRY,
          DIRECT_COUNTER_ENTRY,
          REGISTER_ENTRY,
          VALUE_SET_ENTRY ->
          true;
      default -> false;
    };
  }

  private boolean isRemovable(Entity entity) {
    if (isPermanent(entity)) {
      return entity.getMeterEntry().hasConfig() || entity.getDirectMeterEntry().hasConfig();
    }
    return !schema.table(entity.getTableEntry().getTableId()).getIsConstTable();
  }
}
