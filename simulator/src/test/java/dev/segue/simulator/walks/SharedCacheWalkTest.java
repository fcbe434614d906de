package dev.segue.simulator.walks;

import static com.google.common.truth.Truth.assertThat;

import com.google.common.collect.ImmutableSet;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.mapping.yaml.Problem;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Srh;
import dev.segue.packets.wire.Udp;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Two VRFs with the same addresses, whose chains share one proxy's cache in every possible way. */
class SharedCacheWalkTest {
  private static final String SERVER = "10.0.2.2";
  private static final String DYNAMIC = "behavior: End.AD, inner: ipv4";
  private static final String RED = "{prefix: 10.0.2.0/24, vrf: red, service-sid: Red}";
  private static final String BLUE = "{prefix: 10.0.2.0/24, vrf: blue, service-sid: Blue}";

  private static final IpPacket PACKET =
      IpPacket.of(
          IpAddress.parse("10.0.1.2"), IpAddress.parse(SERVER), new Udp(1, 9, Bytes.zeros(8)));

  private static String file(List<String> sids, String... policies) {
    StringBuilder text =
        new StringBuilder(
            """
            version: 1
            vrfs: {red: {id: 1}, blue: {id: 2}}
            links: [{ends: ["A:1", "F:1"]}, {ends: ["F:2", "Z:1"]}]
            services:
              One: {ports: ["F:4"]}
              Two: {ports: ["F:5"]}
              Spare: {ports: ["F:6"]}
              Pool: {instances: {p1: {ports: ["F:7"]}, p2: {ports: ["F:8"]}, p3: {ports: ["F:9"]}}}
            hosts:
              R1: {port: "A:2", vrf: red, addresses: [10.0.1.2/24]}
              B1: {port: "A:3", vrf: blue, addresses: [10.0.1.2/24]}
              R2: {port: "Z:2", vrf: red, addresses: [10.0.2.2/24]}
              B2: {port: "Z:3", vrf: blue, addresses: [10.0.2.2/24]}
              Router: {port: "A:4", addresses: ["2001:db8:9::2/64"], trusted: true}
            nodes:
              A: {address: "2001:db8:ff::a"}
              Z:
                address: 2001:db8:ff::e
                sids:
                  Red: {sid: "fc00:0:e::1", behavior: End.DT4, vrf: red}
                  Blue: {sid: "fc00:0:e::2", behavior: End.DT4, vrf: blue}
              F:
                address: 2001:db8:ff::f
                sids:
            """);
    for (int i = 0; i < sids.size(); i++) {
      text.append(
          "      X%d: {sid: \"fc00:0:f::%d:0/112\", %s}\n".formatted(i + 1, i + 1, sids.get(i)));
    }
    text.append(policies.length == 0 ? "" : "policies:\n");
    for (int i = 0; i < policies.length; i++) {
      text.append(
          "  P%d: {headend: A, endpoint: Z, color: %d, %s}\n".formatted(i + 1, i + 1, policies[i]));
    }
    return text.toString();
  }

  /** One candidate path for each list, the first being the best. */
  private static String policy(String rules, String... lists) {
    StringBuilder paths = new StringBuilder();
    for (int i = 0; i < lists.length; i++) {
      paths.append(
          "{name: path%d, preference: %d, segment-lists: [{name: only, segments: [%s]}]}, "
              .formatted(i + 1, 100 - i, lists[i]));
    }
    return "steer: [%s], candidate-paths: [%s]".formatted(rules, paths);
  }

  private static String fixed(String segments) {
    return "behavior: End.AS, inner: ipv4, cache: {source: A, segments: [" + segments + "]}";
  }

  private static List<String> warnings(String file) throws InvalidFileException {
    return NetworkFile.parse("test.yaml", file).warnings().stream().map(Problem::message).toList();
  }

  /** Where red's packet ends, and then blue's. */
  private static List<String> ends(OfflineNetwork net) {
    return List.of(net.send("R1", SERVER).end(), net.send("B1", SERVER).end());
  }

