package dev.segue.simulator.walks;

import static com.google.common.truth.Truth.assertThat;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Port;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Udp;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Planned entries, checked by where they take packets. */
class PolicyWalkTest {
  private static final int FLOWS = 400;

  private static OfflineNetwork example(String name) {
    return new OfflineNetwork(OfflineNetwork.example(name));
  }

  @ParameterizedTest
  @CsvSource({
    "two-paths, H1, 10.0.2.2, B C D H2",
    "two-paths, H2, 2001:db8:1::2, C B A H1",
    "two-paths-mpls, H1, 2001:db8:2::2, B C D H2",
    "relay, CE2, 10.0.1.2, R3 R2 T1 R1 PE1 CE1",
    "compressed, H1, 10.0.2.2, B C D H2",
    "compressed, H2, 2001:db8:1::2, C B A H1",
    "mpls-vpn, Blue1, 10.0.2.2, P1 ABR PE2 Blue2",
    "mpls-vpn, Blue2, 2001:db8:1::2, ABR P2 PE1 Blue1",
    "behaviors, H1, 10.2.2.1, P1 East H2",
    "behaviors, H1, 2001:db8:202::1, P1 East H2",
    "behaviors, H1, 10.2.3.1, (P2 )?P1 East H2",
    "behaviors, H1, 2001:db8:204::1, P1 P2 East H2",
    "behaviors, H1, 10.2.5.1, P2 Probe",
    "behaviors, H1, 10.2.99.1, P. East H2",
    "behaviors, Red1, 10.0.2.2, P. East Red2",
    "behaviors, Red1, 2001:db8:2::2, P. East Red2",
    "behaviors, Red2, 10.0.1.2, P. West Red1",
    "behaviors, Red1, 10.2.99.1, ''",
    "behaviors, Wire1, 192.168.0.2, P2 East Wire2",
    "behaviors, Wire2, 192.168.0.1, P. West Wire1",
    "proxies, H1, 10.0.2.2, SFF1 Firewall SFF2 Meter Egress H2",
    "proxies, H1, 2001:db8:2::2, SFF1 Translator SFF2 Cache Egress H2",
    "proxies, Wire1, 192.168.0.2, SFF1 Bridge SFF2 Egress Wire2",
  })
  void everyFlowTakesThePathThatTheFileDescribes(
      String example, String from, String to, String route) {
    OfflineNetwork net = example(example);
    for (int flow = 0; flow < 12; flow++) {
      assertThat(net.send(from, to, flow).route()).matches(route);
    }
  }

