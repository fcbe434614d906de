package dev.segue.controller.core;

import static com.google.common.truth.Truth.assertThat;
import static p4.v1.P4RuntimeOuterClass.Update.Type.DELETE;
import static p4.v1.P4RuntimeOuterClass.Update.Type.INSERT;
import static p4.v1.P4RuntimeOuterClass.Update.Type.MODIFY;

import com.google.common.collect.ImmutableMap;
import dev.segue.controller.core.Edit.Origin;
import dev.segue.controller.core.Edit.Step;
import dev.segue.mapping.bindings.ActivePathTable;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.ProxyChoiceTable;
import dev.segue.mapping.bindings.RouteIpv6Table;
import dev.segue.mapping.bindings.SegmentListTable;
import dev.segue.mapping.bindings.SteerIpv4Table;
import dev.segue.mapping.bindings.SteerIpv6Table;
import dev.segue.p4rt.entries.Updates;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableAction;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

class BacklogTest {
  private final Backlog backlog = new Backlog();

  @Test
  void makesInOrderOfDependenceAndBreaksInReverse() {
    Edit list = edit(INSERT, SegmentListTable.ID, 1, Origin.REPAIR);
    Edit steer = edit(INSERT, SteerIpv4Table.ID, 1, Origin.REPAIR);
    Edit oldList = edit(DELETE, SegmentListTable.ID, 2, Origin.REPAIR);
    Edit oldSteer = edit(DELETE, SteerIpv4Table.ID, 2, Origin.REPAIR);
    List.of(oldList, steer, oldSteer, list).forEach(backlog::add);

    assertThat(backlog.take(10))
        .containsExactly(List.of(list), List.of(steer), List.of(oldSteer), List.of(oldList))
        .inOrder();
  }

  @Test
  void aFailoverPassesABulkWrite() {
    for (int i = 1; i <= 100; i++) {
      backlog.add(edit(INSERT, RouteIpv6Table.ID, i, Origin.REPAIR));
    }
    Edit failover = edit(MODIFY, ActivePathTable.ID, 1, Origin.LIVE);
    backlog.add(failover);

    assertThat(backlog.take(1)).containsExactly(List.of(failover));
  }

  @Test
  void aReloadWaitsAtEachStepWhileFailoversGoOn() {
    Edit sid = edit(INSERT, MySidTable.ID, 1, Origin.RELOAD);
    Edit steer = edit(INSERT, SteerIpv6Table.ID, 1, Origin.RELOAD);
    Edit oldSid = edit(DELETE, MySidTable.ID, 2, Origin.RELOAD);
    Edit failover = edit(MODIFY, ActivePathTable.ID, 1, Origin.LIVE);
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
  void aFailoverIsNotHeldWithAReloadEditOfItsKey() {
    Edit failover = edit(MODIFY, ActivePathTable.ID, 1, Origin.LIVE);
    Edit reload = edit(MODIFY, ActivePathTable.ID, 1, Origin.RELOAD);
    backlog.limitReload(Step.RELOAD_PREPARE);

    List.of(reload, failover).forEach(backlog::add);
    assertThat(backlog.take(10)).containsExactly(List.of(failover));
    List.of(failover, reload).forEach(backlog::add);
    assertThat(backlog.take(10)).containsExactly(List.of(failover));
  }

  @Test
  void aReloadsDeletionStillWaitsAfterAFailoverOfItsKey() {
    backlog.limitReload(Step.RELOAD_SWITCH);
    backlog.add(edit(MODIFY, ActivePathTable.ID, 1, Origin.LIVE));
    backlog.add(edit(DELETE, ActivePathTable.ID, 1, Origin.RELOAD));

    assertThat(backlog.take(10)).isEmpty();
  }

  @Test
  void onlyFailoversOutliveARefusal() {
    Edit failover = edit(MODIFY, ActivePathTable.ID, 1, Origin.LIVE);
    backlog.add(edit(INSERT, SteerIpv4Table.ID, 1, Origin.RELOAD));
    backlog.add(edit(DELETE, SegmentListTable.ID, 1, Origin.REPAIR));
    backlog.add(failover);

    backlog.retainLive();

    assertThat(backlog.take(10)).containsExactly(List.of(failover));
  }

  @Test
  void aFullTableLosesItsOldEntriesFirst() {
    Update delete = edit(DELETE, MySidTable.ID, 1, Origin.RELOAD).update();
    Update insert = edit(INSERT, MySidTable.ID, 2, Origin.RELOAD).update();
    Edit.of(List.of(List.of(delete), List.of(insert)), Origin.RELOAD).forEach(backlog::add);
    backlog.limitReload(Step.RELOAD_PREPARE);

    assertThat(backlog.take(10).stream().map(stage -> stage.get(0).update()).toList())
        .containsExactly(delete, insert)
        .inOrder();
  }

  @Test
  void whatAReloadsFirstStepDeletesToMakeRoomIsNeitherRepairedNorDeletedAgain() {
    Edit old = edit(DELETE, ProxyChoiceTable.ID, 1, Origin.RELOAD);
    Edit added = edit(INSERT, ProxyChoiceTable.ID, 2, Origin.RELOAD);
    Edit steer = edit(MODIFY, SteerIpv4Table.ID, 1, Origin.RELOAD);
    List<Edit> first =
        Edit.of(List.of(List.of(old.update()), List.of(added.update())), Origin.RELOAD);
    Staged staged = new Staged(ImmutableMap.of("A", first));

    assertThat(staged.applyTo("A", List.of(old.key(), steer.key())))
        .containsExactly(added.key(), steer.key());
    assertThat(staged.restOf(Map.of("A", List.of(first.get(0), first.get(1), steer))))
        .containsExactly("A", List.of(steer));
  }

  @Test
  void anyRunOfEditsLeavesASwitchAsTheEditsOneByOneWould() {
    SplittableRandom random = new SplittableRandom(8);
    Map<Entity, Entity> wanted = new HashMap<>();
    Map<Entity, Entity> device = new HashMap<>();
    for (int i = 1; i <= 20_000; i++) {
      int number = random.nextInt(1, 9);
      Entity key = edit(DELETE, MySidTable.ID, number, Origin.LIVE).key();
      Update.Type type = !wanted.containsKey(key) ? INSERT : random.nextBoolean() ? MODIFY : DELETE;
      Entity.Builder value = key.toBuilder();
      value.getTableEntryBuilder().setAction(TableAction.newBuilder().setActionProfileMemberId(i));
      Update update = Update.newBuilder().setType(type).setEntity(value).build();
      Edit edit = new Edit(key, update, List.of(Origin.values()).get(random.nextInt(3)), false);
      apply(edit, wanted);
      backlog.add(edit);
      assertThat(backlog.keys().size()).isAtMost(8);
      if (random.nextInt(10) == 0) {
        backlog.take(3).forEach(stage -> stage.forEach(each -> apply(each, device)));
      }
    }
    backlog.take(8).forEach(stage -> stage.forEach(each -> apply(each, device)));

    assertThat(device).isEqualTo(wanted);
  }

  private static void apply(Edit edit, Map<Entity, Entity> device) {
    Update.Type type = edit.update().getType();
    assertThat(device.containsKey(edit.key())).isEqualTo(type != INSERT);
    device.compute(edit.key(), (key, old) -> type == DELETE ? null : edit.update().getEntity());
  }

  private static Edit edit(Update.Type type, int table, int number, Origin origin) {
    Entity key =
        Updates.entity(TableEntry.newBuilder().setTableId(table).setPriority(number).build());
    return new Edit(key, Update.newBuilder().setType(type).setEntity(key).build(), origin, false);
  }
}
