package dev.segue.conformance.packets;

import static com.google.common.truth.Truth.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.google.common.collect.Lists;
import dev.segue.conformance.ExampleNetworks;
import dev.segue.conformance.NeedsBmv2;
import dev.segue.conformance.rig.Bmv2Subject;
import dev.segue.conformance.rig.ReferenceSubject;
import dev.segue.conformance.rig.Stimulus;
import dev.segue.conformance.rig.Subject;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.ProxyChoiceTable;
import dev.segue.mapping.bindings.RelaySourceTable;
import dev.segue.mapping.bindings.RouteIpv4Table;
import dev.segue.mapping.bindings.SteerIpv6Table;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.p4src.CompiledProgram;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.ExtensionHeader;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.Srh;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.TableEntry;

class PacketConformanceTest {
  private static PacketConformance.Result run(
      String example, String node, Subject target, int packets) throws InvalidFileException {
    return new PacketConformance(ExampleNetworks.named(example), List.of(node), 1)
        .generate(target, packets, check -> {});
  }

  private static String differences(PacketConformance.Result result) {
    return result.checks().stream()
        .flatMap(check -> check.differences().stream())
        .collect(Collectors.joining("\n"));
  }

  private static boolean isRouteToH2(TableEntry entry) {
    return entry.getTableId() == RouteIpv4Table.ID
        && RouteIpv4Table.key(entry).destination().equals(IpPrefix.parse("10.0.2.0/24"));
  }

  @Test
  void mutantsCrashNeitherTheGeneratorNorThePipelineAndReachEverything()
      throws IOException, InvalidFileException {
    Coverage coverage = new Coverage();
    for (Network network : ExampleNetworks.all().values()) {
      PacketConformance conformance = new PacketConformance(network, network.nodes().keySet(), 2);
      PacketConformance.Result result =
          conformance.generate(new ReferenceSubject(), 2000, check -> {});
      assertThat(differences(result)).isEmpty();
      assertThat(result.packets()).isEqualTo(2000);
      coverage.add(result.coverage());
    }
    assertThat(coverage.unreachedTables()).isEmpty();
    assertThat(coverage.unreachedActions()).isEmpty();
  }

  @Test
  void reportNamesWhatNoPacketReached() throws InvalidFileException {
    Coverage coverage = run("two-paths", "B", new ReferenceSubject(), 200).coverage();
    assertThat(coverage.unreachedTables()).contains(RelaySourceTable.NAME);
    assertThat(coverage.unreachedTables()).doesNotContain(MySidTable.NAME);
    assertThat(coverage.unreachedActions()).contains("end_am");
    assertThat(coverage.unreachedActions()).doesNotContain("end_x");
  }

  @Test
  void seedDecidesThePackets() throws InvalidFileException {
    Network network = ExampleNetworks.named("relay");
    IntFunction<List<Stimulus>> packets =
        seed ->
            RoundPlanner.plan(network, List.of("T1"), seed)
                .get(0)
                .packets(seed)
                .limit(500)
                .toList();
    assertThat(packets.apply(7)).isEqualTo(packets.apply(7));
    assertThat(packets.apply(7)).isNotEqualTo(packets.apply(8));
  }

  @Test
  void servicesAreTriedUpAndDown() throws InvalidFileException {
    List<TestRound> rounds =
        RoundPlanner.plan(ExampleNetworks.named("service-chain"), List.of("SFF1"), 1);
    assertThat(Lists.transform(rounds, TestRound::failureCase))
        .containsAtLeast("everything up", "SF down at SFF1");
  }

  @Test
  void droppedEntryIsCaughtAndExplained() throws InvalidFileException {
    String report =
        differences(
            run(
                "two-paths",
                "D",
                FaultySubject.withoutEntry(
                    new ReferenceSubject(), PacketConformanceTest::isRouteToH2),
                500));
    assertThat(report).startsWith("with everything up, a packet differs:");
    assertThat(report).containsMatch("the reference:\n  out on port \\d: IPv4");
    assertThat(report).contains("the target:\n  packet-in UNREACHABLE cause=NO_ROUTE");
    assertThat(report)
        .containsMatch(
            "the reference's trace:\n(.*\n)+ +route_ipv4: vrf=0 destination=10.0.2.0/24 -> to_port");
  }

  @Test
  void wrongPriorityIsCaught() throws InvalidFileException {
    Subject faulty =
        FaultySubject.withPrioritiesReversed(new ReferenceSubject(), ProxyChoiceTable.ID);
    assertThat(differences(run("service-chain", "SFF1", faulty, 500))).contains("a packet differs");
  }

