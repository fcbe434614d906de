package dev.segue.simulator.walks;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.mapping.yaml.Problem;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Udp;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The warnings about steering rules, checked against what the pipeline does with the packets. */
class SteeringWarningsTest {
  private static final String NETWORK =
      """
      version: 1
      vrfs: {red: {id: 1}, blue: {id: 2}, empty: {id: 3}}
      nodes:
        A:
          address: 2001:db8:ff::a
          locator: fc00:0:a::/48
          sids:
            A-Red: {sid: "fc00:0:a::47", behavior: End.DT46, vrf: red}
            A-Wire: {sid: "fc00:0:a::2", behavior: End.DX2, port: 5}
        B:
          address: 2001:db8:ff::b
          locator: fc00:0:b::/48
          sids:
            B-End: {sid: "fc00:0:b::e", behavior: End}
            B-PSP: {sid: "fc00:0:b::f", behavior: End, flavors: [PSP]}
            B-DT: {sid: "fc00:0:b::46", behavior: End.DT46}
            B-Red: {sid: "fc00:0:b::47", behavior: End.DT46, vrf: red}
            B-T: {sid: "fc00:0:b::48", behavior: End.T, vrf: red}
            B-Out: {sid: "fc00:0:b::3", behavior: End.X, port: 2, flavors: [USD]}
            Bind: {sid: "fc00:0:b::b6", behavior: End.B6.Encaps, policy: Sound}
            Open: {sid: "fc00:0:b::b7", behavior: End.B6.Encaps, policy: Open}
            Static:
              {sid: "fc00:0:b::a5", behavior: End.AS, service: SF, inner: ipv4,
               cache: {source: A, segments: [C-Blue]}}
            uB: {sid: "fd00:0:b::/48", behavior: End, flavors: [NEXT-CSID]}
            Any: {sid: "fc00:0:99::1", behavior: End.DT46, vrf: red}
          labels: {b: 16002, bind: {label: 25001, policy: labelled}}
        C:
          address: 2001:db8:ff::c
          locator: fc00:0:c::/48
          sids:
            C-End: {sid: "fc00:0:c::e", behavior: End}
            C-DT: {sid: "fc00:0:c::46", behavior: End.DT46}
            C-Red: {sid: "fc00:0:c::47", behavior: End.DT46, vrf: red}
            C-Blue: {sid: "fc00:0:c::48", behavior: End.DT46, vrf: blue}
            C-Empty: {sid: "fc00:0:c::49", behavior: End.DT46, vrf: empty}
            C-DX: {sid: "fc00:0:c::14", behavior: End.DX4, port: 3}
            C-DX-Blue: {sid: "fc00:0:c::15", behavior: End.DX4, port: 4}
            C-DX-Other: {sid: "fc00:0:c::16", behavior: End.DX4, port: 6}
            C-Wire: {sid: "fc00:0:c::2", behavior: End.DX2, port: 5}
            uC-Wire: {sid: "fd00:0:c:2::/64", behavior: End.DX2, port: 5}
            Any: {sid: "fc00:0:99::1", behavior: End.DT46, vrf: red}
          labels: {c: 16003, c-red: {label: 30001, vrf: red}, c-blue: {label: 30002, vrf: blue}}
        Z:
          address: 2001:db8:ff::f
          locator: fc00:0:f::/48
          sids: {Z-DT: {sid: "fc00:0:f::46", behavior: End.DT46}}
      links:
        - {ends: ["A:1", "B:1"], mtu: %1$s}
        - {ends: ["B:2", "C:1"], mtu: %1$s}
        - ends: ["A:6", "Z:1"]
      hosts:
        H1: {port: "A:2", addresses: [10.0.1.2/24]}
        Red1: {port: "A:3", vrf: red, addresses: [10.0.1.2/24]}
        Wire1: {port: "A:5", addresses: [192.168.0.1/24]}
        H2: {port: "C:2", addresses: [10.0.2.2/24]}
        Red2: {port: "C:3", vrf: red, addresses: [10.0.2.2/24]}
        Blue2: {port: "C:4", vrf: blue, addresses: [10.0.2.2/24]}
        Wire2: {port: "C:5", addresses: [192.168.0.2/24]}
        Other: {port: "C:6", vrf: red, addresses: [10.0.3.2/24]}
      services: {SF: {ports: ["B:3"]}}
      policies:
        Sound: {headend: B, endpoint: C, color: 1, candidate-paths: [{segment-lists: [{segments: [C-End, C-DT]}]}]}
        Open: {headend: B, endpoint: C, color: 2, candidate-paths: [{segment-lists: [{segments: [C-End]}]}]}
        labelled: {headend: B, endpoint: C, color: 3, candidate-paths: [{segment-lists: [{segments: [c]}]}]}
        P: {headend: A, endpoint: "::", color: 1, %2$s, candidate-paths: [{segment-lists: [{segments: [%3$s]}]}]}
      """;

