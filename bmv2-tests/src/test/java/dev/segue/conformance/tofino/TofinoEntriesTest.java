package dev.segue.conformance.tofino;

import static com.google.common.collect.ImmutableMap.toImmutableMap;
import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.collect.ImmutableMap;
import dev.segue.controller.core.Controller;
import dev.segue.controller.core.Survey;
import dev.segue.mapping.bindings.PacketInHeader;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.dialect.Dialect;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.P4RuntimeEndpoint;
import dev.segue.mapping.model.Target;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.plan.Tables;
import dev.segue.p4rt.entries.EntityDiff;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.PipelineConfig;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import dev.segue.refswitch.server.ReferenceSwitch;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import p4.config.v1.P4InfoOuterClass.Action;
import p4.config.v1.P4InfoOuterClass.P4Info;
import p4.config.v1.P4InfoOuterClass.Table;
import p4.v1.P4RuntimeOuterClass.Entity;

/** Plans against the P4Info that the Tofino compiler wrote, on a server that enforces it. */
class TofinoEntriesTest {
  /** Port 1 is 40, port 2 is 80, and so on across the pipes. */
  private static final Target TARGET =
      TofinoNetworks.target(
          2, IntStream.rangeClosed(1, 12).boxed().collect(toImmutableMap(n -> n, n -> 40 * n)));

  private static final Dialect DIALECT = Dialect.of(TARGET);