  @Test
  void extraEntryThatChangesNoPacketIsCaughtByItsCounter() throws InvalidFileException {
    TableEntry sameAsTheDefault =
        SteerIpv6Table.entry(
            new SteerIpv6Table.Key(0, IpPrefix.parse("::/0")), new Actions.RouteInstead());
    Subject faulty =
        new FaultySubject(new ReferenceSubject(), Optional::of, List.of(sameAsTheDefault));
    assertThat(differences(run("two-paths", "B", faulty, 300)))
        .containsMatch(
            "entries' counters differ:\n  steer_ipv6.*: 0 on the reference, \\d+ on the target");
  }

  @Test
  void differenceIsShrunkToWhatShowsIt() {
    Ip6Address sid = Ip6Address.parse("fc00::1");
    Ip6Packet bare =
        Ip6Packet.of(sid, sid, IpProtocol.UDP, Bytes.EMPTY).via(Srh.ofPath(List.of(sid)));
    Srh long8 =
        Srh.ofPath(Collections.nCopies(8, sid)).withTlvs(List.of(new Srh.Tlv(9, Bytes.zeros(20))));
    Ip6Packet large =
        bare.withPayload(Bytes.zeros(900))
            .withFlowLabel(5)
            .withExtensions(List.of(new ExtensionHeader.Fragment(0, false, 1), long8));
    Stimulus original =
        new Stimulus.OnPort(
            1, Ethernet.of(MacAddress.ZERO, MacAddress.ZERO, large).withVlan(3).bytes());

    Stimulus shrunk =
        PacketShrinker.shrink(
            original,
            each ->
                ((Ip6Packet) Ethernet.parse(each.frame()).ip())
                    .srh()
                    .filter(srh -> srh.segmentsLeft() > 0)
                    .isPresent());

    Ip6Packet expected = bare.withExtensions(List.of(bare.srh().orElseThrow().withSegmentsLeft(7)));
    assertThat(shrunk.frame())
        .isEqualTo(Ethernet.of(MacAddress.ZERO, MacAddress.ZERO, expected).bytes());
  }

  @Test
  @NeedsBmv2
  void bmv2AgreesOnMutants() throws InvalidFileException {
    try (Bmv2Subject bmv2 = new Bmv2Subject()) {
      assertThat(differences(run("service-chain", "SFF2", bmv2, 1500))).isEmpty();
      assertThat(differences(run("relay", "T1", bmv2, 1500))).isEmpty();
    }
  }

  @Test
  @NeedsBmv2
  void faultyEntriesAreCaughtOnBmv2() throws InvalidFileException {
    try (Bmv2Subject bmv2 = new Bmv2Subject()) {
      assertThat(
              differences(
                  run(
                      "two-paths",
                      "D",
                      FaultySubject.withoutEntry(bmv2, PacketConformanceTest::isRouteToH2),
                      300)))
          .contains("cause=NO_ROUTE");
      assertThat(
              differences(
                  run(
                      "service-chain",
                      "SFF1",
                      FaultySubject.withPrioritiesReversed(bmv2, ProxyChoiceTable.ID),
                      300)))
          .contains("a packet differs");
    }
  }

  @Test
  @NeedsBmv2
  void missingDecrementInTheP4ProgramIsCaught() throws IOException, InvalidFileException {
    try (Bmv2Subject bmv2 = new Bmv2Subject(withoutTheDecrement("srh", "segments_left"))) {
      // Segments Left is 0 in the reference's output, and still 1 in bmv2's.
      assertThat(differences(run("two-paths", "B", bmv2, 300)))
          .containsMatch("out on .* SRH\\(0;.*\\n.*\\n *the target:\\n *out on .* SRH\\(1;");
    }
  }

  @Test
  @NeedsBmv2
  void reportNamesTheFirstByteThatDiffers() throws IOException, InvalidFileException {
    try (Bmv2Subject bmv2 = new Bmv2Subject(withoutTheDecrement("ipv6", "hop_limit"))) {
      // Ethernet, and seven bytes into IPv6.
      assertThat(differences(run("two-paths", "B", bmv2, 300)))
          .contains("the frames first differ at byte 21");
    }
  }

  /** A copy of the compiled program, in which a header's field is assigned itself. */
  private static byte[] withoutTheDecrement(String header, String name) throws IOException {
    ObjectMapper json = new ObjectMapper();
    JsonNode program = json.readTree(CompiledProgram.bmv2Json());
    for (JsonNode primitive : program.get("actions").findParents("parameters")) {
      JsonNode field = primitive.at("/parameters/0/value");
      // The compiler decorates the names of headers.
      if (field.path(0).asText().matches("_?" + header + "\\d*")
          && field.path(1).asText().equals(name)) {
        ((ArrayNode) primitive.get("parameters")).set(1, primitive.at("/parameters/0"));
      }
    }
    return json.writeValueAsBytes(program);
  }
}
