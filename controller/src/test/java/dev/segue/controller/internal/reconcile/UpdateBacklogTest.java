package dev.segue.controller.internal.reconcile;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.internal.desired.SampleUpdates.pending;
import static p4.v1.P4RuntimeOuterClass.Update.Type.DELETE;
import static p4.v1.P4RuntimeOuterClass.Update.Type.INSERT;
import static p4.v1.P4RuntimeOuterClass.Update.Type.MODIFY;

import dev.segue.controller.internal.desired.PendingUpdate;
import dev.segue.controller.internal.desired.PendingUpdate.Origin;
import dev.segue.controller.internal.desired.PendingUpdate.Step;
import dev.segue.mapping.bindings.ActivePathTable;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.RouteIpv6Table;
import dev.segue.mapping.bindings.SegmentListTable;
import dev.segue.mapping.bindings.SteerIpv4Table;
import dev.segue.mapping.bindings.SteerIpv6Table;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableAction;
import p4.v1.P4RuntimeOuterClass.Update;

class UpdateBacklogTest {
  private final UpdateBacklog backlog = new UpdateBacklog();

  @Test
  void makesInOrderOfDependenceAndBreaksInReverse() {
    PendingUpdate list = pending(INSERT, SegmentListTable.ID, 1, Origin.REPAIR);
    PendingUpdate steer = pending(INSERT, SteerIpv4Table.ID, 1, Origin.REPAIR);
    PendingUpdate oldList = pending(DELETE, SegmentListTable.ID, 2, Origin.REPAIR);
    PendingUpdate oldSteer = pending(DELETE, SteerIpv4Table.ID, 2, Origin.REPAIR);
    List.of(oldList, steer, oldSteer, list).forEach(backlog::add);

    assertThat(backlog.take(10))
        .containsExactly(List.of(list), List.of(steer), List.of(oldSteer), List.of(oldList))
        .inOrder();
  }

  @Test
  void aFailoverPassesABulkWrite() {
    for (int i = 1; i <= 100; i++) {
      backlog.add(pending(INSERT, RouteIpv6Table.ID, i, Origin.REPAIR));
    }
    PendingUpdate failover = pending(MODIFY, ActivePathTable.ID, 1, Origin.LIVE);
    backlog.add(failover);

    assertThat(backlog.take(1)).containsExactly(List.of(failover));
  }

  @Test
  void aReloadWaitsAtEachStepWhileFailoversGoOn() {
    PendingUpdate sid = pending(INSERT, MySidTable.ID, 1, Origin.RELOAD);
    PendingUpdate steer = pending(INSERT, SteerIpv6Table.ID, 1, Origin.RELOAD);
    PendingUpdate oldSid = pending(DELETE, MySidTable.ID, 2, Origin.RELOAD);
    PendingUpdate failover = pending(MODIFY, ActivePathTable.ID, 1, Origin.LIVE);
    List.of(oldSid, steer, sid, failover).forEach(backlog::add);

    backlog.limitReload(Step.RELOAD_PREPARE);
    assertThat(backlog.take(10)).containsExactly(List.of(sid), List.of(failover)).inOrder();
    assertThat(backlog.hasNext()).isFalse();
    backlog.limitReload(Step.RELOAD_SWITCH);
    assertThat(backlog.take(10)).containsExactly(List.of(steer));
    backlog.limitReload(Step.RELOAD_CLEAN_UP);
    assertThat(backlog.take(10)).containsExactly(List.of(oldSid));
  }

  @Test
  void aFailoverIsNotHeldWithAReloadsUpdateOfItsKey() {
    PendingUpdate failover = pending(MODIFY, ActivePathTable.ID, 1, Origin.LIVE);
    PendingUpdate reload = pending(MODIFY, ActivePathTable.ID, 1, Origin.RELOAD);
    backlog.limitReload(Step.RELOAD_PREPARE);

    List.of(reload, failover).forEach(backlog::add);
    assertThat(backlog.take(10)).containsExactly(List.of(failover));
    List.of(failover, reload).forEach(backlog::add);
    assertThat(backlog.take(10)).containsExactly(List.of(failover));
  }

  @Test
  void aReloadsDeletionStillWaitsAfterAFailoverOfItsKey() {
    backlog.limitReload(Step.RELOAD_SWITCH);
    backlog.add(pending(MODIFY, ActivePathTable.ID, 1, Origin.LIVE));
    backlog.add(pending(DELETE, ActivePathTable.ID, 1, Origin.RELOAD));

    assertThat(backlog.take(10)).isEmpty();
  }

  @Test
  void onlyFailoversOutliveARefusal() {
    PendingUpdate failover = pending(MODIFY, ActivePathTable.ID, 1, Origin.LIVE);
    backlog.add(pending(INSERT, SteerIpv4Table.ID, 1, Origin.RELOAD));
    backlog.add(pending(DELETE, SegmentListTable.ID, 1, Origin.REPAIR));
    backlog.add(failover);

    backlog.retainLive();

    assertThat(backlog.take(10)).containsExactly(List.of(failover));
  }

  @Test
  void aFullTableLosesItsOldEntriesFirst() {
    Update delete = pending(DELETE, MySidTable.ID, 1, Origin.RELOAD).update();
    Update insert = pending(INSERT, MySidTable.ID, 2, Origin.RELOAD).update();
    PendingUpdate.of(List.of(List.of(delete), List.of(insert)), Origin.RELOAD)
        .forEach(backlog::add);
    backlog.limitReload(Step.RELOAD_PREPARE);

    assertThat(backlog.take(10).stream().map(stage -> stage.get(0).update()).toList())
        .containsExactly(delete, insert)
        .inOrder();
  }

  @Test
  void anyRunOfUpdatesLeavesASwitchAsTheUpdatesOneByOneWould() {
    SplittableRandom random = new SplittableRandom(8);
    Map<Entity, Entity> wanted = new HashMap<>();
    Map<Entity, Entity> installed = new HashMap<>();
    for (int i = 1; i <= 20_000; i++) {
      int number = random.nextInt(1, 9);
      Entity key = pending(DELETE, MySidTable.ID, number, Origin.LIVE).key();
      Update.Type type = !wanted.containsKey(key) ? INSERT : random.nextBoolean() ? MODIFY : DELETE;
      Entity.Builder value = key.toBuilder();
      value.getTableEntryBuilder().setAction(TableAction.newBuilder().setActionProfileMemberId(i));
      Update update = Update.newBuilder().setType(type).setEntity(value).build();
      PendingUpdate pending =
          new PendingUpdate(key, update, List.of(Origin.values()).get(random.nextInt(3)), false);
      apply(pending, wanted);
      backlog.add(pending);
      assertThat(backlog.keys().size()).isAtMost(8);
      if (random.nextInt(10) == 0) {
        backlog.take(3).forEach(stage -> stage.forEach(each -> apply(each, installed)));
      }
    }
    backlog.take(8).forEach(stage -> stage.forEach(each -> apply(each, installed)));

    assertThat(installed).isEqualTo(wanted);
  }

  private static void apply(PendingUpdate pending, Map<Entity, Entity> installed) {
    Update.Type type = pending.update().getType();
    assertThat(installed.containsKey(pending.key())).isEqualTo(type != INSERT);
    installed.compute(
        pending.key(), (key, old) -> type == DELETE ? null : pending.update().getEntity());
  }
}
