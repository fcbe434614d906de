package dev.segue.controller.internal.reconcile;

import dev.segue.controller.internal.desired.PendingUpdate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;

/**
 * The updates that a switch has not been sent yet, in the order to send them. It holds one for each
 * key, so a slow switch costs no more memory than its tables, and gets only the latest value.
 */
final class UpdateBacklog {
  private final Map<Entity, PendingUpdate> byKey = new HashMap<>();
  private final SortedMap<PendingUpdate.Stage, Map<Entity, PendingUpdate>> byStage =
      new TreeMap<>();
  private PendingUpdate.Step reloadLimit = PendingUpdate.Step.RELOAD_CLEAN_UP;

  void add(PendingUpdate pending) {
    PendingUpdate earlier = remove(pending.key());
    put(earlier == null ? pending : earlier.followedBy(pending));
  }

  /** Adds an update that was due before any that is here. */
  void addFirst(PendingUpdate pending) {
    PendingUpdate later = remove(pending.key());
    put(later == null ? pending : pending.followedBy(later));
  }

  /** Holds back a reload's updates beyond this step. Other updates are not held back. */
  void limitReload(PendingUpdate.Step step) {
    reloadLimit = step;
  }

  boolean isLimited() {
    return reloadLimit != PendingUpdate.Step.RELOAD_CLEAN_UP;
  }

  /** Whether any of a reload's updates is due now. */
  boolean hasNextOfReload() {
    return byKey.values().stream()
        .anyMatch(
            pending -> pending.origin() == PendingUpdate.Origin.RELOAD && !isHeld(pending.stage()));
  }

  /** Removes the next updates, by stage. */
  List<List<PendingUpdate>> take(int limit) {
    List<List<PendingUpdate>> stages = new ArrayList<>();
    int room = limit;
    for (var stage : byStage.entrySet()) {
      if (room > 0 && !isHeld(stage.getKey())) {
        List<PendingUpdate> updates = stage.getValue().values().stream().limit(room).toList();
        room -= updates.size();
        stages.add(updates);
      }
    }
    stages.forEach(stage -> stage.forEach(pending -> remove(pending.key())));
    return stages;
  }

  /** Drops all but the changes of live state. */
  void retainLive() {
    byKey.values().stream()
        .filter(pending -> pending.origin() != PendingUpdate.Origin.LIVE)
        .toList()
        .forEach(pending -> remove(pending.key()));
  }

  boolean hasNext() {
    return !byStage.keySet().stream().allMatch(this::isHeld);
  }

  Set<Entity> keys() {
    return Collections.unmodifiableSet(byKey.keySet());
  }

  private boolean isHeld(PendingUpdate.Stage stage) {
    return stage.step().compareTo(reloadLimit) > 0
        && (stage.step() == PendingUpdate.Step.RELOAD_SWITCH
            || stage.step() == PendingUpdate.Step.RELOAD_CLEAN_UP);
  }

  private void put(@Nullable PendingUpdate pending) {
    if (pending != null) {
      byKey.put(pending.key(), pending);
      byStage
          .computeIfAbsent(pending.stage(), stage -> new LinkedHashMap<>())
          .put(pending.key(), pending);
    }
  }

  private @Nullable PendingUpdate remove(Entity key) {
    PendingUpdate pending = byKey.remove(key);
    if (pending != null) {
      byStage.computeIfPresent(
          pending.stage(),
          (stage, updates) -> {
            updates.remove(key);
            return updates.isEmpty() ? null : updates;
          });
    }
    return pending;
  }
}
