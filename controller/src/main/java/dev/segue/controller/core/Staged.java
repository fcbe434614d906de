package dev.segue.controller.core;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import dev.segue.p4rt.entries.Updates;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;

/**
 * The first step of a reload: new entries that draw no traffic, and the deletions that make room
 * for them. It is written while the old network still runs, so it can be given up.
 */
record Staged(ImmutableMap<String, List<Edit>> edits) {
  static final Staged NONE = new Staged(ImmutableMap.of());

  /** What a node's switch should hold, given what the running network plans for it. */
  List<Entity> applyTo(String node, List<Entity> planned) {
    if (!edits.containsKey(node)) {
      return planned;
    }
    Map<Entity, Edit> left = byKey(node);
    List<Entity> wanted = new ArrayList<>();
    for (Entity entity : planned) {
      Edit edit = left.remove(SwitchSpec.SCHEMA.key(entity));
      if (edit == null || !edit.makesRoom()) {
        wanted.add(entity);
      }
    }
    left.values().stream()
        .filter(edit -> !edit.makesRoom())
        .forEach(edit -> wanted.add(edit.update().getEntity()));
    return wanted;
  }

  /** What is left of a whole reload's edits once these have been written. */
  Map<String, List<Edit>> restOf(Map<String, List<Edit>> whole) {
    Map<String, List<Edit>> undone =
        Maps.transformValues(edits, each -> each.stream().map(Staged::undo).toList());
    Map<String, List<Edit>> rest = new HashMap<>();
    Edit.net(List.of(undone, whole))
        .forEach(
            (node, net) -> {
              Map<Entity, Edit> written = byKey(node);
              rest.put(node, net.stream().filter(e -> !repeats(e, written.get(e.key()))).toList());
            });
    return rest;
  }

  private static boolean repeats(Edit edit, @Nullable Edit written) {
    return written != null && written.update().getEntity().equals(edit.update().getEntity());
  }

  private static Edit undo(Edit edit) {
    return new Edit(
        edit.key(),
        edit.makesRoom() ? Updates.insert(edit.key()) : Updates.delete(edit.key()),
        edit.origin(),
        false);
  }

  private Map<Entity, Edit> byKey(String node) {
    Map<Entity, Edit> byKey = new HashMap<>();
    edits.getOrDefault(node, List.of()).forEach(edit -> byKey.put(edit.key(), edit));
    return byKey;
  }
}