  /** Where a packet ends that the service on a port returns now, perhaps after a delay. */
  private static String returnedAt(OfflineNetwork net, int port) {
    Port in = new Port("F", port);
    return net.inject(in, Ethernet.of(net.network.mac(in), MacAddress.ZERO, PACKET).bytes()).end();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {DYNAMIC, "behavior: End.AS, inner: ipv4, cache: {source: A, segments: [X1, Red]}"})
  void theSecondVrfIsDroppedAndBothRulesAreNamed(String proxy) throws InvalidFileException {
    String file = file(List.of(proxy + ", service: One"), policy(BLUE, "X1"), policy(RED, "X1"));
    OfflineNetwork net = new OfflineNetwork(file);

    assertThat(ends(net)).containsExactly("R2", "POLICY_INVALID").inOrder();
    assertThat(returnedAt(net, 4)).isEqualTo("R2");
    assertThat(warnings(file))
        .containsExactly(
            "the rule on line 27 leads to VRF blue, but X1 has one cache, which leads to VRF red for the rule on line 28, so its traffic is dropped when it would pass there; give each a service of its own, on another port or VLAN");
  }

  @Test
  void aStaticCacheBelongsToTheVrfThatItLeadsTo() {
    List<String> sids = List.of(fixed("X1, Blue") + ", service: One");

    assertThat(ends(new OfflineNetwork(file(sids, policy(RED + ", " + BLUE, "X1")))))
        .containsExactly("POLICY_INVALID", "B2")
        .inOrder();
    assertThat(new OfflineNetwork(file(sids, policy(RED, "X1"))).send("R1", SERVER).end())
        .isEqualTo("POLICY_INVALID");
  }

  @Test
  void rulesWithNoServiceSidAreToldApartByTheirOwnVrf() {
    String rules = "{prefix: 10.0.2.0/24, vrf: red}, {prefix: 10.0.2.0/24, vrf: blue}";
    OfflineNetwork net =
        new OfflineNetwork(file(List.of(fixed("X1, Red") + ", service: One"), policy(rules, "X1")));

    assertThat(ends(net)).containsExactly("R2", "POLICY_INVALID").inOrder();
  }

  @Test
  void aCacheThatIsReachedThroughAStaticOneIsKeptToOneVrfToo() {
    OfflineNetwork net =
        new OfflineNetwork(
            file(
                List.of(fixed("X1, X2, Blue") + ", service: One", DYNAMIC + ", service: Two"),
                policy(RED, "X2"),
                policy(BLUE, "X1")));

    assertThat(ends(net)).containsExactly("R2", "POLICY_INVALID").inOrder();
  }

  @Test
  void aBackupPathTakesNoOtherVrfsWorkingPath() {
    OfflineNetwork net =
        new OfflineNetwork(
            file(
                List.of(DYNAMIC + ", service: One", DYNAMIC + ", service: Two"),
                policy(RED, "X1", "X2"),
                policy(BLUE, "X2", "X1")));
    assertThat(ends(net)).containsExactly("R2", "B2").inOrder();

    net.changeState(
        net.state().withChoice("P1", new PathChoice.Active("path2", ImmutableSet.of("only"))));

    assertThat(ends(net)).containsExactly("POLICY_INVALID", "B2").inOrder();
    assertThat(returnedAt(net, 5)).isEqualTo("B2");
  }

  @Test
  void aBackupOfTwoChainsServesOnlyOneVrf() throws InvalidFileException {
    String protection = ", protection: [{method: backup-sf, sid: X3}]";
    String file =
        file(
            List.of(
                DYNAMIC + ", service: One" + protection,
                DYNAMIC + ", service: Two" + protection,
                DYNAMIC + ", service: Spare, role: backup-sf"),
            policy(RED, "X1"),
            policy(BLUE, "X2"));
    OfflineNetwork net = new OfflineNetwork(file);
    assertThat(ends(net)).containsExactly("R2", "B2").inOrder();

    net.set("F", 4, InstanceState.DOWN);
    net.set("F", 5, InstanceState.DOWN);

    assertThat(ends(net)).containsExactly("R2", "SERVICE_DOWN").inOrder();
    assertThat(warnings(file).toString()).contains("never uses that backup");
  }

