package dev.segue.simulator.walks;

import static com.google.common.truth.Truth.assertThat;

import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.PathChoice;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Where steered traffic goes while its policy has no valid path (RFC 9256, 8.1). */
class InvalidPolicyWalkTest {
  private static final String SERVER = "10.0.2.2";

  /** The policy goes by way of C, and the shortest path does not. */
  private static OfflineNetwork network(String rule, String segments, String keys) {
    return new OfflineNetwork(
        """
        version: 1
        vrfs: {red: {id: 1}}
        nodes:
          A: {address: "2001:db8:ff::a"}
          C:
            address: 2001:db8:ff::c
            sids:
              C-End: {sid: "fc00:0:c::1", behavior: End}
              Bind: {sid: "fc00:0:c::b6", behavior: End.B6.Encaps, policy: Inner}
              FW: {sid: "fc00:0:c::f1", behavior: End.AM, service: Firewall}
            labels: {LC: {label: 16003}}
          Z:
            address: 2001:db8:ff::e
            sids:
              Red: {sid: "fc00:0:e::1", behavior: End.DT4, vrf: red}
              Cross: {sid: "fc00:0:e::2", behavior: End.DX4, port: 3}
              Global: {sid: "fc00:0:e::3", behavior: End.DT46}
              Wire: {sid: "fc00:0:e::4", behavior: End.DX2, port: 5}
            labels: {LZ: {label: 16005}, VPN: {label: 30000, vrf: red}}
        links: [{ends: ["A:1", "C:1"]}, {ends: ["C:2", "Z:1"]}, {ends: ["A:2", "Z:2"]}]
        services: {Firewall: {ports: ["C:3"]}}
        hosts:
          R1: {port: "A:3", vrf: red, addresses: [10.0.1.2/24]}
          R2: {port: "Z:3", vrf: red, addresses: [10.0.2.2/24]}
          G1: {port: "A:4", addresses: [10.0.1.2/24]}
          G2: {port: "Z:4", addresses: [10.0.2.2/24]}
          W1: {port: "A:5", addresses: [10.0.9.2/24]}
          W2: {port: "Z:5", addresses: [10.0.9.3/24]}
        policies:
          Inner: {headend: C, endpoint: Z, color: 2, candidate-paths: [{segment-lists: [{segments: [FW, Global]}]}]}
          P: {headend: A, endpoint: Z, color: 1, steer: [{%s}], candidate-paths: [{segment-lists: [{segments: [%s]}]}], %s}
        """
            .formatted(rule, segments, keys));
  }

  private static OfflineNetwork invalid(OfflineNetwork net) {
    net.changeState(net.state().withChoice("P", PathChoice.INVALID));
    return net;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "R1 | prefix: 10.0.2.0/24, vrf: red, service-sid: Red    | C-End       | R2",
        "R1 | prefix: 10.0.2.0/24, vrf: red                      | C-End, Red  | R2",
        "R1 | prefix: 10.0.2.0/24, vrf: red, service-sid: Cross  | C-End       | R2",
        "R1 | prefix: 10.0.2.0/24, vrf: red, service-sid: Global | C-End       | G2",
        "G1 | prefix: 10.0.2.0/24, service-sid: Red              | C-End       | R2",
        "G1 | prefix: 10.0.2.0/24, service-sid: Global           | C-End       | G2",
        "R1 | prefix: 10.0.2.0/24, vrf: red, service-sid: VPN    | LC, LZ      | R2",
        "R1 | prefix: 10.0.2.0/24, vrf: red                      | LC, LZ, VPN | R2",
        "G1 | prefix: 10.0.2.0/24                                | LC, LZ, VPN | R2",
        "W1 | port: 5, service-sid: Wire                         | C-End       | W2",
      })
  void trafficReachesTheSameHostByTheShortestPath(
      String from, String rule, String list, String to) {
    OfflineNetwork net = network(rule, list, "");
    assertThat(net.send(from, SERVER).route()).isEqualTo("C Z " + to);

    assertThat(invalid(net).send(from, SERVER).route()).isEqualTo("Z " + to);

    net.changeState(LiveState.HEALTHY);
    assertThat(net.send(from, SERVER).route()).isEqualTo("C Z " + to);
  }

  @Test
  void dropUponInvalidStillDrops() {
    OfflineNetwork net =
        network("prefix: 10.0.2.0/24, vrf: red", "C-End, Red", "drop-upon-invalid: true");

    assertThat(invalid(net).send("R1", SERVER).end()).isEqualTo("POLICY_INVALID");
  }

  @ParameterizedTest
  @CsvSource({"'', POLICY_INVALID", "drop-upon-invalid: false, R2"})
  void trafficBypassesAFirewallBehindABindingSidOnlyIfTheFileSaysSo(String keys, String end) {
    OfflineNetwork net = network("prefix: 10.0.2.0/24, vrf: red", "Bind, Red", keys);

    assertThat(invalid(net).send("R1", SERVER).end()).isEqualTo(end);
  }
}