  private static List<String> warnings(String file) throws InvalidFileException {
    return Lists.transform(NetworkFile.parse("test.yaml", file).warnings(), Problem::message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "red    | B-End        | C-Red          |",
        "red    | B-End        | C-DX           |",
        "red    | Bind         | C-Red          |",
        "red    | b, c         | c-red          |",
        "red    | b, bind      | c-red          |",
        "global | B-DT         |                |",
        "global | B-Out        |                |",
        "global | B            |                |",
        "global | b            |                |",
        "red    | B-End        | A-Red          | comes back to this rule in a loop",
        "global | Z-DT         |                | comes back to this rule in a loop",
        "red    | B-End        | B-Red          | at node B, from where no route of VRF red",
        "red    | Any          |                | at node B, from where no route of VRF red",
        "red    | B-End        | C-Empty        | at node C, from where no route of VRF empty",
        "red    | B-End        | C-Blue         | in VRF blue, though Red2 has that subnet in VRF red",
        "red    | B-End        | C-DX-Blue      | in VRF blue, though Red2 has that subnet in VRF red",
        "red    | Static       | C-Red          | Static has one cache, which leads to VRF blue",
        "red    | b, c         | c-blue         | in VRF blue, though Red2 has that subnet in VRF red",
        "red    | B-End        | C-DT           | in the global table, though Red2 has that subnet",
        "red    | B-End        | C-DX-Other     | is handed to Other, though Red2 has that subnet",
        "red    | B-End        | C-End          | ends at C-End, and an End drops it",
        "red    | B-End        | C-Wire         | ends at C-Wire, and an End.DX2 drops it",
        "red    | B-End        | 'fc00:0:c::99' | no node or host has fc00:0:c::99",
        "red    | Open         | C-Red          | ends at C-End, and an End drops it",
        "red    | B-T          | C-Red          | node B looks the next segment up in VRF red",
        "red    | b            | c-red          | ends at node B, which has no label 30001",
      })
  void aRuleIsWarnedOfExactlyWhenItsPacketsMissTheirHost(
      String vrf, String segments, @Nullable String service, @Nullable String warning)
      throws InvalidFileException {
    String rule =
        "steer: [{prefix: 10.0.2.0/24, vrf: %s%s}]"
            .formatted(vrf, service == null ? "" : ", service-sid: '" + service + "'");
    String file = NETWORK.formatted(1500, rule, segments);
    boolean red = vrf.equals("red");

    String end = new OfflineNetwork(file).send(red ? "Red1" : "H1", "10.0.2.2").end();

    assertWithMessage(end).that(end.equals(red ? "Red2" : "H2")).isEqualTo(warning == null);
    if (warning == null) {
      assertThat(warnings(file)).isEmpty();
    } else {
      assertThat(warnings(file).toString()).contains(warning);
    }
  }

  @Test
  void trafficThatAnotherRuleCarriesOnIsNotWarnedOf() throws InvalidFileException {
    String file =
        NETWORK.formatted(1500, "steer: [{prefix: 10.0.0.0/8, vrf: red}]", "B-Red")
            + "  Q: {headend: B, endpoint: C, color: 9, steer: [{prefix: 10.0.2.0/24, vrf: red}], candidate-paths: [{segment-lists: [{segments: [C-Red]}]}]}\n";

    assertThat(new OfflineNetwork(file).send("Red1", "10.0.2.2").end()).isEqualTo("Red2");
    assertThat(warnings(file)).isEmpty();
  }

