package dev.segue.conformance.entries;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.segue.conformance.NeedsBmv2;
import dev.segue.conformance.report.Check;
import dev.segue.mapping.bindings.IngressPortTable;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.plan.Tables;
import dev.segue.p4rt.entries.Schema;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.PipelineConfig;
import dev.segue.p4src.CompiledProgram;
import dev.segue.simulator.switches.SimulatedSwitch;
import dev.segue.simulator.switches.SwitchKind;
import io.grpc.Status;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

@Timeout(300)
class EntryConformanceTest {
  private static final PipelineConfig PIPELINE =
      PipelineConfig.of(Tables.p4info(), CompiledProgram.bmv2Json());

  @Test
  @NeedsBmv2
  void bmv2DiffersOnlyByItsKnownDeparturesAndEachIsMetAndListedOnce() throws Exception {
    try (SimulatedSwitch bmv2 = start(SwitchKind.BMV2)) {
      List<Check> checks = run(bmv2.target(), "service-chain");

      assertThat(differences(checks)).isEmpty();
      assertThat(checks.stream().flatMap(check -> check.notes().stream()))
          .containsExactlyElementsIn(
              Arrays.stream(KnownDeparture.values()).map(KnownDeparture::describe).toList());
    }
  }

  @Test
  void aCorrectSwitchPassesAfterItsControllerHasLeftAndIsLeftEmpty() throws Exception {
    try (SimulatedSwitch correct = start(SwitchKind.REFERENCE)) {
      try (P4RuntimeClient controller = client(correct.target()).electionId(7, 7).connect()) {
        controller.primary().get();
        assertThat(
                assertThrows(NotPrimaryException.class, () -> run(correct.target(), "two-paths")))
            .hasMessageThat()
            .endsWith("a controller with a higher election id is primary");
        assertThat(controller.cookie().get()).isEmpty();
      }
      List<Check> checks = runOnceVacant(correct.target());

      assertThat(differences(checks)).isEmpty();
      assertThat(checks.stream().flatMap(check -> check.notes().stream())).isEmpty();
      assertThat(checks.stream().map(Check::name))
          .containsAtLeast(
              "the plan of A", "the plan of E", "valid and invalid writes, seed 1", "a full table");
      try (P4RuntimeClient reader = client(correct.target()).connect()) {
        assertThat(
                reader
                    .read(
                        List.of(
                            Entity.newBuilder()
                                .setTableEntry(TableEntry.getDefaultInstance())
                                .build()))
                    .get())
            .isEmpty();
      }
    }
  }

  @Test
  void aWrongPriorityADroppedEntryAndALaxCheckAreEachCaught() throws Exception {
    String found =
        differencesWith(
            update -> {
              TableEntry entry = update.getEntity().getTableEntry();
              if (entry.getTableId() == IngressPortTable.ID
                  && update.getType() == Update.Type.INSERT) {
                update
                    .getEntityBuilder()
                    .getTableEntryBuilder()
                    .setPriority(entry.getPriority() + 70);
              } else if (entry.getTableId() == MySidTable.ID) {
                update
                    .setType(Update.Type.MODIFY)
                    .getEntityBuilder()
                    .getCounterEntryBuilder()
                    .setCounterId(Tables.p4info().getCounters(0).getPreamble().getId());
              }
            });

    assertThat(found).contains("the target differs from the plan:\n");
    assertThat(found).containsMatch("extra +ingress_port port=1 .*priority=7[0-9]");
    assertThat(found).contains("missing my_sid vrf=0");
    assertThat(found).containsMatch("reference: (NOT_FOUND|INVALID_ARGUMENT), .*\ntarget: +OK");
  }

  @Test
  void everyFlawCanBeMadeAndTheReferenceRefusesIt() throws Exception {
    RandomEntries entries = new RandomEntries(Tables.p4info(), 1);
    try (SimulatedSwitch correct = start(SwitchKind.REFERENCE);
        BlockingClient side =
            BlockingClient.connect(
                client(correct.target()), PIPELINE, Schema.of(Tables.p4info()))) {
      side.reset();
      for (UpdateFlaw flaw :
          EnumSet.complementOf(EnumSet.of(UpdateFlaw.NONE, UpdateFlaw.TABLE_FULL))) {
        List<Update> updates =
            entries.tables.stream()
                .flatMap(table -> Stream.of(table, table, table))
                .flatMap(
                    table -> InvalidUpdates.withFlaw(entries, entries.entry(table), flaw).stream())
                .toList();

        assertWithMessage(flaw.text())
            .that(side.write(updates).stream().map(Status::isOk).distinct().toList())
            .containsExactly(false);
      }
    }
  }

  @Test
  void aSwitchThatIsAwayIsReportedAtOnce() {
    try (SimulatedSwitch away = start(SwitchKind.REFERENCE)) {
      away.stop();

      assertThat(assertThrows(NotPrimaryException.class, () -> run(away.target(), "two-paths")))
          .hasMessageThat()
          .endsWith("(UNAVAILABLE)");
    }
  }

  /** The switch learns a moment later that a closed client has gone. */
  private static List<Check> runOnceVacant(String target) throws Exception {
    while (true) {
      try {
        return run(target, "two-paths");
      } catch (NotPrimaryException e) {
        assertThat(e).hasMessageThat().endsWith("is primary");
      }
    }
  }

  private static String differencesWith(Consumer<Update.Builder> fault) throws Exception {
    try (SimulatedSwitch correct = start(SwitchKind.REFERENCE);
        TamperingProxy faulty = new TamperingProxy(correct.address(), fault)) {
      return differences(run(faulty.target(), "two-paths"));
    }
  }

  private static List<Check> run(String target, String example) throws Exception {
    Planner planner =
        Planner.of(
            NetworkFile.read(
                    Path.of(System.getProperty("segue.root"), "examples", example + ".yaml"))
                .network());
    Map<String, List<Entity>> plans = new TreeMap<>();
    planner
        .network()
        .nodes()
        .keySet()
        .forEach(node -> plans.put(node, planner.entries(node, LiveState.HEALTHY)));
    return EntryConformance.run(PIPELINE, plans, client(target), 1);
  }

  private static String differences(List<Check> checks) {
    return checks.stream().flatMap(check -> check.differences().stream()).collect(joining("\n"));
  }

  private static P4RuntimeClient.Builder client(String target) {
    return P4RuntimeClient.builder(target, 1);
  }

  private static SimulatedSwitch start(SwitchKind kind) {
    return kind.start((port, frame, offset, length) -> {}, null);
  }
}
