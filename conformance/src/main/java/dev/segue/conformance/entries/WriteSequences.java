package dev.segue.conformance.entries;

import dev.segue.conformance.entries.SwitchPair.TestUpdate;
import dev.segue.p4rt.entries.Updates;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import p4.config.v1.P4InfoOuterClass.Table;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * Random sequences of writes, made from a seed. A switch may reorder a batch, so no batch names a
 * key twice.
 */
final class WriteSequences {
  private static final int ROUNDS = 20;
  private static final int UPDATES_PER_ROUND = 100;
  private static final int TRIES_PER_FLAW = 200;
  private static final int LARGEST_TABLE_TO_FILL = 4096;

  private final SwitchPair pair;
  private final RandomEntries entries;
  private List<Entity> installed = List.of();

  WriteSequences(SwitchPair pair, RandomEntries entries) {
    this.pair = pair;
    this.entries = entries;
  }

  /** Rounds of a well-formed batch and a malformed one, with the state compared after each. */
  void validAndInvalid() throws InterruptedException {
    installed = pair.reference.read();
    for (int round = 1; round <= ROUNDS; round++) {
      writeAndCompare(wellFormed(), "the well-formed writes of round " + round);
      writeAndCompare(malformed(), "the malformed writes of round " + round);
    }
  }

  /** Fills the smallest table that random keys can fill, and writes one entry more. */
  Optional<String> overfill() throws InterruptedException {
    List<Table> bySize =
        entries.tables.stream()
            .filter(table -> table.getSize() <= LARGEST_TABLE_TO_FILL)
            .sorted(Comparator.comparingLong(Table::getSize))
            .toList();
    for (Table table : bySize) {
      Map<Entity, Entity> distinct = new LinkedHashMap<>();
      for (int i = 0; i < 20 * (table.getSize() + 1) && distinct.size() <= table.getSize(); i++) {
        Entity entity = entries.entity(table);
        distinct.put(pair.schema.key(entity), entity);
      }
      if (distinct.size() > table.getSize()) {
        List<Update> inserts = distinct.values().stream().map(Updates::insert).toList();
        writeAndCompare(
            inserts.stream()
                .skip(1)
                .map(insert -> new TestUpdate(insert, UpdateFlaw.NONE))
                .toList(),
            "filling the table");
        writeAndCompare(
            List.of(new TestUpdate(inserts.get(0), UpdateFlaw.TABLE_FULL)), "one entry more");
        return Optional.of(table.getPreamble().getAlias());
      }
    }
    return Optional.empty();
  }

  private void writeAndCompare(List<TestUpdate> batch, String what) throws InterruptedException {
    boolean sameOutcomes = pair.write(batch);
    installed = pair.reference.read();
    if (!sameOutcomes
        || !pair.compare(
            "the target differs from the reference after " + what, installed, pair.target.read())) {
      pair.resynchronize();
    }
  }

  private List<TestUpdate> wellFormed() {
    List<TableEntry> present =
        installed.stream()
            .map(Entity::getTableEntry)
            .filter(
                entry ->
                    entries.tables.stream()
                        .anyMatch(table -> table.getPreamble().getId() == entry.getTableId()))
            .toList();
    Map<Entity, TestUpdate> batch = new LinkedHashMap<>();
    for (int i = 0; i < UPDATES_PER_ROUND; i++) {
      Update update = wellFormed(present);
      batch.put(pair.schema.key(update.getEntity()), new TestUpdate(update, UpdateFlaw.NONE));
    }
    return List.copyOf(batch.values());
  }

  private Update wellFormed(List<TableEntry> present) {
    if (entries.info.getMetersCount() > 0 && entries.random.nextInt(30) == 0) {
      return Updates.modify(entries.meter());
    }
    boolean known = !present.isEmpty() && entries.random.nextBoolean();
    Entity entity =
        known
            ? Updates.entity(entries.changed(entries.oneOf(present)))
            : entries.entity(entries.oneOf(entries.tables));
    // Most updates succeed. One in five gets ALREADY_EXISTS or NOT_FOUND.
    if (known == (entries.random.nextInt(5) == 0)) {
      return Updates.insert(entity);
    }
    return entries.random.nextBoolean()
        ? Updates.modify(entity)
        : Updates.delete(entries.random.nextBoolean() ? entity : pair.schema.key(entity));
  }

  /** One update for each flaw, on keys that are free, so that the flaw is all that is wrong. */
  private List<TestUpdate> malformed() {
    Set<Entity> taken = new HashSet<>();
    installed.forEach(entity -> taken.add(pair.schema.key(entity)));
    List<TestUpdate> batch = new ArrayList<>();
    for (UpdateFlaw flaw : UpdateFlaw.values()) {
      for (int i = 0; i < TRIES_PER_FLAW; i++) {
        Entity valid = entries.entity(entries.oneOf(entries.tables));
        Optional<Update> invalid = InvalidUpdates.withFlaw(entries, valid.getTableEntry(), flaw);
        // A lenient switch may apply the update under either key.
        List<Entity> keys =
            invalid.isEmpty()
                ? List.of()
                : List.of(pair.schema.key(valid), pair.schema.key(invalid.get().getEntity()));
        if (invalid.isPresent() && keys.stream().noneMatch(taken::contains)) {
          taken.addAll(keys);
          batch.add(new TestUpdate(invalid.get(), flaw));
          break;
        }
      }
    }
    return batch;
  }
}
