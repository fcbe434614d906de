package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.p4rt.entries.Updates.entity;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.RelayArgumentTable;
import dev.segue.mapping.bindings.RouteIpv4Table;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.plan.Tables;
import dev.segue.p4rt.entries.Updates;
import dev.segue.p4rt.session.P4RuntimeClient;
import dev.segue.p4rt.session.PipelineConfig;
import dev.segue.p4src.CompiledProgram;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import dev.segue.packets.address.MacAddress;
import dev.segue.refswitch.server.ReferenceSwitch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import p4.v1.P4RuntimeOuterClass.Update;

class DiffCommandTest {
  private static final String NETWORK =
      """
      version: 1
      nodes:
        A:
          address: 2001:db8:ff::a
          p4runtime: {address: "127.0.0.1:%s"}
          sids: {Relay: {sid: "fc00:a::/112", behavior: End.B6.Encaps.Relay, policy: p}}
        B:
          address: 2001:db8:ff::b
          p4runtime: {address: "127.0.0.1:%s"}
          sids: {End: {sid: "fc00:b::1", behavior: End}}
      links: [{ends: ["A:1", "B:1"]}, {ends: ["A:2", "B:2"]}]
      hosts: {H: {port: "A:3", addresses: [10.0.0.2/24]}}
      services: {S: {ports: ["B:3"]}}
      policies: {p: {headend: A, endpoint: B, color: 1, candidate-paths: [{segment-lists: [{segments: [End]}]}]}}
      """;

  private final List<ReferenceSwitch> switches = new ArrayList<>();
  private final List<P4RuntimeClient> primaries = new ArrayList<>();
  private Path file;
  private Planner planner;

  @BeforeEach
  void start(@TempDir Path folder) throws Exception {
    for (int i = 0; i < 2; i++) {
      switches.add(ReferenceSwitch.builder().start());
      primaries.add(P4RuntimeClient.builder("127.0.0.1:" + port(i), 1).electionId(0, 1).connect());
      primaries.get(i).primary().get();
    }
    file = Files.writeString(folder.resolve("net.yaml"), NETWORK.formatted(port(0), port(1)));
    planner = Planner.of(NetworkFile.read(file).network());
  }

  @AfterEach
  void stop() {
    primaries.forEach(P4RuntimeClient::close);
    switches.forEach(ReferenceSwitch::close);
  }

  private int port(int index) {
    return switches.get(index).address().getPort();
  }

  private void program(LiveState state) throws Exception {
    for (int i = 0; i < 2; i++) {
      primaries
          .get(i)
          .pushPipeline(PipelineConfig.of(Tables.p4info(), CompiledProgram.bmv2Json()))
          .get();
      write(
          i,
          planner.entries(i == 0 ? "A" : "B", state).stream()
              .map(each -> each.hasTableEntry() ? Updates.insert(each) : Updates.modify(each))
              .toArray(Update[]::new));
    }
  }

  private void write(int index, Update... updates) throws Exception {
    assertThat(primaries.get(index).write(List.of(updates)).get().failures()).isEmpty();
  }

  @Test
  void isEmptyAfterAnyFailoverAndDoesNotDisturbThePrimary() throws Exception {
    Network network = planner.network();
    program(
        LiveState.HEALTHY
            .withLink(network.links().get(0), false)
            .withChoice("p", PathChoice.INVALID)
            .withInstance(network.service("S").attachmentsAt("B").get(0), InstanceState.DOWN)
            .withNeighbour(new Port("A", 3), 0, MacAddress.parse("0a:00:00:00:00:01")));
    write(
        0,
        Updates.insert(
            entity(
                RelayArgumentTable.entry(
                    new RelayArgumentTable.Key(Ip6Address.parse("fc00:a::1")),
                    new Actions.RelayTo(Ip6Address.parse("3fff::1"))))));
    long updates = switches.get(0).activity().updates();

    assertThat(Run.segue("diff", file))
        .isEqualTo(
            new Run(
                0,
                "",
                """
            taken as given: link A:1-B:1 is down
            taken as given: policy p is invalid
            taken as given: instance S of service S is down at B
            """));
    Run strict = Run.segue("diff", file, "--healthy");
    assertThat(strict.exit()).isEqualTo(1);
    assertThat(
            strict
                .out()
                .lines()
                .filter(line -> line.contains(": changed "))
                .map(line -> line.split(" ", -1)[2])
                .distinct())
        .containsExactly("active_path", "next_hops", "service_state");
    assertThat(switches.get(0).activity().updates()).isEqualTo(updates);
    assertThat(primaries.get(0).state().isPrimary()).isTrue();
  }

