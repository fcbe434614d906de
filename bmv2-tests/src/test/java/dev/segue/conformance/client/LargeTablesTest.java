package dev.segue.conformance.client;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.stream.Collectors.joining;

import dev.segue.conformance.NeedsBmv2;
import dev.segue.controller.core.Controller;
import dev.segue.controller.core.Survey;
import dev.segue.controller.core.SwitchStatus;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.RelayArgumentTable;
import dev.segue.mapping.bindings.RelaySourceTable;
import dev.segue.mapping.bindings.RouteIpv6Table;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.plan.Tables;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.PipelineConfig;
import dev.segue.p4src.CompiledProgram;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import dev.segue.simulator.switches.SimulatedSwitch;
import dev.segue.simulator.switches.SwitchKind;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.CounterData;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;
import p4.v1.P4RuntimeOuterClass.Update;

/** A switch serves no write during a read, so a running controller never reads much at once. */
class LargeTablesTest {
  private static final int MOST_IN_ONE_READ = 600;
  private static final int ROUTES = 700;
  private static final int MAPPINGS = 1500;
  private static final Duration PATIENCE = Duration.ofMinutes(1);
  private static final Ip6Address SID = Ip6Address.parse("fc00:0:1::b6:0");
  private static final String NETWORK =
      """
      version: 1
      nodes:
        T:
          address: 2001:db8:ff::1
          locator: fc00:0:1::/48
          p4runtime: {address: "127.0.0.1:%d"}
          routes: [%s]
          sids:
            Relay:
              {sid: "fc00:0:1::b6:0/112", behavior: End.B6.Encaps.Relay, policy: tunnel,
               idle-timeout: %dh}
      hosts:
        Far: {port: "T:2", addresses: ["2001:db8:2::2/64"], trusted: true}
      policies:
        tunnel:
          headend: T
          endpoint: "2001:db8:2::2"
          color: 1
          candidate-paths: [{segment-lists: [{segments: ["2001:db8:2::2"]}]}]
      """;

  @Test
  void areReadInPiecesOnTheReferenceSwitch() throws Exception {
    run(SwitchKind.REFERENCE);
  }

  @Test
  @NeedsBmv2
  void areReadInPiecesOnBmv2() throws Exception {
    run(SwitchKind.BMV2);
  }

  private static void run(SwitchKind kind) throws Exception {
    try (SimulatedSwitch device = kind.start((port, frame, offset, length) -> {}, null);
        ReadRecorder recorder = new ReadRecorder(device.address())) {
      installMappings(device);
      Network network = network(recorder, 1);
      try (Controller controller =
          Controller.builder(network).auditInterval(Duration.ofMillis(50)).log(false).start()) {
        assertThat(controller.awaitProgrammed(PATIENCE)).isTrue();
        assertThat(recorder.largest.getAndSet(0)).isAtLeast(2 * MAPPINGS);

        auditRestoresRoutes(controller, device);
        assertThat(countedEntries(controller, RouteIpv6Table.ID).size()).isGreaterThan(ROUTES);
        assertThat(countedEntries(controller, RelayArgumentTable.ID)).hasSize(MAPPINGS);
        network = network(recorder, 2);
        controller.reload(network);
        await(
            "the relay's survey",
            () ->
                countedEntries(controller, RelaySourceTable.ID).stream()
                        .filter(each -> each.getIdleTimeoutNs() == Duration.ofHours(2).toNanos())
                        .count()
                    == MAPPINGS);

        assertThat(recorder.largest.get()).isAtMost(MOST_IN_ONE_READ);
        assertThat(status(controller).counts().repairs()).isEqualTo(2);
        assertThat(status(controller).counts().connections()).isEqualTo(1);

        assertThat(Survey.of(Planner.of(network), true).differs()).isFalse();
        assertWithMessage("a diff reads no mapping")
            .that(recorder.largest.get())
            .isLessThan(MAPPINGS);
      }
    }
  }

  private static void auditRestoresRoutes(Controller controller, SimulatedSwitch device) {
    BigInteger id = status(controller).electionId();
    try (P4RuntimeClient intruder =
        P4RuntimeClient.builder(device.target(), 1)
            .electionId(id.shiftRight(64).longValue(), id.longValue())
            .connect()) {
      List<Update> damage = List.of(Updates.delete(unreachable(1)), Updates.modify(unreachable(2)));
      assertThat(intruder.write(damage).join().failures()).isEmpty();
    }
    await("two repairs", () -> status(controller).counts().repairs() >= 2);
  }

  private static Entity unreachable(int route) {
    return Updates.entity(
        RouteIpv6Table.entry(
            new RouteIpv6Table.Key(0, IpPrefix.parse(prefix(route))), new Actions.Unreachable()));
  }

  private static List<TableEntry> countedEntries(Controller controller, int table) {
    TableEntry all = TableEntry.newBuilder().setCounterData(CounterData.newBuilder()).build();
    return controller.read("T", List.of(Updates.entity(all))).join().stream()
        .map(Entity::getTableEntry)
        .filter(each -> each.getTableId() == table && each.hasCounterData())
        .toList();
  }

  private static void installMappings(SimulatedSwitch device) {
    List<Update> updates = new ArrayList<>();
    for (int i = 1; i <= MAPPINGS; i++) {
      Ip6Address source = new Ip6Address(0x2001_0db8_0001_0000L, i);
      Ip6Address tunnel = new Ip6Address(SID.high(), SID.low() + i);
      TableEntry forward =
          RelaySourceTable.entry(
              new RelaySourceTable.Key(SID, source),
              new Actions.SendFrom(tunnel),
              Duration.ofHours(1));
      TableEntry back =
          RelayArgumentTable.entry(new RelayArgumentTable.Key(tunnel), new Actions.RelayTo(source));
      updates.add(Updates.insert(Updates.entity(forward)));
      updates.add(Updates.insert(Updates.entity(back)));
    }
    try (P4RuntimeClient client =
        P4RuntimeClient.builder(device.target(), 1).electionId(0, 1).connect()) {
      client.primary().join();
      client.pushPipeline(PipelineConfig.of(Tables.p4info(), CompiledProgram.bmv2Json())).join();
      assertThat(client.write(updates).join().failures()).isEmpty();
    }
  }

  private static Network network(ReadRecorder at, int idleHours) throws InvalidFileException {
    String routes =
        IntStream.rangeClosed(1, ROUTES)
            .mapToObj(i -> "{prefix: \"" + prefix(i) + "\", via: Far}")
            .collect(joining(", "));
    return NetworkFile.parse("large.yaml", NETWORK.formatted(at.port(), routes, idleHours))
        .network();
  }

  private static String prefix(int route) {
    return "2001:db8:aa:" + Integer.toHexString(route) + "::/64";
  }

  private static SwitchStatus status(Controller controller) {
    return controller.status(SwitchStatus.class).all(SwitchStatus.class).get(0);
  }

  private static void await(String what, BooleanSupplier condition) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.getAsBoolean()) {
      assertWithMessage(what).that(deadline - System.nanoTime()).isGreaterThan(0);
      LockSupport.parkNanos(Duration.ofMillis(20).toNanos());
    }
  }
}
