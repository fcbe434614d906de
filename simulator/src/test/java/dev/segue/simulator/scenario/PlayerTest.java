package dev.segue.simulator.scenario;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.capture.CaptureWriter;
import dev.segue.packets.capture.CapturedFrame;
import dev.segue.packets.wire.Arp;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.NeighbourMessage;
import dev.segue.packets.wire.Udp;
import dev.segue.simulator.Examples;
import dev.segue.simulator.switches.SwitchKind;
import dev.segue.simulator.testbed.Flow;
import dev.segue.simulator.testbed.Simulation;
import dev.segue.simulator.testbed.Testbed;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PlayerTest {
  @TempDir Path folder;

  private final List<Line> lines = new ArrayList<>();

  private int play(String example, String text) throws Exception {
    return play(Examples.network(example), text);
  }

  private int play(Network network, String text) throws Exception {
    Scenario scenario = Scenario.parse(folder + "/s.yaml", text, network);
    try (Testbed testbed = Testbed.start(network, SwitchKind.REFERENCE);
        Player player = new Player(testbed, (step, line) -> lines.add(line));
        Simulation simulation = Simulation.of(testbed)) {
      return player.play(scenario, simulation);
    }
  }

  private <T> Stream<T> all(Class<T> type) {
    return lines.stream().filter(type::isInstance).map(type::cast);
  }

  private List<String> failures() {
    return all(Line.Checked.class).map(checked -> checked.failure().orElse("ok")).toList();
  }

  private static Network oneDuct() throws InvalidFileException {
    String text =
        """
        version: 1
        nodes: {A: {address: "2001:db8::a"}, B: {address: "2001:db8::b"}}
        links:
          - {ends: ["A:1", "B:1"], srlgs: [100]}
          - {ends: ["A:2", "B:2"], srlgs: [100, bridge]}
          - {ends: ["A:3", "B:3"]}
        """;
    return NetworkFile.parse("duct.yaml", text).network();
  }

  @Test
  void linkIsDownWhileAnyOfItsRiskGroupsHasFailed() throws Exception {
    play(
        oneDuct(),
        """
        steps:
          - fail: 100
          - expect: {link: "A:1", state: down}
          - expect: {link: "A:2", state: down}
          - expect: {link: "A:3", state: up}
          - fail: bridge
          - restore: 100
          - expect: {link: "A:1", state: up}
          - expect: {link: "A:2", state: down}
          - restore: bridge
          - expect: {link: "A:2", state: up}
        """);
    assertThat(failures()).containsExactly("ok", "ok", "ok", "ok", "ok", "ok");
  }

  @Test
  void riskGroupHasNoOneWayForm() {
    assertThat(
            assertThrows(
                InvalidFileException.class, () -> play(oneDuct(), "steps: [fail: {from: bridge}]")))
        .hasMessageThat()
        .contains("a risk group has no direction");
  }

  @Test
  void everyExpectationOfAPacketCanFail() throws Exception {
    int failed =
        play(
            "relay",
            """
            steps:
              - send: {from: CE1, to: CE2}
              - expect: {delivered: Peer}
              - expect: {delivered: false}
              - expect: {dropped: true}
              - expect: {at: T1}
              - expect: {path: [PE1, R1, T1, R2, R3]}
              - expect: {via: [R2, R1]}
              - expect: {avoid: [T1]}
              - expect: {answered: true}
              - expect: {error: unreachable}
              - send: {from: CE1, to: CE2, size: 1300}
              - expect: {delivered: true}
              - expect: {dropped: no-route}
              - expect: {error: none}
              - expect: {error: time-exceeded}
              - expect: {mtu: 1291}
            """);
    assertThat(failed).isEqualTo(14);
    assertThat(failures().stream().distinct().toList())
        .containsExactly(
            "it was delivered to CE2 over PE1 > R1 > T1 > R2 > R3 > PE2",
            "it was dropped at R2 (too-big), and brought back packet-too-big with MTU 1290");
  }

  @Test
  void everyExpectationOfAStateOrAFlowCanFail() throws Exception {
    play(
        "service-chain",
        """
        steps:
          - expect: {policy: chain, state: down, within: 20ms}
          - expect: {link: "SFF1:3", state: down, within: 0s}
          - expect: {service: SF, at: SFF2, state: down, within: 0s}
          - flow: {name: f, from: H1, to: H2}
          - expect: {flow: f, avoid: [SF], within: 1s}
          - fail: H2
          - wait: 200ms
          - expect: {flow: f, within: 50ms}
          - wait: 200ms
          - restore: H2
          - expect: {flow: f, longest-outage: 20ms}
          - expect: {flow: f, longest-outage: 0s}
          - fail: Egress
          - expect: {link: "Egress:1", state: down}
          - fail: Ingress
          - expect: {policy: chain, state: down}
          - expect: {policy: chain, active: preference-100, within: 0s}
        """);
    assertThat(failures().stream().map(text -> text.replaceAll("\\d+ ms", "N ms")).toList())
        .containsExactly(
            "it is on preference-100 with list-1",
            "it is up",
            "SF is up at SFF2",
            "it takes Ingress > SFF1 > SF > SFF1 > NodeD > Egress to H2",
            "none of its packets arrives",
            "its longest outage was N ms",
            "ok",
            "ok",
            "ok",
            "it is down")
        .inOrder();
  }

  private List<String> summaries() {
    return all(Line.Travelled.class).map(line -> line.journey().summary()).toList();
  }

  @Test
  void aFlowDeliveredToTheSameAddressInAnotherVrfCountsAsLost() throws Exception {
    String file = Files.readString(Examples.ROOT.resolve("examples/behaviors.yaml"));
    String leaky = file.replace("service-sid: East-Red}", "service-sid: East-DT4}");
    play(
        NetworkFile.parse("leaky.yaml", leaky).network(),
        """
        steps:
          - flow: {name: named, from: Red1, to: Red2}
          - flow: {name: addressed, from: Red1, to: 10.0.2.2}
          - flow: {name: meant, from: Red1, to: H2}
          - expect: {flow: named, within: 0s}
          - expect: {flow: addressed, within: 0s}
          - expect: {flow: meant}
        """);
    String wrong = "its packets reach H2, which they are not meant for";
    assertThat(failures()).containsExactly(wrong, wrong, "ok").inOrder();
    Flow.Report report = all(Line.Measured.class).toList().get(0).report();
    assertThat(report.lost()).isEqualTo(report.sent());
  }

  @Test
  void addressResolutionThatAHostSendsIsFollowedWithItsAnswer() throws Exception {
    Network network = Examples.network("behaviors");
    MacAddress wire = network.host("Wire1").mac();
    Ip6Address far = Ip6Address.parse("fe80::2");
    Ip6Packet solicitation =
        NeighbourMessage.solicitation(far, wire)
            .packet(Ip6Address.parse("fe80::1"), far.solicitedNode());
    play(
        network,
        """
        steps:
          - send: {from: Wire1, frame: "%s"}
          - send: {from: Wire1, frame: "%s"}
          - send: {from: H1, frame: "%s"}
        """
            .formatted(
                arp(wire, "192.168.0.1", "192.168.0.2"),
                Ethernet.of(MacAddress.ofMulticast(far.solicitedNode()), wire, solicitation)
                    .bytes()
                    .toHex(),
                arp(network.host("H1").mac(), "10.0.1.2", "10.0.1.1")));
    assertThat(summaries())
        .containsExactly(
            "delivered to Wire2 over West > P2 > East, and answered",
            "delivered to Wire2 over West > P2 > East",
            "kept by West, and answered")
        .inOrder();
  }

  private static String arp(MacAddress sender, String from, String to) {
    return Arp.request(sender, Ip4Address.parse(from), Ip4Address.parse(to))
        .frame()
        .bytes()
        .toHex();
  }

  @Test
  void aOneWayFaultLosesOnlyItsDirectionAndAStoppedControllerRepairsNothing() throws Exception {
    play(
        "two-paths",
        """
        steps:
          - controller: stop
          - fail: {from: "B:2"}
          - send: {from: H1, to: H2}
          - send: {from: H2, to: H1}
          - restore: {to: "C:1"}
          - fail: {to: H1}
          - ping: {from: H1, to: H2}
          - restore: {to: H1}
          - fail: {from: "B:2"}
          - wait: 500ms
          - send: {from: H1, to: H2}
          - restart: E
          - controller: start
          - expect: {policy: A-D, active: preference-100}
          - expect: {link: "B:2", state: down}
          - send: {from: H1, to: H2}
        """);
    assertThat(failures()).containsExactly("ok", "ok");
    assertThat(summaries())
        .containsExactly(
            "dropped at B:2 (link-down)",
            "delivered to H1 over D > C > B > A",
            "delivered to H2 over A > B > C > D",
            "dropped at B:2 (link-down)",
            "delivered to H2 over A > E > D")
        .inOrder();
  }

  @Test
  void replayedAndMalformedPacketsAreEachFollowedToTheirOutcome() throws Exception {
    try (CaptureWriter capture = CaptureWriter.create(folder.resolve("in.pcap"))) {
      for (String to : List.of("10.0.2.2", "10.9.9.9")) {
        IpPacket packet =
            IpPacket.of(
                IpAddress.parse("10.0.1.2"), IpAddress.parse(to), new Udp(1, 9, Bytes.EMPTY));
        Bytes frame = Ethernet.of(MacAddress.ZERO, MacAddress.ZERO, packet).bytes();
        capture.write(new CapturedFrame(Instant.EPOCH, "", frame));
      }
    }
    play(
        "relay",
        """
        steps:
          - replay: {from: CE1, capture: in.pcap}
          - expect: {delivered: CE2}
          - send: {from: CE1, packet: "4500"}
          - send: {from: CE1, frame: "00"}
          - fail: CE1
          - ping: {from: CE1, to: CE2}
        """);
    assertThat(summaries())
        .containsExactly(
            "delivered to CE2 over PE1 > R1 > T1 > R2 > R3 > PE2",
            "dropped at PE1 (no-route), and brought back unreachable",
            "dropped at PE1 (malformed)",
            "dropped at PE1 (malformed)",
            "dropped at CE1 (link-down)")
        .inOrder();
    assertThat(failures().get(0)).startsWith("packet 2 was dropped");
  }
}