  @Test
  void aStaticBackupThatLeadsToAnotherVrfIsNotUsed() {
    OfflineNetwork net =
        new OfflineNetwork(
            file(
                List.of(
                    fixed("X1, Blue")
                        + ", service: One, protection: [{method: backup-sf, sid: X2}]",
                    fixed("Red") + ", service: Spare, role: backup-sf"),
                policy(BLUE, "X1")));
    net.set("F", 4, InstanceState.DOWN);

    assertThat(net.send("B1", SERVER).end()).isEqualTo("SERVICE_DOWN");
  }

  @Test
  void instancesOfTheirOwnKeepVrfsApartAndOnlyOneGetsTheSharedSpare() {
    String affinity = "affinity: {Pool: {instance: %s, use: exclusive, second-choice: any}}, ";
    OfflineNetwork net =
        new OfflineNetwork(
            file(
                List.of(DYNAMIC + ", service: Pool"),
                affinity.formatted("p1") + policy(RED, "X1"),
                affinity.formatted("p2") + policy(BLUE, "X1")));
    assertThat(ends(net)).containsExactly("R2", "B2").inOrder();

    net.set("F", 7, InstanceState.DOWN);
    net.set("F", 8, InstanceState.DOWN);

    assertThat(ends(net)).containsExactly("R2", "SERVICE_DOWN").inOrder();
  }

  @Test
  void aMasqueradingProxyServesBothButNoLongerCaches() {
    List<String> sids = List.of("behavior: End.AM, flavors: [CACHING], service: One");
    OfflineNetwork shared = new OfflineNetwork(file(sids, policy(RED + ", " + BLUE, "X1")));
    OfflineNetwork alone = new OfflineNetwork(file(sids, policy(RED, "X1")));

    assertThat(ends(shared)).containsExactly("R2", "B2").inOrder();
    assertThat(returnedAt(shared, 4)).isEqualTo("WRONG_PAYLOAD");
    assertThat(alone.send("R1", SERVER).end()).isEqualTo("R2");
    assertThat(returnedAt(alone, 4)).isEqualTo("R2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        DYNAMIC,
        "behavior: End.AM, flavors: [CACHING]",
        "behavior: End.AS, inner: ipv4, cache: {source: A, segments: [X1, Red]}"
      })
  void theForwarderItselfDropsWhatAnotherRouterSendsForAnotherVrf(String proxy) {
    OfflineNetwork net =
        new OfflineNetwork(file(List.of(proxy + ", service: One"), policy(RED, "X1")));
    Function<String, String> sendTo =
        last ->
            net.send(
                    "Router",
                    Ip6Packet.of(Ip6Address.parse("2001:db8:9::2"), net.sid("X1"), PACKET)
                        .via(Srh.ofPath(List.of(net.sid("X1"), net.sid(last)))))
                .end();

    assertThat(sendTo.apply("Red")).isEqualTo("R2");
    assertThat(sendTo.apply("Blue")).isEqualTo("OTHER_VRF");
    assertThat(returnedAt(net, 4)).isEqualTo("R2");
  }

  @Test
  void aCacheThatOnlyOtherRoutersUseIsWarnedOf() throws InvalidFileException {
    assertThat(warnings(file(List.of(DYNAMIC + ", service: One"))).toString())
        .contains("no steering rule passes X1, so nothing keeps its cache to one VRF");
  }

  @Test
  void trafficThatSkipsAProxyOfAnotherTypeIsWarnedOf() throws InvalidFileException {
    String file = file(List.of("behavior: End.AD, inner: ipv6, service: One"), policy(RED, "X1"));

    assertThat(new OfflineNetwork(file).send("R1", SERVER).route()).isEqualTo("F Z R2");
    assertThat(warnings(file).toString())
        .contains("this ipv4 traffic goes around One, since X1 takes only ipv6");
  }

  @Test
  void servicesOfTheirOwnNeedNoWarning() throws InvalidFileException {
    String file =
        file(
            List.of(DYNAMIC + ", service: One", fixed("X2, Blue") + ", service: Two"),
            policy(RED, "X1"),
            policy(BLUE, "X2"));

    assertThat(warnings(file)).isEmpty();
    assertThat(ends(new OfflineNetwork(file))).containsExactly("R2", "B2").inOrder();
  }
}
