package dev.segue.controller.internal.reconcile;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.controller.internal.desired.TwoNodes.PLANNER;
import static dev.segue.mapping.live.LiveState.HEALTHY;
import static java.time.Duration.ofMillis;
import static java.time.Duration.ofSeconds;

import com.google.common.collect.Iterables;
import dev.segue.controller.core.SwitchStatus.State;
import dev.segue.controller.feature.Event;
import dev.segue.controller.internal.connection.FakeSwitch;
import dev.segue.controller.internal.connection.SwitchConnection;
import dev.segue.controller.internal.connection.SwitchCounters;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.controller.internal.desired.PendingUpdate;
import dev.segue.controller.internal.desired.TwoNodes;
import dev.segue.controller.internal.events.RecordedEvents;
import dev.segue.controller.internal.loop.FakeClockLoop;
import dev.segue.mapping.bindings.ActivePathTable;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.SegmentListTable;
import dev.segue.mapping.bindings.SteerIpv4Table;
import dev.segue.mapping.live.LiveState;
import dev.segue.p4rt.entries.Updates;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Update;

/** The reconciler of headend A. */
class ReconcilerTest implements Reconciler.Listener, DesiredState.Listener {
  private static final Duration AUDIT_INTERVAL = ofSeconds(10);
  private static final LiveState ON_BACKUP = TwoNodes.onBackup(HEALTHY);

  private final FakeClockLoop clock = new FakeClockLoop();
  private final FakeSwitch device = new FakeSwitch(clock);
  private final RecordedEvents events = new RecordedEvents();
  private final SwitchCounters counters = new SwitchCounters();
  private final DesiredState desired = new DesiredState(PLANNER, clock.loop, Runnable::run, this);
  private final List<String> reports = new ArrayList<>();
  private int acknowledgements;
  private Reconciler reconciler;

  @Test
  void anEmptySwitchGetsThePipelineAndEveryEntry() {
    start();

    assertThat(device.diff(PLANNER, "A", HEALTHY)).isEmpty();
    assertThat(reports)
        .containsExactly(
            "PROGRAMMED: pushed the pipeline, wrote " + device.applied.size() + " updates");
  }

  @Test
  void aSwitchThatHasItsEntriesGetsNoWrite() {
    startProgrammed();

    assertThat(device.applied).isEmpty();
    assertThat(reports).containsExactly("PROGRAMMED: nothing to write");
  }

  @Test
  void aFailoverIsOneModify() {
    startProgrammed();

    desired.update(TwoNodes::onBackup);
    clock.advance(device.writeTime);

    assertThat(device.applied).hasSize(1);
    assertThat(device.applied.get(0).update().getType()).isEqualTo(Update.Type.MODIFY);
    assertThat(device.diff(PLANNER, "A", ON_BACKUP)).isEmpty();
  }

  @Test
  void aFailoverDuringTheFirstWriteIsNotLost() {
    device.writeTime = ofSeconds(1);
    start();

    desired.update(TwoNodes::onBackup);
    clock.advance(ofSeconds(2));

    assertThat(device.diff(PLANNER, "A", ON_BACKUP)).isEmpty();
  }

  @Test
  void anAuditRepairsAndLogsAnEntryThatWasDeletedByOthers() {
    startProgrammed();
    device.install(device.entries().stream().filter(entity -> !isSteering(entity)).toList());

    clock.advance(AUDIT_INTERVAL.minusSeconds(1));
    assertThat(device.applied).isEmpty();
    clock.advance(ofSeconds(1));

    assertThat(device.diff(PLANNER, "A", HEALTHY)).isEmpty();
    assertThat(counters.repairs).isEqualTo(1);
    assertThat(Iterables.getOnlyElement(events.take(Event.Kind.ENTRY)))
        .endsWith("repaired (it was missing)");
  }

  @Test
  void aFailoverNeitherWaitsForAnAuditNorIsUndoneByIt() {
    startProgrammed();
    // The audit finds the entry of the active path missing, and would put back the main path.
    List<Entity> whole = device.entries();
    device.install(
        whole.stream()
            .filter(it -> it.getTableEntry().getTableId() != ActivePathTable.ID)
            .toList());
    device.readTime = ofSeconds(1);
    clock.advance(AUDIT_INTERVAL);
    device.install(whole);

    desired.update(TwoNodes::onBackup);
    clock.advance(device.writeTime);
    assertThat(device.diff(PLANNER, "A", ON_BACKUP)).isEmpty();

    clock.advance(ofSeconds(2));
    assertThat(device.applied).hasSize(1);
    assertThat(events.take(Event.Kind.ENTRY)).isEmpty();
  }

