package dev.segue.controller.core;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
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

/** The way from one network to the next, worked out away from the loop. */
record Revision(
    Intent.Snapshot before,
    Intent.Snapshot after,
    ImmutableMap<String, SwitchSpec> specs,
    ImmutableMap<String, List<Edit>> edits,
    Change change) {
  /**
   * @throws RefusedException if the switches cannot take the network
   */
  static Revision of(
      Intent.Snapshot before, Network network, Map<String, P4RuntimeEndpoint> endpoints) {
    Planner planner = Planner.of(network);
    return between(before, planner, SwitchSpec.of(planner, endpoints));
  }

  static Revision between(Intent.Snapshot before, Planner planner, Map<String, SwitchSpec> specs) {
    Network network = planner.network();
    Intent.Snapshot after =
        new Intent.Snapshot(planner, before.state().retain(network), Staged.NONE);
    Set<String> known = before.planner().network().nodes().keySet();
    ImmutableMap.Builder<String, List<Edit>> edits = ImmutableMap.builder();
    ImmutableMap.Builder<String, ImmutableList<String>> lines = ImmutableMap.builder();
    for (String node : network.nodes().keySet()) {
      EntityDiff diff =
          after.diff(
              node,
              known.contains(node) ? before.planner().entries(node, before.state()) : List.of());
      if (!diff.isEmpty()) {
        List<Edit> owed = Edit.of(diff.stages(Tables::rank), Edit.Origin.RELOAD);
        edits.put(node, owed);
        lines.put(
            node,
            owed.stream()
                .sorted(Comparator.comparing(Edit::stage))
                .map(edit -> SwitchSpec.SCHEMA.describe(edit.update()))
                .collect(toImmutableList()));
      }
    }
    ImmutableSet<String> removed = Sets.difference(known, network.nodes().keySet()).immutableCopy();
    return new Revision(
        before,
        after,
        ImmutableMap.copyOf(specs),
        edits.buildOrThrow(),
        new Change(lines.buildOrThrow(), removed));
  }

  boolean deletes() {
    return !nodesWith(Edit.Step.RELOAD_CLEAN_UP).isEmpty();
  }

  Set<String> nodesWith(Edit.Step step) {
    return nodesWith(edit -> edit.stage().step() == step);
  }

  /** A new list draws no traffic itself, but a policy may choose it as soon as it is there. */
  Set<String> nodesWithNewLists() {
    return nodesWith(
        edit ->
            edit.update().getType() == Update.Type.INSERT
                && edit.key().getTableEntry().getTableId() == SegmentListTable.ID);
  }

  private Set<String> nodesWith(Predicate<Edit> test) {
    return ImmutableSet.copyOf(
        Maps.filterValues(edits, all -> all.stream().anyMatch(test)).keySet());
  }

  /** What can be written on these nodes while the old network runs. */
  Staged firstStep(Set<String> nodes) {
    return new Staged(
        Maps.toMap(
            nodes,
            node ->
                edits.getOrDefault(node, List.of()).stream()
                    .filter(edit -> edit.stage().step().compareTo(Edit.Step.RELOAD_PREPARE) <= 0)
                    .toList()));
  }
}
