package dev.segue.controller.internal.desired;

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
 * The first step of a reload: new entries that attract no traffic, and the deletions that make room
 * for them. It is written while the old network still runs, so it can be given up.
 */
public record StagedUpdates(ImmutableMap<String, List<PendingUpdate>> updates) {
  public static final StagedUpdates NONE = new StagedUpdates(ImmutableMap.of());

  /** What a node's switch should hold, given what the running network plans for it. */
  List<Entity> applyTo(String node, List<Entity> planned) {
    if (!updates.containsKey(node)) {
      return planned;
    }
    Map<Entity, PendingUpdate> left = byKey(node);
    List<Entity> wanted = new ArrayList<>();
    for (Entity entity : planned) {
      PendingUpdate pending = left.remove(DesiredState.SCHEMA.key(entity));
      if (pending == null || !pending.makesRoom()) {
        wanted.add(entity);
      }
    }
    left.values().stream()
        .filter(pending -> !pending.makesRoom())
        .forEach(pending -> wanted.add(pending.update().getEntity()));
    return wanted;
  }

  /** What is left of a whole reload's updates once these have been written. */
  Map<String, List<PendingUpdate>> restOf(Map<String, List<PendingUpdate>> whole) {
    Map<String, List<PendingUpdate>> undone =
        Maps.transformValues(updates, each -> each.stream().map(StagedUpdates::undo).toList());
    Map<String, List<PendingUpdate>> rest = new HashMap<>();
    PendingUpdate.merge(List.of(undone, whole))
        .forEach(
            (node, merge) -> {
              Map<Entity, PendingUpdate> written = byKey(node);
              rest.put(
                  node, merge.stream().filter(e -> !repeats(e, written.get(e.key()))).toList());
            });
    return rest;
  }

  private static boolean repeats(PendingUpdate pending, @Nullable PendingUpdate written) {
    return written != null && written.update().getEntity().equals(pending.update().getEntity());
  }

  private static PendingUpdate undo(PendingUpdate pending) {
    return new PendingUpdate(
        pending.key(),
        pending.makesRoom() ? Updates.insert(pending.key()) : Updates.delete(pending.key()),
        pending.origin(),
        false);
  }

  private Map<Entity, PendingUpdate> byKey(String node) {
    Map<Entity, PendingUpdate> byKey = new HashMap<>();
    updates.getOrDefault(node, List.of()).forEach(pending -> byKey.put(pending.key(), pending));
    return byKey;
  }
}
