package dev.segue.controller.internal.desired;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.internal.desired.SampleUpdates.pending;
import static p4.v1.P4RuntimeOuterClass.Update.Type.DELETE;
import static p4.v1.P4RuntimeOuterClass.Update.Type.INSERT;
import static p4.v1.P4RuntimeOuterClass.Update.Type.MODIFY;

import com.google.common.collect.ImmutableMap;
import dev.segue.controller.internal.desired.PendingUpdate.Origin;
import dev.segue.mapping.bindings.ProxyChoiceTable;
import dev.segue.mapping.bindings.SteerIpv4Table;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class StagedUpdatesTest {
  @Test
  void whatAReloadsFirstStepDeletesToMakeRoomIsNeitherRepairedNorDeletedAgain() {
    PendingUpdate old = pending(DELETE, ProxyChoiceTable.ID, 1, Origin.RELOAD);
    PendingUpdate added = pending(INSERT, ProxyChoiceTable.ID, 2, Origin.RELOAD);
    PendingUpdate steer = pending(MODIFY, SteerIpv4Table.ID, 1, Origin.RELOAD);
    List<PendingUpdate> first =
        PendingUpdate.of(List.of(List.of(old.update()), List.of(added.update())), Origin.RELOAD);
    StagedUpdates staged = new StagedUpdates(ImmutableMap.of("A", first));

    assertThat(staged.applyTo("A", List.of(old.key(), steer.key())))
        .containsExactly(added.key(), steer.key());
    assertThat(staged.restOf(Map.of("A", List.of(first.get(0), first.get(1), steer))))
        .containsExactly("A", List.of(steer));
  }
}