  @Test
  void aPartitionedNetworkIsWarnedOfWithTheRulesThatCrossThePartition()
      throws InvalidFileException {
    String file =
        NETWORK
            .formatted(1500, "steer: [10.0.2.0/24]", "Z-DT")
            .replace("  - ends: [\"A:6\", \"Z:1\"]\n", "");

    assertThat(warnings(file))
        .containsExactly(
            "the network is in pieces: no link joins node Z to nodes A, B, C; add one",
            "steered traffic cannot get from node A to node Z; add a link");
  }

  @Test
  void nodesThatAnOutsideRouterJoinsAreNotPartitioned() throws InvalidFileException {
    String file =
        """
        version: 1
        nodes:
          A: {address: "2001:db8:ff::a", routes: [{prefix: "2001:db8:ff::b/128", via: R1}]}
          B: {address: "2001:db8:ff::b", routes: [{prefix: "2001:db8:ff::a/128", via: R2}]}
        hosts:
          R1: {port: "A:1", addresses: ["2001:db8:1::2/64"], trusted: true}
          R2: {port: "B:1", addresses: ["2001:db8:2::2/64"], trusted: true}
        """;

    assertThat(warnings(file)).isEmpty();
  }

  /** Each MTU is 1500 + 14 of Ethernet + 40 of IPv6, and 8 + 16 an entry for each SRH. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "reduced: false   | C-Wire         | 1578",
        "reduced: true    | C-Wire         | 1554",
        "reduced: false   | B-PSP, C-Wire  | 1594",
        "compressed: true | uB, uC-Wire    | 1578",
        "reduced: false   | Bind, C-Wire   | 1674",
      })
  void aCircuitsWarningGivesTheLeastMtuThatCarriesAFullFrame(
      String keys, String segments, int needed) throws InvalidFileException {
    String rule = keys + ", steer: [{port: 5}]";
    IpPacket full =
        IpPacket.of(
            IpAddress.parse("192.168.0.1"),
            IpAddress.parse("192.168.0.2"),
            new Udp(1, 9, Bytes.zeros(1500 - 28)));
    String narrow = NETWORK.formatted(needed - 1, rule, segments);
    String wide = NETWORK.formatted(needed, rule, segments);

    assertThat(new OfflineNetwork(narrow).send("Wire1", full).end()).isEqualTo("TOO_BIG");
    assertThat(Iterables.getOnlyElement(warnings(narrow)))
        .endsWith("an 'mtu' of " + needed + ", or Wire1 one of 1499");
    assertThat(new OfflineNetwork(wide).send("Wire1", full).end()).isEqualTo("Wire2");
    assertThat(warnings(wide)).isEmpty();
  }

  @Test
  void onlyThePartsWhoseMtuIsTooSmallAreNamed() throws InvalidFileException {
    String rule = "steer: [{port: 5}]";
    assertThat(warnings(NETWORK.formatted(1560, rule, "B-PSP, C-Wire")))
        .containsExactly(
            "frames from Wire1 with more than 1466 bytes of payload are lost, and it is not told; give link A:1-B:1 an 'mtu' of 1594, or Wire1 one of 1466");
    assertThat(
            warnings(
                    NETWORK
                        .formatted(9000, rule, "C-Wire")
                        .replace("[192.168.0.2/24]", "[192.168.0.2/24], mtu: 1400"))
                .toString())
        .contains("give host Wire2 an 'mtu' of 1500, or Wire1 one of 1400");
  }

  @Test
  void aCircuitThatEndsWhereItBeganIsWarnedOf() throws InvalidFileException {
    assertThat(warnings(NETWORK.formatted(9000, "steer: [{port: 5}]", "B-End, A-Wire")))
        .containsExactly(
            "these frames go back to Wire1, which sent them; end with the far port's SID");
  }
}
