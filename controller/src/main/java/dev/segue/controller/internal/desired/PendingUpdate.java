package dev.segue.controller.internal.desired;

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
 * One update that has yet to be written to a switch.
 *
 * @param key the entity's identity
 * @param makesRoom whether this is a delete that must come first, because its table is full
 */
public record PendingUpdate(Entity key, Update update, Origin origin, boolean makesRoom) {
  /** Why the update is needed. A later constant is more urgent. */
  public enum Origin {
    /** The switch was read and found to differ. */
    REPAIR,
    RELOAD,
    /** The live state has changed. */
    LIVE
  }

  /**
   * The order of writing: make before break. A reload takes each of its three steps on all switches
   * before the next.
   */
  public enum Step {
    MAKE_ROOM,
    /** New entries that attract no traffic by themselves. */
    RELOAD_PREPARE,
    MAKE,
    /** The changes that move traffic to the new entries. */
    RELOAD_SWITCH,
    BREAK,
    /** The deletion of the old entries. */
    RELOAD_CLEAN_UP
  }

  /** Updates of one stage do not depend on each other. */
  public record Stage(Step step, int order) implements Comparable<Stage> {
    @Override
    public int compareTo(Stage other) {
      return step != other.step ? step.compareTo(other.step) : Integer.compare(order, other.order);
    }
  }

  /** Wraps the updates of stages that are in make-before-break order. */
  public static List<PendingUpdate> of(List<List<Update>> stages, Origin origin) {
    List<PendingUpdate> updates = new ArrayList<>();
    for (int i = 0; i < stages.size(); i++) {
      boolean beforeMake =
          stages.subList(i + 1, stages.size()).stream()
              .flatMap(List::stream)
              .anyMatch(later -> later.getType() == Update.Type.INSERT);
      for (Update update : stages.get(i)) {
        boolean makesRoom = beforeMake && update.getType() == Update.Type.DELETE;
        updates.add(
            new PendingUpdate(
                DesiredState.SCHEMA.key(update.getEntity()), update, origin, makesRoom));
      }
    }
    return updates;
  }

  /** For each node, the fewest updates that have the effect of these runs in sequence. */
  static Map<String, List<PendingUpdate>> merge(List<Map<String, List<PendingUpdate>>> runs) {
    Map<String, List<PendingUpdate>> all = new HashMap<>();
    runs.forEach(
        run -> run.forEach((node, updates) -> all.merge(node, updates, PendingUpdate::merge)));
    return all;
  }

  private static List<PendingUpdate> merge(List<PendingUpdate> first, List<PendingUpdate> second) {
    Map<Entity, PendingUpdate> byKey = new LinkedHashMap<>();
    for (PendingUpdate pending : Iterables.concat(first, second)) {
      byKey.merge(pending.key, pending, PendingUpdate::followedBy);
    }
    return List.copyOf(byKey.values());
  }

  public PendingUpdate withOrigin(Origin other) {
    return new PendingUpdate(key, update, other, makesRoom);
  }

  public Stage stage() {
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

  /**
   * The one update with the effect of this and a later one of the same key; null if they cancel.
   */
  public @Nullable PendingUpdate followedBy(PendingUpdate next) {
    Update.Type type = next.update.getType();
    if (update.getType() == Update.Type.INSERT) {
      if (type == Update.Type.DELETE) {
        return null;
      }
      type = Update.Type.INSERT;
    } else if (type == Update.Type.INSERT) {
      type = Update.Type.MODIFY;
    }
    // A failover must not be held back with a reload, but a reload's deletion always must.
    boolean keepsOrigin = type != Update.Type.DELETE && origin.compareTo(next.origin) > 0;
    return new PendingUpdate(
        key,
        next.update.toBuilder().setType(type).build(),
        keepsOrigin ? origin : next.origin,
        next.makesRoom);
  }
}
