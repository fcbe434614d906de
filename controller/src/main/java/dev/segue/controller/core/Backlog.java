package dev.segue.controller.core;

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
 * The edits that a switch has not been sent yet, in the order to send them. It holds one for each
 * key, so a slow switch costs no more memory than its tables, and gets only the latest value.
 */
final class Backlog {
  private final Map<Entity, Edit> byKey = new HashMap<>();
  private final SortedMap<Edit.Stage, Map<Entity, Edit>> byStage = new TreeMap<>();
  private Edit.Step reloadLimit = Edit.Step.RELOAD_CLEAN_UP;

  void add(Edit edit) {
    Edit earlier = remove(edit.key());
    put(earlier == null ? edit : earlier.followedBy(edit));
  }

  /** Adds an edit that was due before any that is here. */
  void addFirst(Edit edit) {
    Edit later = remove(edit.key());
    put(later == null ? edit : edit.followedBy(later));
  }

  /** Holds back a reload's edits beyond this step. Others pass them. */
  void limitReload(Edit.Step step) {
    reloadLimit = step;
  }

  boolean isLimited() {
    return reloadLimit != Edit.Step.RELOAD_CLEAN_UP;
  }

  /** Whether any of a reload's edits is due now. */
  boolean hasNextOfReload() {
    return byKey.values().stream()
        .anyMatch(edit -> edit.origin() == Edit.Origin.RELOAD && !isHeld(edit.stage()));
  }

  /** Removes the next edits, by stage. */
  List<List<Edit>> take(int limit) {
    List<List<Edit>> stages = new ArrayList<>();
    int room = limit;
    for (var stage : byStage.entrySet()) {
      if (room > 0 && !isHeld(stage.getKey())) {
        List<Edit> edits = stage.getValue().values().stream().limit(room).toList();
        room -= edits.size();
        stages.add(edits);
      }
    }
    stages.forEach(stage -> stage.forEach(edit -> remove(edit.key())));
    return stages;
  }

  /** Forgets all but the changes of live state. */
  void retainLive() {
    byKey.values().stream()
        .filter(edit -> edit.origin() != Edit.Origin.LIVE)
        .toList()
        .forEach(edit -> remove(edit.key()));
  }

  boolean hasNext() {
    return !byStage.keySet().stream().allMatch(this::isHeld);
  }

  Set<Entity> keys() {
    return Collections.unmodifiableSet(byKey.keySet());
  }

  private boolean isHeld(Edit.Stage stage) {
    return stage.step().compareTo(reloadLimit) > 0
        && (stage.step() == Edit.Step.RELOAD_SWITCH || stage.step() == Edit.Step.RELOAD_CLEAN_UP);
  }

  private void put(@Nullable Edit edit) {
    if (edit != null) {
      byKey.put(edit.key(), edit);
      byStage.computeIfAbsent(edit.stage(), stage -> new LinkedHashMap<>()).put(edit.key(), edit);
    }
  }

  private @Nullable Edit remove(Entity key) {
    Edit edit = byKey.remove(key);
    if (edit != null) {
      byStage.computeIfPresent(
          edit.stage(),
          (stage, edits) -> {
            edits.remove(key);
            return edits.isEmpty() ? null : edits;
          });
    }
    return edit;
  }
}
