package dev.segue.mapping.plan;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.NextHopsTable;
import dev.segue.mapping.bindings.TopLabelTable;
import org.junit.jupiter.api.Test;
import p4.config.v1.P4InfoOuterClass.P4Info;

class CapacityTest {
  /** Another pipeline: one table of this size, and no table for size 0. */
  private static P4Info pipelineWith(String name, int size) {
    P4Info.Builder info = P4Info.newBuilder();
    for (var table : Tables.p4info().getTablesList()) {
      boolean chosen = table.getPreamble().getAlias().equals(name);
      if (!chosen || size > 0) {
        info.addTables(table.toBuilder().setSize(chosen ? size : table.getSize()));
      }
    }
    return info.build();
  }

  @Test
  void aTableMayBeFullButNotOverfull() {
    Planner planner = Networks.example("two-paths");
    assertThat(planner.problems("A", pipelineWith(NextHopsTable.NAME, 4))).isEmpty();
    assertThat(planner.problems("A", pipelineWith(NextHopsTable.NAME, 3)))
        .containsExactly("node A needs 4 entries in the table next_hops, which holds 3");
  }

  @Test
  void aMissingTableMattersOnlyToANodeThatUsesIt() {
    P4Info withoutLabels = pipelineWith(TopLabelTable.NAME, 0);
    assertThat(Networks.example("two-paths").problems("B", withoutLabels)).isEmpty();
    assertThat(Networks.example("two-paths-mpls").problems("B", withoutLabels))
        .containsExactly("node B needs the table top_label, which its pipeline does not have");
  }

  @Test
  void aStandbySidIsCountedBeforeItsTurnComes() {
    assertThat(Networks.example("service-chain").problems("SFF2", pipelineWith(MySidTable.NAME, 3)))
        .containsExactly("node SFF2 needs 4 entries in the table my_sid, which holds 3");
  }
}