  @Test
  void bothProgramsGiveTheirTablesAndActionsTheSameShape() {
    P4Info bmv2 = Tables.p4info();
    Map<String, Table> tables =
        bmv2.getTablesList().stream()
            .collect(toImmutableMap(each -> each.getPreamble().getName(), each -> each));
    Map<Integer, Action> actions =
        DIALECT.p4info().getActionsList().stream()
            .collect(toImmutableMap(each -> each.getPreamble().getId(), each -> each));
    List<Table> common =
        DIALECT.p4info().getTablesList().stream()
            .filter(each -> tables.containsKey(each.getPreamble().getName()))
            .toList();
    assertThat(common).hasSize(DIALECT.p4info().getTablesCount() - 1);
    for (Table table : common) {
      Table same = tables.get(table.getPreamble().getName());
      assertThat(table.getPreamble().getId()).isEqualTo(same.getPreamble().getId());
      assertThat(table.getMatchFieldsList()).isEqualTo(same.getMatchFieldsList());
    }
    for (Action action : bmv2.getActionsList()) {
      Action same = actions.getOrDefault(action.getPreamble().getId(), action);
      assertThat(same.getParamsList().stream().map(Action.Param::getName).toList())
          .isEqualTo(action.getParamsList().stream().map(Action.Param::getName).toList());
    }
    assertThat(DIALECT.p4info().getControllerPacketMetadataList())
        .containsExactlyElementsIn(bmv2.getControllerPacketMetadataList());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "two-paths",
        "path-consistency",
        "relay",
        "nested-relay",
        "service-chain",
        "service-faults",
        "affinity",
        "hardware"
      })
  void everyPlanIsAcceptedAndReadBackUnchanged(String example) throws Exception {
    Planner planner = Planner.of(TofinoNetworks.move(example(example), node -> TARGET));
    try (ReferenceSwitch server = ReferenceSwitch.builder().acceptAnyProgram().start();
        P4RuntimeClient client =
            P4RuntimeClient.builder(endpoint(server).address(), 1).electionId(0, 1).connect()) {
      client.primary().get(60, SECONDS);
      for (String node : planner.network().nodes().keySet()) {
        assertThat(planner.problems(node, DIALECT.p4info())).isEmpty();
        client.pushPipeline(PipelineConfig.of(DIALECT.p4info(), new byte[0])).get();
        List<Entity> plan = planner.entries(node, LiveState.HEALTHY);
        List<Entity> wanted = DIALECT.installed(plan);

        var stages = EntityDiff.between(DIALECT.schema(), wanted, List.of()).stages();
        assertWithMessage(node).that(client.writeInOrder(stages).get().failures()).isEmpty();

        List<Entity> read = client.read(DIALECT.queries(DIALECT.schema().queriesFor(wanted))).get();
        assertThat(EntityDiff.between(DIALECT.schema(), wanted, read).lines()).isEmpty();
        assertThat(
                EntityDiff.between(Dialect.of(Target.BMV2).schema(), plan, DIALECT.fromSwitch(read))
                    .lines())
            .isEmpty();
      }
    }
  }

  @Test
  void entriesUseTheChipsPortNumbers() throws Exception {
    Planner planner = Planner.of(TofinoNetworks.move(example("two-paths"), node -> TARGET));
    String entries =
        String.join(
            "\n",
            DIALECT.installed(planner.entries("B", LiveState.HEALTHY)).stream()
                .map(DIALECT.schema()::describe)
                .toList());
    assertThat(entries).containsMatch("ingress_port.*port=80\\b");
    assertThat(entries).containsMatch("egress_port.*port=40\\b");
    assertThat(entries).containsMatch("end_x.*port=80\\b");
    assertThat(entries).containsMatch("cpu_port.*pipe=3.*port=2\\b");
    assertThat(entries).doesNotContainMatch("port=1\\b");
  }

  @Test
  void requestsPathSegmentIsTakenFromItsFrame() {
    // RFC 8754: an SRH with flags 0x01 and Last Entry 1, whose List[1] is 2001:db8::99.
    Bytes frame =
        Bytes.fromHex(
            "02000000000102000000000286dd"
                + "6000000000282b40"
                + "20010db8000000000000000000000001"
                + "20010db8000000000000000000000002"
                + "3b04040001010000"
                + "20010db8000000000000000000000002"
                + "20010db8000000000000000000000099");
    int reason = PuntReason.SBFD_REQUEST.value();
    assertThat(
            DIALECT.fromSwitch(
                new PacketInHeader(reason, 0, 160, 0, 14, 0, Ip6Address.UNSPECIFIED), frame))
        .isEqualTo(new PacketInHeader(reason, 0, 4, 0, 14, 1, Ip6Address.parse("2001:db8::99")));
  }

  @Test
  void controllerProgramsMixedTargetsAndLeavesNoDifference() throws Exception {
    try (ReferenceSwitch chip = ReferenceSwitch.builder().acceptAnyProgram().start();
        ReferenceSwitch soft = ReferenceSwitch.builder().start()) {
      ImmutableMap<String, ReferenceSwitch> switches = ImmutableMap.of("Edge", chip, "Soft", soft);
      Network placed =
          example("hardware")
              .withNodes(node -> node.onBmv2(Optional.of(endpoint(switches.get(node.name())))));
      Network network = TofinoNetworks.move(placed, node -> isEdge(node) ? TARGET : Target.BMV2);
      Survey.Finding before = Survey.of(Planner.of(network), true).findings().get("Edge");
      assertThat(before).isInstanceOf(Survey.WrongPipeline.class);

      try (Controller controller = Controller.builder(network).start()) {
        assertThat(controller.awaitProgrammed(Duration.ofMinutes(1))).isTrue();
      }

      Survey after = Survey.of(Planner.of(network), true);
      assertThat(after.isComplete()).isTrue();
      assertWithMessage("%s", after.findings()).that(after.differs()).isFalse();
    }
  }

  private static boolean isEdge(Node node) {
    return node.name().equals("Edge");
  }

  private static Network example(String name) throws Exception {
    return NetworkFile.read(TofinoNetworks.EXAMPLES.resolve(name + ".yaml")).network();
  }

  private static P4RuntimeEndpoint endpoint(ReferenceSwitch server) {
    return new P4RuntimeEndpoint("127.0.0.1", server.address().getPort(), 1, Optional.empty());
  }
}