  @Test
  void aSlowAuditIsFollowedByAPauseTwentyTimesAsLong() {
    startProgrammed();
    device.readTime = ofSeconds(1);
    device.reads.clear();

    clock.advance(ofSeconds(60));

    assertThat(FakeClockLoop.gapsInMillis(device.reads)).containsExactly(21_000L, 21_000L);
  }

  @Test
  void aRefusedWriteIsRetriedFromAReadWithBackOffUpToFiveSeconds() {
    device.readTime = Duration.ZERO;
    device.writeTime = Duration.ZERO;
    device.refuses = update -> isSteering(update.getEntity());
    start();
    clock.advance(ofSeconds(17));

    assertThat(FakeClockLoop.gapsInMillis(device.reads))
        .containsExactly(50L, 100L, 200L, 400L, 800L, 1600L, 3200L, 5000L, 5000L)
        .inOrder();
    assertThat(Set.copyOf(reports)).containsExactly("DEGRADED: it refused 1 update; retrying");
    assertThat(Iterables.getOnlyElement(events.take(Event.Kind.ENTRY)))
        .endsWith("refused (RESOURCE_EXHAUSTED, full)");
    assertThat(acknowledgements).isEqualTo(0);

    device.refuses = update -> false;
    clock.advance(ofSeconds(5));

    assertThat(Iterables.getLast(reports)).isEqualTo("PROGRAMMED: the retry went through");
    assertThat(device.diff(PLANNER, "A", HEALTHY)).isEmpty();
    assertThat(acknowledgements).isGreaterThan(0);
    assertThat(counters.repairs).isEqualTo(0);
  }

  @Test
  void nothingSteersToAListThatTheSwitchRefused() {
    device.refuses =
        update -> update.getEntity().getTableEntry().getTableId() == SegmentListTable.ID;
    start();
    clock.advance(ofSeconds(30));

    assertThat(device.entries().stream().filter(ReconcilerTest::isSteering).toList()).isEmpty();
  }

  @Test
  void aFailoverBehindARefusedUpdateDoesNotWaitForTheRetry() {
    startProgrammed();
    device.refuses = update -> update.getType() == Update.Type.INSERT;

    reconciler.enqueue(reloadInsertOfASid());
    desired.update(TwoNodes::onBackup);
    clock.advance(ofMillis(2));

    assertThat(counters.updatesRefused).isEqualTo(1);
    assertThat(device.diff(PLANNER, "A", ON_BACKUP)).isEmpty();
  }

  @Test
  void aWriteThatFailsAsAWholeIsReportedAndNeverCountsAsDone() {
    startProgrammed();
    device.failure = io.grpc.Status.UNAVAILABLE;

    desired.update(TwoNodes::onBackup);
    clock.advance(device.writeTime);

    assertThat(Iterables.getLast(reports)).isEqualTo("failed: switch: UNAVAILABLE");
    assertThat(reconciler.isIdle()).isFalse();
  }

  @Test
  void aClosedReconcilerIgnoresLateAnswersAndAuditsNoMore() {
    device.writeTime = ofSeconds(1);
    start();

    reconciler.close();
    clock.advance(ofSeconds(60));

    assertThat(reports).isEmpty();
    assertThat(device.reads).hasSize(1);
  }

  @Override
  public void switchRead(List<Entity> entities) {
    reconciler.program(entities);
  }

  @Override
  public void entriesChanged(State state, String reason) {
    reports.add(state + ": " + reason);
  }

  @Override
  public void allAcknowledged() {
    acknowledgements++;
  }

  @Override
  public void failed(Throwable failure) {
    reports.add("failed: " + failure.getMessage());
  }

  @Override
  public void updatesDue(String node, List<PendingUpdate> updates) {
    if (node.equals("A")) {
      reconciler.enqueue(updates);
      reconciler.flush();
    }
  }

  @Override
  public void liveStateChanged(LiveState before, LiveState after) {}

  private void startProgrammed() {
    device.install(PLANNER.entries("A", HEALTHY));
    start();
  }

  private void start() {
    SwitchConnection connection = device.openAsPrimary();
    reconciler =
        new Reconciler.Factory(clock.loop, Runnable::run, desired, events, AUDIT_INTERVAL)
            .create("A", connection, counters, this);
    reconciler.start();
    clock.advance(ofMillis(10));
  }

  /** A reload's first step, which is written before a failover of the same batch. */
  private static List<PendingUpdate> reloadInsertOfASid() {
    Entity sid =
        PLANNER.entries("B", HEALTHY).stream()
            .filter(entity -> entity.getTableEntry().getTableId() == MySidTable.ID)
            .findFirst()
            .orElseThrow();
    return PendingUpdate.of(List.of(List.of(Updates.insert(sid))), PendingUpdate.Origin.RELOAD);
  }

  private static boolean isSteering(Entity entity) {
    return entity.getTableEntry().getTableId() == SteerIpv4Table.ID;
  }
}
