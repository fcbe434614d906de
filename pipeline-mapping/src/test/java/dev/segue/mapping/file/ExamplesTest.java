package dev.segue.mapping.file;

import static com.google.common.truth.Truth.assertThat;

import com.google.common.collect.ImmutableSet;
import dev.segue.mapping.bindings.RelayArgumentTable;
import dev.segue.mapping.bindings.RelaySourceTable;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.plan.Tables;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import p4.config.v1.P4InfoOuterClass.ActionRef;
import p4.config.v1.P4InfoOuterClass.Table;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Conformance runs over the examples, so what they leave out goes untested. */
class ExamplesTest {
  // Traffic fills these, not the plan.
  private static final ImmutableSet<Integer> DYNAMIC =
      ImmutableSet.of(RelaySourceTable.ID, RelayArgumentTable.ID);

  @Test
  void togetherTheyUseEveryActionOfEveryTable() {
    Set<List<Integer>> used = new HashSet<>();
    for (Path example : Samples.examples()) {
      Network network = Samples.network(Samples.text(example));
      Planner planner = Planner.of(network);
      for (LiveState state : List.of(LiveState.HEALTHY, brokenDown(network))) {
        for (String node : network.nodes().keySet()) {
          for (Entity entity : planner.entries(node, state)) {
            TableEntry entry = entity.getTableEntry();
            used.add(List.of(entry.getTableId(), entry.getAction().getAction().getActionId()));
          }
        }
      }
    }
    Map<Integer, String> names = new HashMap<>();
    Tables.p4info()
        .getActionsList()
        .forEach(each -> names.put(each.getPreamble().getId(), each.getPreamble().getAlias()));
    List<String> unused = new ArrayList<>();
    for (Table table : Tables.p4info().getTablesList()) {
      int id = table.getPreamble().getId();
      for (ActionRef action : table.getActionRefsList()) {
        // A miss runs the default action.
        if (!DYNAMIC.contains(id)
            && action.getId() != table.getConstDefaultActionId()
            && !used.contains(List.of(id, action.getId()))) {
          unused.add(table.getPreamble().getAlias() + " " + names.get(action.getId()));
        }
      }
    }
    assertThat(unused).isEmpty();
  }

  private static LiveState brokenDown(Network network) {
    LiveState state = LiveState.HEALTHY;
    for (String policy : network.policies().keySet()) {
      state = state.withChoice(policy, PathChoice.INVALID);
    }
    return state;
  }
}
