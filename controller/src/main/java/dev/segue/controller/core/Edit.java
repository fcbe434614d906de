package dev.segue.controller.core;

import com.google.common.collect.Iterables;
import dev.segue.mapping.bindings.SteerIpv4Table;
import dev.segue.mapping.bindings.SteerIpv6Table;
import dev.segue.mapping.plan.Tables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * One update that a switch is owed.
 *
 * @param key the entity's identity
 * @param makesRoom whether this is a delete that must come first, because its table is full
 */
record Edit(Entity key, Update update, Origin origin, boolean makesRoom) {
  /** Why it is owed. */
  enum Origin {
    /** The switch was read and found to differ. */
    REPAIR,
    RELOAD,
    /** The live state has changed. */
    LIVE
  }

  /** Make before break. A reload takes its three steps on all switches together. */
  enum Step {
    MAKE_ROOM,
    /** New entries that draw no traffic to themselves. */
    RELOAD_PREPARE,
    MAKE,
    RELOAD_SWITCH,
    BREAK,
    RELOAD_CLEAN_UP
  }

  /** Edits of one stage do not depend on each other. */
  record Stage(Step step, int order) implements Comparable<Stage> {
    @Override
    public int compareTo(Stage other) {
      return step != other.step ? step.compareTo(other.step) : Integer.compare(order, other.order);
    }
  }

  /** The edits for stages that are in make-before-break order. */
  static List<Edit> of(List<List<Update>> stages, Origin origin) {
    List<Edit> edits = new ArrayList<>();
    for (int i = 0; i < stages.size(); i++) {
      boolean beforeMake =
          stages.subList(i + 1, stages.size()).stream()
              .flatMap(List::stream)
              .anyMatch(later -> later.getType() == Update.Type.INSERT);
      for (Update update : stages.get(i)) {
        boolean makesRoom = beforeMake && update.getType() == Update.Type.DELETE;
        edits.add(new Edit(SwitchSpec.SCHEMA.key(update.getEntity()), update, origin, makesRoom));
      }
    }
    return edits;
  }

  /** For each node, the fewest edits that do what these do one after the other. */
  static Map<String, List<Edit>> net(List<Map<String, List<Edit>>> runs) {
    Map<String, List<Edit>> all = new HashMap<>();
    runs.forEach(run -> run.forEach((node, edits) -> all.merge(node, edits, Edit::net)));
    return all;
  }

  private static List<Edit> net(List<Edit> first, List<Edit> second) {
    Map<Entity, Edit> byKey = new LinkedHashMap<>();
    for (Edit edit : Iterables.concat(first, second)) {
      byKey.merge(edit.key, edit, Edit::followedBy);
    }
    return List.copyOf(byKey.values());
  }

  Edit from(Origin other) {
    return new Edit(key, update, other, makesRoom);
  }

  Stage stage() {
    int table = key.getTableEntry().getTableId();
    int rank = key.hasTableEntry() ? Tables.rank(table) : -1;
    boolean reload = origin == Origin.RELOAD;
    if (update.getType() == Update.Type.DELETE) {
      Step late = reload ? Step.RELOAD_CLEAN_UP : Step.BREAK;
      return new Stage(makesRoom ? Step.MAKE_ROOM : late, -rank);
    }
    if (!reload) {
      // A failover refers only to what is installed, so it waits for no other stage.
      boolean failover = origin == Origin.LIVE && update.getType() == Update.Type.MODIFY;
      return new Stage(Step.MAKE, failover ? 0 : rank);
    }
    boolean inert =
        update.getType() == Update.Type.INSERT
            && table != SteerIpv4Table.ID
            && table != SteerIpv6Table.ID;
    return new Stage(inert ? Step.RELOAD_PREPARE : Step.RELOAD_SWITCH, rank);
  }

  /** The one edit that does what this and a later one of the same key do, if any is needed. */
  @Nullable Edit followedBy(Edit next) {
    Update.Type type = next.update.getType();
    if (update.getType() == Update.Type.INSERT) {
      if (type == Update.Type.DELETE) {
        return null;
      }
      type = Update.Type.INSERT;
    } else if (type == Update.Type.INSERT) {
      type = Update.Type.MODIFY;
    }
    // A failover must not wait with a reload, but a reload's deletion must wait whatever came
    // first.
    boolean keepsOrigin = type != Update.Type.DELETE && origin.compareTo(next.origin) > 0;
    return new Edit(
        key,
        next.update.toBuilder().setType(type).build(),
        keepsOrigin ? origin : next.origin,
        next.makesRoom);
  }
}
