package dev.segue.controller.internal.reload;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import dev.segue.controller.core.Change;
import dev.segue.controller.internal.connection.SwitchSpec;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.controller.internal.desired.PendingUpdate;
import dev.segue.controller.internal.desired.StagedUpdates;
import dev.segue.mapping.bindings.SegmentListTable;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.P4RuntimeEndpoint;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.plan.Tables;
import dev.segue.p4rt.entries.EntityDiff;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import p4.v1.P4RuntimeOuterClass.Update;

/** The updates that lead from one network to the next. It is computed off the loop. */
public record ReloadPlan(
    DesiredState.Snapshot before,
    DesiredState.Snapshot after,
    ImmutableMap<String, SwitchSpec> specs,
    ImmutableMap<String, List<PendingUpdate>> updates,
    Change change) {
  /**
   * Plans the move from a snapshot to another network.
   *
   * @throws RefusedException if the switches cannot take the network
   */
  public static ReloadPlan of(
      DesiredState.Snapshot before, Network network, Map<String, P4RuntimeEndpoint> endpoints) {
    Planner planner = Planner.of(network);
    return between(before, planner, SwitchSpec.of(planner, endpoints));
  }

  static ReloadPlan between(
      DesiredState.Snapshot before, Planner planner, Map<String, SwitchSpec> specs) {
    Network network = planner.network();
    DesiredState.Snapshot after =
        new DesiredState.Snapshot(planner, before.state().retain(network), StagedUpdates.NONE);
    Set<String> known = before.planner().network().nodes().keySet();
    ImmutableMap.Builder<String, List<PendingUpdate>> updates = ImmutableMap.builder();
    ImmutableMap.Builder<String, ImmutableList<String>> lines = ImmutableMap.builder();
    for (String node : network.nodes().keySet()) {
      EntityDiff diff =
          after.diff(
              node,
              known.contains(node) ? before.planner().entries(node, before.state()) : List.of());
      if (!diff.isEmpty()) {
        List<PendingUpdate> pendingUpdates =
            PendingUpdate.of(diff.stages(Tables::rank), PendingUpdate.Origin.RELOAD);
        updates.put(node, pendingUpdates);
        lines.put(
            node,
            pendingUpdates.stream()
                .sorted(Comparator.comparing(PendingUpdate::stage))
                .map(pending -> DesiredState.SCHEMA.describe(pending.update()))
                .collect(toImmutableList()));
      }
    }
    ImmutableSet<String> removed = Sets.difference(known, network.nodes().keySet()).immutableCopy();
    return new ReloadPlan(
        before,
        after,
        ImmutableMap.copyOf(specs),
        updates.buildOrThrow(),
        new Change(lines.buildOrThrow(), removed));
  }

  public DesiredState.Transition transition() {
    return new DesiredState.Transition(before, after, updates);
  }

  boolean deletes() {
    return !nodesWith(PendingUpdate.Step.RELOAD_CLEAN_UP).isEmpty();
  }

  Set<String> nodesWith(PendingUpdate.Step step) {
    return nodesWith(pending -> pending.stage().step() == step);
  }

  /** A new list attracts no traffic itself, but a policy may choose it as soon as it is there. */
  Set<String> nodesWithNewLists() {
    return nodesWith(
        pending ->
            pending.update().getType() == Update.Type.INSERT
                && pending.key().getTableEntry().getTableId() == SegmentListTable.ID);
  }

  private Set<String> nodesWith(Predicate<PendingUpdate> test) {
    return ImmutableSet.copyOf(
        Maps.filterValues(updates, all -> all.stream().anyMatch(test)).keySet());
  }

  /** What can be written on these nodes while the old network runs. */
  public StagedUpdates firstStep(Set<String> nodes) {
    return new StagedUpdates(
        Maps.toMap(
            nodes,
            node ->
                updates.getOrDefault(node, List.of()).stream()
                    .filter(
                        pending ->
                            pending.stage().step().compareTo(PendingUpdate.Step.RELOAD_PREPARE)
                                <= 0)
                    .toList()));
  }
}
