package dev.segue.simulator.walks;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.mapping.live.InstanceState;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Protection and flow affiliation, checked by where planned entries take packets. */
class ServiceWalkTest {
  private static final int FLOWS = 200;
  private static final String CHAIN = "SRH(2;E2,E1,D,X1) IPv4";

  /** Figure 3 of the reliability draft, with a second service on a third forwarder. */
  static String chain(String behavior, String protection) {
    String keys =
        switch (behavior) {
          case "End.AS" ->
              ", inner: ipv4, cache: {source: Ingress, segments: [X1, D, E1, E2], segments-left: 2}";
          case "End.AD" -> ", inner: ipv4";
          default -> "";
        };
    return """
        version: 1
        liveness: {interval: 50ms, multiplier: 3}
        nodes:
          Ingress: {address: "2001:db8:ff::1"}
          SFF1:
            address: 2001:db8:ff::2
            sids:
              X1: {sid: "fc00:0:5f::1", PROXY, service: SF, protection: [METHODS]}
          SFF2:
            address: 2001:db8:ff::3
            sids:
              C: {sid: "fc00:0:3::1", behavior: End}
              X1: {sid: "fc00:0:5f::1", PROXY, service: SF, standby: true}
              X2: {sid: "fc00:0:5f::2", PROXY, service: SF, role: backup-sff}
          SFF3:
            address: 2001:db8:ff::6
            sids:
              X3: {sid: "fc00:0:5f::3", PROXY, service: Spare, role: backup-sf}
          NodeD: {address: "2001:db8:ff::4", sids: {D: {sid: "fc00:0:4::1", behavior: End}}}
          Egress:
            address: 2001:db8:ff::5
            sids:
              E1: {sid: "fc00:0:5::1", behavior: End}
              E2: {sid: "fc00:0:5::4", behavior: End.DT4}
        links:
          - ends: ["Ingress:1", "SFF1:1"]
          - ends: ["Ingress:2", "SFF2:1"]
          - ends: ["SFF1:2", "NodeD:1"]
          - ends: ["SFF2:2", "NodeD:2"]
          - ends: ["SFF1:3", "SFF2:3"]
          - ends: ["SFF2:5", "SFF3:1"]
          - {ends: ["SFF3:2", "NodeD:4"], metric: 15}
          - ends: ["NodeD:3", "Egress:1"]
        hosts:
          H1: {port: "Ingress:3", addresses: [10.0.1.2/24]}
          H2: {port: "Egress:2", addresses: [10.0.2.2/24]}
        services:
          SF: {ports: ["SFF1:4", "SFF2:4"], wait-to-restore: 100ms}
          Spare: {ports: ["SFF3:4"], wait-to-restore: 100ms}
        policies:
          chain:
            headend: Ingress
            endpoint: Egress
            color: 100
            steer: [10.0.2.0/24]
            drop-upon-invalid: true
            wait-to-restore: 100ms
            candidate-paths: [{segment-lists: [{segments: [X1, D, E1, E2]}]}]
        """
        .replace("PROXY", "behavior: " + behavior + keys)
        .replace("METHODS", protection);
  }

  @ParameterizedTest(name = "Figure {0}")
  @CsvSource(
      delimiter = '|',
      value = {
        "4  | End.AS | backup-sff, sid: X2, via: [C] | IPv6(@SFF1>C) SRH(1;X2,C) IPv4",
        "5  | End.AS | backup-sff, sid: X2           | IPv6(@SFF1>X2) IPv4",
        "7  | End.AD | backup-sff, sid: X2, via: [C] | IPv6(@SFF1>C) SRH(1;X2,C) IPv6(@Ingress>D) "
            + CHAIN,
        "8  | End.AD | backup-sff, sid: X2           | IPv6(@Ingress>X2) " + CHAIN,
        "10 | End.AM | backup-sff, sid: X2, via: [C] | IPv6(@SFF1>C) SRH(1;X2,C) IPv6(@Ingress>D) "
            + CHAIN,
        "11 | End.AM | backup-sff, sid: X2           | IPv6(@Ingress>X2) " + CHAIN,
        "13 | End.AS | backup-sf, sid: X3, via: [C]  | IPv6(@SFF1>C) SRH(1;X3,C) IPv6(@Ingress>D) "
            + CHAIN,
        "14 | End.AS | backup-sf, sid: X3            | IPv6(@SFF1>X3) IPv4",
        "16 | End.AD | backup-sf, sid: X3, via: [C]  | IPv6(@SFF1>C) SRH(1;X3,C) IPv6(@Ingress>D) "
            + CHAIN,
        "17 | End.AD | backup-sf, sid: X3            | IPv6(@Ingress>X3) " + CHAIN,
        "19 | End.AM | backup-sf, sid: X3, via: [C]  | IPv6(@SFF1>C) SRH(1;X3,C) IPv6(@Ingress>D) "
            + CHAIN,
        "20 | End.AM | backup-sf, sid: X3            | IPv6(@Ingress>X3) " + CHAIN,
      })
  void aBackupGetsThePacketAsInTheDraftsFigures(
      int figure, String behavior, String method, String header) {
    OfflineNetwork net = new OfflineNetwork(chain(behavior, "{method: " + method + "}"));
    net.set("SFF1", 4, InstanceState.DOWN);
    OfflineNetwork.Walk walk = net.send("H1", "10.0.2.2");
    assertThat(walk.route())
        .isEqualTo("SFF1 SFF2 " + (figure < 13 ? "SF" : "SFF3 Spare") + " NodeD Egress H2");
    assertThat(net.headers(walk).get(1)).startsWith("SFF1>SFF2 " + header);
    assertThat(net.headers(walk).get(walk.hops().size() - 3))
        .contains(">NodeD IPv6(@Ingress>D) " + CHAIN);
  }