  @Test
  void aHeadendExecutesItsOwnAdjacencyAndLeavesItInTheSrh() {
    OfflineNetwork net = example("two-paths");
    assertThat(net.headers(net.send("H1", "10.0.2.2")).get(0))
        .startsWith("A>B IPv6(@A>B2) SRH(2;D-DT,C2,B2,A1) IPv4");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "'' | false | A2     | A>E IPv6(@A>D-DT) SRH(0;D-DT,A2) IPv4",
        "'' | true  | A2, E2 | A>E IPv6(@A>E2) SRH(1;D-DT,E2) IPv4",
        "PSP | false | A2     | A>E IPv6(@A>D-DT) IPv4",
        "PSP | false | A2, E2 | A>E IPv6(@A>E2) SRH(1;D-DT,E2,A2) IPv4",
      })
  void aLeadingAdjacencyWorksWithEveryFormOfList(
      String flavor, boolean reduced, String list, String header) {
    OfflineNetwork net =
        new OfflineNetwork(
            withoutPolicies()
                    .replace(
                        "a::2\", behavior: End.X,",
                        "a::2\", flavors: [" + flavor + "], behavior: End.X,")
                + policy(
                    "reduced: " + reduced + ", steer: [{prefix: 10.0.2.0/24, service-sid: D-DT}]",
                    "{segments: [" + list + "]}"));
    OfflineNetwork.Walk walk = net.send("H1", "10.0.2.2");
    assertThat(net.headers(walk).get(0)).startsWith(header);
    assertThat(walk.end()).isEqualTo("H2");
  }

  @Test
  void aLeadingCompressedAdjacencyIsShiftedOutOfItsContainer() {
    OfflineNetwork net =
        new OfflineNetwork(
            OfflineNetwork.example("compressed")
                .replace(
                    "      A-DT:",
                    "      A-D: {sid: 'fc00:0:a:e002::/64', behavior: End.X, port: 2, flavors: [NEXT-CSID]}\n      A-DT:")
                .replace("[B-Node, C-D, D-DT]", "[A-D, D-DT]"));
    assertThat(net.headers(net.send("H1", "10.0.2.2")).get(0)).startsWith("A>D IPv6(@A>D-DT) IPv4");
  }

  private static String withoutPolicies() {
    String text = OfflineNetwork.example("two-paths");
    return text.substring(0, text.indexOf("\npolicies:") + 1);
  }

  private static String policy(String keys, String lists) {
    return "policies: {p: {headend: A, endpoint: D, color: 1, %s, candidate-paths: [{name: only, segment-lists: [%s]}]}}\n"
        .formatted(keys, lists);
  }

  private static List<String> routes(OfflineNetwork net) {
    return IntStream.range(0, FLOWS)
        .mapToObj(flow -> net.send("H1", "10.0.2.2", flow).route())
        .toList();
  }

  @Test
  void whenOneWeightedListFailsFlowsOnTheOthersStay() {
    OfflineNetwork net =
        new OfflineNetwork(
            withoutPolicies()
                + policy(
                    "steer: [{prefix: 10.0.2.0/24, service-sid: D-DT}]",
                    "{name: x, segments: [A1, B2, C2], weight: 2}, {name: y, segments: [A2, E2]}, {name: z, segments: [A1, B1, A2, E2]}"));
    List<String> before = routes(net);
    assertThat(Collections.frequency(before, "B C D H2")).isWithin(FLOWS / 10).of(FLOWS / 2);
    net.changeState(
        net.state().withChoice("p", new PathChoice.Active("only", ImmutableSet.of("x", "z"))));
    List<String> after = routes(net);
    assertThat(Set.copyOf(after)).containsExactly("B C D H2", "B A E D H2");
    for (int flow = 0; flow < FLOWS; flow++) {
      assertThat(before.get(flow)).isAnyOf(after.get(flow), "E D H2");
    }
  }

  @Test
  void aFewFlowsFromAdjacentPortsUseBothOfTwoEqualLists() {
    OfflineNetwork net =
        new OfflineNetwork(
            withoutPolicies()
                + policy(
                    "steer: [{prefix: 10.0.2.0/24, service-sid: D-DT}]",
                    "{segments: [A1, B2, C2]}, {segments: [A2, E2]}"));
    for (List<String> adjacent : Lists.partition(routes(net), 16)) {
      assertThat(Set.copyOf(adjacent)).hasSize(2);
    }
  }

  @Test
  void anInvalidPolicyLeavesItsTrafficToRouting() {
    OfflineNetwork net = example("two-paths");
    net.changeState(net.state().withChoice("A-D", PathChoice.INVALID));
    assertThat(net.headers(net.send("H1", "10.0.2.2")).get(0)).startsWith("A>E IPv4");
    net.failLink("A", 2);
    assertThat(net.send("H1", "10.0.2.2").route()).isEqualTo("B C D H2");
    net.failLink("C", 2);
    assertThat(net.send("H1", "10.0.2.2").end()).isEqualTo("NO_ROUTE");
  }

  @Test
  void routedFlowsShareEqualCostPaths() {
    OfflineNetwork net = example("behaviors");
    long byP1 =
        IntStream.range(0, FLOWS)
            .filter(flow -> net.send("H2", "10.0.1.2", flow).route().startsWith("P1"))
            .count();
    assertThat(byP1).isWithin(FLOWS / 10).of(FLOWS / 2);
  }

  @Test
  void aDefaultSteeringRuleSkipsLocalTrafficAndTransitTunnels() {
    OfflineNetwork net =
        new OfflineNetwork(
            withoutPolicies() + policy("steer: [0.0.0.0/0, '::/0']", "{segments: [A1, B2, D-DT]}"));
    assertThat(net.send("H1", "2001:db8:2::2").route()).isEqualTo("B C D H2");
    assertThat(net.send("H2", "10.0.1.2").route()).isEqualTo("E A H1");
    assertThat(net.send("H1", "10.0.1.1").end()).isEqualTo("LOCAL");
    Bytes passing =
        frame(
            Ip6Packet.of(
                net.network.node("B").address(), net.sid("E2"), new Udp(1, 9, Bytes.EMPTY)));
    assertThat(net.inject(new Port("A", 1), passing).route()).isEqualTo("E");
  }

  private static Bytes frame(IpPacket packet) {
    return Ethernet.of(MacAddress.BROADCAST, MacAddress.ZERO, packet).bytes();
  }

  @Test
  void hostsThatShareASubnetEachGetTheirOwnPackets() {
    OfflineNetwork net =
        new OfflineNetwork(
            withoutPolicies()
                .replace(
                    "hosts:\n",
                    "hosts:\n  H3: {port: 'D:4', addresses: [10.0.2.3/24]}\n  H4: {port: 'B:4', addresses: [10.0.2.4/24]}\n"));
    for (int host = 2; host <= 4; host++) {
      assertThat(net.send("H1", "10.0.2." + host).end()).isEqualTo("H" + host);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "2001:db8:1::2, fc00:0:4::4, DOMAIN_EDGE",
    "2001:db8:1::2, fc00:0:c0::1, DOMAIN_EDGE",
    "2001:db8:1::2, fc00:0:99::1, DOMAIN_EDGE",
    "2001:db8:ff::4, 2001:db8:2::2, DOMAIN_EDGE",
    "fc00:0:2::b6, 2001:db8:2::2, DOMAIN_EDGE",
    "2001:db8:1::2, 2001:db8:ff::4, LOCAL",
    "2001:db8:1::2, 2001:db8:2::1, LOCAL",
  })
  void anUntrustedHostCanReachNodesButCannotUseSidsOrSpoofANode(
      String source, String destination, String end) {
    IpPacket packet =
        IpPacket.of(
            IpAddress.parse(source), IpAddress.parse(destination), new Udp(1, 9, Bytes.EMPTY));
    assertThat(example("behaviors").send("H1", packet).end()).isEqualTo(end);
  }

  @Test
  void aSubnetInsideALocatorStaysOpenButItsSidsDoNot() {
    OfflineNetwork net =
        new OfflineNetwork(
            withoutPolicies()
                .replace("2001:db8:2::2/64", "fc00:0:d:1::2/64")
                .replace("fc00:0:d::46", "fc00:0:d:1::46"));
    assertThat(net.send("H1", "fc00:0:d:1::2").end()).isEqualTo("H2");
    assertThat(net.send("H1", "fc00:0:d:1::46").end()).isEqualTo("DOMAIN_EDGE");
  }
}