  @Test
  void findsEntriesDeletedAddedAndChangedByAnotherClient() throws Exception {
    program(LiveState.HEALTHY);
    MySidTable.Key end = new MySidTable.Key(0, IpPrefix.parse("fc00:b::1/128"));
    write(
        0,
        Updates.delete(
            entity(RouteIpv4Table.match(new RouteIpv4Table.Key(0, IpPrefix.parse("10.0.0.0/24"))))),
        Updates.insert(
            entity(
                RouteIpv4Table.entry(
                    new RouteIpv4Table.Key(0, IpPrefix.parse("10.9.0.0/16")),
                    new Actions.ToPort(1)))));
    write(1, Updates.modify(entity(MySidTable.entry(end, new Actions.EndDt4(0)))));

    assertThat(Run.segue("diff", file))
        .isEqualTo(
            new Run(
                1,
                """
            A: missing route_ipv4 vrf=0 destination=10.0.0.0/24 -> to_port(port=3)
            A: extra   route_ipv4 vrf=0 destination=10.9.0.0/16 -> to_port(port=1)
            B: changed my_sid vrf=0 destination=fc00:b::1/128 -> end(psp=0, usp=0, usd=0, block_bits=0, csid_bits=0)
            B:   found my_sid vrf=0 destination=fc00:b::1/128 -> end_dt4(vrf=0)
            """,
                ""));
    JsonNode changed =
        new ObjectMapper()
            .readTree(Run.segue("diff", file, "--json").out().lines().toList().get(2));
    assertThat(
            Stream.of("/node", "/difference", "/wanted/action", "/found/action")
                .map(path -> changed.at(path).asText()))
        .containsExactly("B", "changed", "end", "end_dt4")
        .inOrder();
  }

  @Test
  void aGroupThatAvoidsALinkWhichTheFarEndUsesIsNoFailover() throws Exception {
    program(LiveState.HEALTHY);
    LiveState oneLink = LiveState.HEALTHY.withLink(planner.network().links().get(0), false);
    write(
        0,
        Updates.modify(
            requireNonNull(planner.changes(LiveState.HEALTHY, oneLink).get("A"))
                .modified()
                .get(0)));
    Run run = Run.segue("diff", file);
    assertThat(run.exit()).isEqualTo(1);
    assertThat(run.out()).startsWith("A: changed next_hops");
  }

  @Test
  void aSwitchWithNoPipelineDiffersAndAStoppedOneIsUnreachable() {
    assertThat(Run.segue("diff", file))
        .isEqualTo(
            new Run(1, "A: the switch has no pipeline\nB: the switch has no pipeline\n", ""));
    switches.get(1).stop();
    Run run = Run.segue("diff", file);
    assertThat(run.exit()).isEqualTo(3);
    assertThat(run.out()).isEqualTo("A: the switch has no pipeline\n");
    assertThat(run.err()).startsWith("segue: cannot read node B: ");
  }

  @Test
  void aNodeWithNoAddressIsBadInput() {
    Run run = Run.segue("diff", Run.ROOT.resolve("examples/relay.yaml"));
    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).containsMatch("relay.yaml:\\d+:3: node PE1 has no switch");
  }
}