  @ParameterizedTest
  @CsvSource({
    "OVERLOADED, UP, true, SFF1 SFF2 SF NodeD",
    "OVERLOADED, OVERLOADED, true, SFF1 SF NodeD",
    "OVERLOADED, DOWN, true, SFF1 SF NodeD",
    "RESTORING, OVERLOADED, true, SFF1 SFF2 SF NodeD",
    "RESTORING, DOWN, true, SFF1 NodeD",
    "RESTORING, DOWN, false, SFF1 SF NodeD",
    "DOWN, RESTORING, false, SFF1 SFF2 SF NodeD",
  })
  void anOverloadedServiceIsPreferredToABypassAndARestoringOneOnlyToADrop(
      InstanceState primary, InstanceState backup, boolean bypass, String route) {
    OfflineNetwork net =
        new OfflineNetwork(
            chain("End.AD", "{method: backup-sff, sid: X2}" + (bypass ? ", bypass" : "")));
    net.set("SFF1", 4, primary);
    net.set("SFF2", 4, backup);
    assertThat(net.send("H1", "10.0.2.2").route()).isEqualTo(route + " Egress H2");
  }

  @ParameterizedTest
  @CsvSource({"End.AS, ''", "End.AS, ', via: [C]'", "End.AD, ''", "End.AM, ', via: [C]'"})
  void aBackupWhoseServiceIsDownTooBypassesIt(String behavior, String via) {
    OfflineNetwork net =
        new OfflineNetwork(
            chain(behavior, "{method: backup-sff, sid: X2" + via + "}")
                .replace("role: backup-sff", "role: backup-sff, protection: [bypass]"));
    net.set("SFF1", 4, InstanceState.DOWN);
    net.set("SFF2", 4, InstanceState.DOWN);

    assertThat(net.send("H1", "10.0.2.2").route()).isEqualTo("SFF1 SFF2 NodeD Egress H2");
  }

  @Test
  void aStandbyPassesPacketsOnWhileTheActiveOwnerCanBeReached() {
    OfflineNetwork net = new OfflineNetwork(chain("End.AS", ""));
    net.failLink("Ingress", 1);
    assertThat(net.send("H1", "10.0.2.2").route()).isEqualTo("SFF2 SFF1 SF NodeD Egress H2");
    net.changeState(net.state().withNode("SFF1", false));
    assertThat(net.send("H1", "10.0.2.2").route()).isEqualTo("SFF2 SF NodeD Egress H2");
  }

  private static List<String> instances(OfflineNetwork net, String destination) {
    return IntStream.range(0, FLOWS)
        .mapToObj(flow -> net.send("H1", destination, flow))
        .map(
            walk ->
                walk.end().equals("H2") ? walk.hops().get(walk.hops().size() - 3).to() : walk.end())
        .toList();
  }

  @Test
  void theLossOfOneInstanceMovesNoOtherInstancesFlows() {
    OfflineNetwork net = new OfflineNetwork(OfflineNetwork.example("affinity"));
    List<String> before = instances(net, "10.0.2.2");
    assertThat(Set.copyOf(before)).containsExactly("cpu-1", "cpu-2", "gpu-2");
    net.set("SFF", 4, InstanceState.DOWN);
    List<String> after = instances(net, "10.0.2.2");
    Set<String> moves = new HashSet<>();
    for (int flow = 0; flow < FLOWS; flow++) {
      moves.add(before.get(flow) + ">" + after.get(flow));
    }
    assertThat(moves).containsExactly("cpu-1>cpu-1", "gpu-2>gpu-2", "cpu-2>cpu-1", "cpu-2>gpu-2");
  }

  @Test
  void aPolicyKeepsToItsInstanceAndThenToItsSecondChoices() {
    OfflineNetwork net = new OfflineNetwork(OfflineNetwork.example("affinity"));
    assertThat(Set.copyOf(instances(net, "10.2.2.1"))).containsExactly("gpu-1");
    assertThat(Set.copyOf(instances(net, "10.2.3.1"))).containsExactly("cpu-1");
    net.set("SFF", 5, InstanceState.OVERLOADED);
    net.set("SFF", 3, InstanceState.DOWN);
    assertThat(Set.copyOf(instances(net, "10.2.2.1"))).containsExactly("gpu-2");
    assertThat(Set.copyOf(instances(net, "10.2.3.1"))).containsExactly("cpu-2", "gpu-2");
    net.set("SFF", 5, InstanceState.DOWN);
    net.set("SFF", 6, InstanceState.DOWN);
    assertThat(Set.copyOf(instances(net, "10.2.2.1"))).containsExactly("SERVICE_DOWN");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", ", via: [Egress-End]"})
  void aPolicyKeepsItsInstanceThroughTheBackupForwarder(String via) {
    OfflineNetwork net =
        new OfflineNetwork(
            OfflineNetwork.example("affinity")
                .replaceAll("\\[\"SFF:(\\d)\"]", "[\"SFF:$1\", \"Egress:1$1\"]")
                .replace(
                    "inner: ipv4}",
                    "inner: ipv4, protection: [{method: backup-sff, sid: Other" + via + "}]}")
                .replace(
                    "      Egress-DT:",
                    """
                      Other: {sid: "fc00:0:3::f:0/112", behavior: End.ADBK, service: Transcoder, inner: ipv4}
                      Egress-End: {sid: "fc00:0:3::1", behavior: End}
                      Egress-DT:\
                """));
    net.set("SFF", 5, InstanceState.DOWN);
    net.set("SFF", 6, InstanceState.DOWN);
    assertThat(net.send("H1", "10.2.2.1").route()).isEqualTo("SFF Egress gpu-1 H2");
  }
}
