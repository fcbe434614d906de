package dev.segue.mapping.plan;

import static dev.segue.p4rt.entries.Updates.entity;

import com.google.common.collect.ImmutableList;
import dev.segue.p4rt.entries.Updates;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** How one switch's wanted entries differ between two live states. Each is given in full. */
public record Delta(
    ImmutableList<Entity> inserted, ImmutableList<Entity> modified, ImmutableList<Entity> deleted) {

  /** Compares the same part of two plans. */
  static Delta between(List<Entity> before, List<Entity> after) {
    Map<TableEntry, Entity> old = new LinkedHashMap<>();
    before.forEach(each -> old.put(key(each), each));
    ImmutableList.Builder<Entity> inserted = ImmutableList.builder();
    ImmutableList.Builder<Entity> modified = ImmutableList.builder();
    for (Entity wanted : after) {
      Entity was = old.remove(key(wanted));
      if (was == null) {
        inserted.add(wanted);
      } else if (!was.equals(wanted)) {
        modified.add(wanted);
      }
    }
    return new Delta(inserted.build(), modified.build(), ImmutableList.copyOf(old.values()));
  }

  public boolean isEmpty() {
    return inserted.isEmpty() && modified.isEmpty() && deleted.isEmpty();
  }

  /** The updates, make before break. Each stage must be acknowledged before the next is sent. */
  public List<List<Update>> stages() {
    Map<Integer, List<Update>> stages = new TreeMap<>();
    Function<Integer, List<Update>> stage =
        order -> stages.computeIfAbsent(order, unused -> new ArrayList<>());
    // A MODIFY of live state refers only to what is installed, so it need wait for no other.
    modified.forEach(each -> stage.apply(0).add(Updates.modify(each)));
    inserted.forEach(each -> stage.apply(rank(each)).add(Updates.insert(each)));
    deleted.forEach(
        each -> stage.apply(Integer.MAX_VALUE - rank(each)).add(Updates.delete(entity(key(each)))));
    return List.copyOf(stages.values());
  }

  private static int rank(Entity each) {
    return Tables.rank(each.getTableEntry().getTableId());
  }

  private static TableEntry key(Entity each) {
    return each.getTableEntry().toBuilder().clearAction().clearMetadata().build();
  }
}
