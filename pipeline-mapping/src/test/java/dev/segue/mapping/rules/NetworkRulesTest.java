package dev.segue.mapping.rules;

import static com.google.common.collect.ImmutableList.toImmutableList;
import static com.google.common.truth.Truth.assertThat;
import static dev.segue.mapping.rules.Records.with;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.Lists;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Bfd;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Flavors;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Liveness;
import dev.segue.mapping.model.Macs;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.RateLimits;
import dev.segue.mapping.model.Reflector;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.StaticRoute;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.Target;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import dev.segue.packets.address.MacAddress;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Networks that are built in Java: nodes A and B on one link, a host on each, and a firewall. */
class NetworkRulesTest {
  private static final Vrf RED = new Vrf("red", 1);
  private static final Target TOFINO =
      new Target(Target.Pipeline.TOFINO, Optional.empty(), 0, ImmutableMap.of(1, 8, 2, 9, 3, 10));

  private static final Behavior END_X = new Behavior.EndX(1, Flavors.NONE);
  private static final Proxy PROXY =
      new Proxy(
          Proxy.Kind.MASQUERADING,
          "FW",
          Optional.empty(),
          Optional.empty(),
          false,
          false,
          Proxy.Role.PRIMARY,
          ImmutableList.of());

  private static final Node A = node("A", 10, sid("A", "A-X", "fc00:0:a::1", END_X));
  private static final Node B =
      node(
          "B",
          11,
          sid("B", "B-X", "fc00:0:b::1", END_X),
          sid("B", "B-DT", "fc00:0:b::46", new Behavior.EndDt(true, true, Vrf.GLOBAL)),
          sid("B", "B-FW", "fc00:0:b::f", PROXY));
  private static final Link LINK =
      new Link(new Port("B", 1), new Port("A", 1), 10, 1500, Optional.empty());
  private static final Host H1 = host("H1", "A", "10.0.1.2/24");
  private static final Host H2 = host("H2", "B", "10.0.2.2/24");
  private static final Service FW = firewall();
  private static final Policy P =
      new Policy(
          "P",
          "A",
          new Policy.Endpoint(B.address(), Ip6Address.UNSPECIFIED, Optional.empty()),
          100,
          Policy.DataPlane.SRV6,
          false,
          false,
          false,
          false,
          Duration.ofSeconds(2),
          Optional.of(
              new Bfd(
                  Bfd.Type.S_BFD,
                  Bfd.Encapsulation.TRANSPORT,
                  Bfd.ReverseIn.SAME_SRH,
                  Duration.ofMillis(100),
                  3,
                  0,
                  1)),
          ImmutableList.of(
              new Steering.ByPrefix(Vrf.GLOBAL, IpPrefix.parse("10.0.2.0/24"), Optional.empty())),
          ImmutableList.of(path("main", "fc00:0:a::1", "fc00:0:b::46")));
  private static final ImmutableList<Object> PARTS =
      ImmutableList.of(RED, A, B, LINK, H1, H2, FW, P);

  private static final String LIST = "candidatePaths.0.lists.0";
  private static final String AT_LIST = "policy P, candidate path main, list 1";

  @Test
  void draftGivesTheNetworkThatItsFileGives() throws InvalidFileException, InvalidNetworkException {
    String file =
        """
        version: 1
        vrfs: {red: {id: 1}}
        liveness: off
        nodes:
          A:
            address: 2001:db8:ff::a
            sbfd-discriminator: 10
            reflector: controller
            sids:
              A-X: {sid: "fc00:0:a::1", behavior: End.X, port: 1}
          B:
            address: 2001:db8:ff::b
            sbfd-discriminator: 11
            reflector: controller
            sids:
              B-X: {sid: "fc00:0:b::1", behavior: End.X, port: 1}
              B-DT: {sid: "fc00:0:b::46", behavior: End.DT46}
              B-FW: {sid: "fc00:0:b::f", behavior: End.AM, service: FW}
        links:
          - ends: ["A:1", "B:1"]
        hosts:
          H1: {port: "A:2", addresses: [10.0.1.2/24]}
          H2: {port: "B:2", addresses: [10.0.2.2/24]}
        services:
          FW:
            ports: [{port: "B:3", mac: "02:00:00:00:00:01", addresses: [10.0.3.2/24, "3fff::2/64"]}]
        policies:
          P:
            headend: A
            endpoint: B
            color: 100
            steer: [10.0.2.0/24]
            bfd: {type: s-bfd, path-consistency: auto}
            candidate-paths:
              - {name: main, segment-lists: [{segments: [A-X, B-DT]}]}
        """;

    Network built = NetworkRules.check(changed(P, "autoConsistent", true)).network();

    assertThat(built).isEqualTo(NetworkFile.parse("network.yaml", file).network());
    Policy policy = built.policy("P");
    assertThat(policy.endpoint().node()).hasValue("B");
    assertThat(policy.bfd().orElseThrow().remoteDiscriminator()).isEqualTo(11);
    assertThat(policy.lists().toList().get(0).reverseSegments())
        .containsExactly(segment("fc00:0:b::1"));
  }

  @Test
  void riskGroupsAreKeptInTheirNaturalOrder() throws InvalidNetworkException {
    NetworkDraft draft =
        changed(LINK, "srlgs", ImmutableSortedSet.of("duct", "100").descendingSet());
    assertThat(NetworkRules.check(draft).network().links().get(0).srlgs())
        .containsExactly("100", "duct")
        .inOrder();
  }

  @Test
  void riskGroupCannotHaveTheNameOfANode() {
    NetworkDraft draft = changed(LINK, "srlgs", ImmutableSortedSet.of("A"));
    assertThat(assertThrows(InvalidNetworkException.class, () -> NetworkRules.check(draft)))
        .hasMessageThat()
        .contains("the name 'A' is already used by a node");
  }

  @Test
  void chainDropsUponInvalidUnlessItsChoiceIsKept() throws InvalidNetworkException {
    NetworkDraft draft = changed(P, LIST + ".segments.0", segment("fc00:0:b::f"));
    assertThat(NetworkRules.check(draft).network().policy("P").dropUponInvalid()).isTrue();

    Network kept = NetworkRules.check(draft.keepDropUponInvalid("P")).network();
    assertThat(kept.policy("P").dropUponInvalid()).isFalse();
    NetworkAssertions.assertUsable(kept);
  }

  @Test
  void configuredPathComesBeforeALearnedOneOfEqualPreference() throws InvalidNetworkException {
    CandidatePath.Origin bgp =
        new CandidatePath.Origin(CandidatePath.ProtocolOrigin.BGP, 65_000, B.address());
    CandidatePath learned =
        with(with(path("learned", "fc00:0:b::46"), "origin", bgp), "discriminator", 9L);
    CandidatePath main = P.candidatePaths().get(0);

    Network network =
        NetworkRules.check(changed(P, "candidatePaths", ImmutableList.of(learned, main))).network();

    assertThat(network.policy("P").candidatePaths()).containsExactly(main, learned).inOrder();
  }

  @Test
  void bridgingAndTheRouteToAHostsSidAreDerived() throws InvalidNetworkException {
    Host service =
        with(
            with(H1, "trusted", true), "sids", ImmutableMap.of("S", Ip6Address.parse("fc00:5::1")));
    Node crossConnect = with(B, "sids.1.behavior", new Behavior.EndDx(Payload.ETHERNET, 2, RED));

    Network network =
        NetworkRules.check(Records.draftOf(List.of(A, crossConnect, LINK, service, H2, FW)))
            .network();

    assertThat(network.host("H2").bridged()).isTrue();
    assertThat(network.sidsNamed("B-DT").get(0).behavior())
        .isEqualTo(new Behavior.EndDx(Payload.ETHERNET, 2, Vrf.GLOBAL));
    assertThat(network.node("A").routes())
        .containsExactly(new StaticRoute(IpPrefix.parse("fc00:5::1/128"), service));
  }

  @Test
  void warningNamesItsPlace() throws InvalidNetworkException {
    Place place =
        Place.of(Place.Kind.POLICY, "P")
            .child(Place.Kind.CANDIDATE_PATH, "main")
            .item(Place.Kind.LIST, 0)
            .item(Place.Kind.SEGMENT, 0);

    assertThat(
            NetworkRules.check(changed(P, LIST + ".segments.0", segment("fc00:9::1"))).warnings())
        .containsExactly(
            new Finding(place, "no node or host has fc00:9::1, and no route leads to it"));
  }

  @Test
  void errorInOnePolicyDoesNotHideThoseOfAnother() {
    Policy other = with(with(with(P, "name", "Q"), "color", 0L), "steering", ImmutableList.of());
    NetworkDraft draft = changed(P, LIST + ".segments.0", new Segment.Srv6(A.address())).add(other);

    assertThat(Lists.transform(errors(draft), error -> error.place().root()))
        .containsExactly(Place.of(Place.Kind.POLICY, "P"), Place.of(Place.Kind.POLICY, "Q"));
  }

  static Stream<Arguments> danglingReferences() {
    String port = "service FW, instance FW, port B:3";
    return Stream.of(
        fault(changed(P, "headend", "Z"), "policy P, 'headend': there is no node named 'Z'"),
        fault(
            changed(P, "endpoint.node", Optional.of("Z")),
            "policy P, 'endpoint': there is no node named 'Z'"),
        fault(
            changed(P, "endpoint.node", Optional.of("A")),
            "policy P, 'endpoint': 2001:db8:ff::b does not belong to node A"),
        fault(changed(LINK, "a.node", "Z"), "link Z:1-A:1: there is no node named 'Z'"),
        fault(changed(H1, "port.node", "Z"), "host H1, 'port': there is no node named 'Z'"),
        fault(whole().setMac(new Port("Z", 1), H1.mac()), "port Z:1: there is no node named 'Z'"),
        fault(
            changed(FW, "instances.0.attachments.0.in.node", "Z"),
            port + ", 'in': there is no node named 'Z'"),
        fault(
            changed(FW, "instances.0.attachments.0.service", "Z"),
            port + ": this names service Z, but is listed in service FW"),
        fault(
            changed(A, "sids.0.node", "B"),
            "node A, SID A-X: this names node B, but is listed in node A"),
        fault(
            changed(A, "sids.0.behavior.port", 7),
            "node A, SID A-X, 'port': port A:7 has no link or host"),
        fault(
            changed(A, "sids.0.behavior", new Behavior.Binding("Z", false, Optional.empty())),
            "node A, SID A-X, 'policy': there is no policy named 'Z'"),
        fault(
            changed(A, "labels", labels(new Label.Binding("Z"))),
            "node A, label L, 'policy': there is no policy named 'Z'"),
        fault(whole().keepDropUponInvalid("Z"), "policy Z: there is no policy named 'Z'"),
        fault(
            changed(B, "sids.2.behavior.service", "Z"),
            "node B, SID B-FW, 'service': there is no service named 'Z'"),
        fault(changed(H1, "vrf", new Vrf("Z", 2)), "host H1, 'vrf': there is no VRF named 'Z'"),
        fault(changed(H1, "vrf", new Vrf("red", 2)), "host H1, 'vrf': VRF red has id 1, not 2"),
        fault(
            changed(
                A,
                "routes",
                ImmutableList.of(
                    new StaticRoute(IpPrefix.parse("10.9.0.0/16"), with(H1, "name", "Z")))),
            "node A, route 10.9.0.0/16, 'via': there is no host named 'Z'"),
        fault(
            changed(P, "steering.0", new Steering.ByPort(1, Optional.empty())),
            "policy P, steering rule 1, 'port': port A:1 leads to another node"));
  }

  static Stream<Arguments> thingsUsedTwice() {
    Policy unsteered = with(P, "steering", ImmutableList.of());
    Label label = labels(new Label.ToNode()).get(0);
    return Stream.of(
        fault(
            changed(H1, "port.number", 1),
            "host H1, 'port': port A:1 is already used by a link at link B:1-A:1"),
        fault(
            whole().add(with(node("C", 12), "address", A.address())),
            "node C, 'address': 2001:db8:ff::a is already used by node A at node A, 'address'"),
        fault(whole().add(node("A", 12)), "node A: the name 'A' is already used by a node"),
        fault(changed(H1, "name", "A"), "host A: the name 'A' is already used by a node"),
        fault(
            whole().add(with(unsteered, "color", 7L)),
            "policy P: the name 'P' is already used by a policy"),
        fault(
            whole().add(with(unsteered, "name", "Q")),
            "policy Q, 'color': color 100 between this headend and endpoint is already used by policy P"),
        fault(
            whole().add(with(with(P, "name", "Q"), "color", 7L)),
            "policy Q, steering rule 1, 'prefix': 10.0.2.0/24 on node A is already used by policy P at policy P, steering rule 1"),
        fault(
            whole().add(new Vrf("blue", 1)), "VRF blue, 'id': VRF id 1 is already used by VRF red"),
        fault(
            changed(H2, "addresses", H1.addresses()),
            "host H2, 'addresses': 10.0.1.2 is already used by host H1"),
        fault(
            changed(B, "reflector.discriminator", 10L),
            "node B, 'sbfd-discriminator': discriminator 10 is already used by node A"),
        fault(
            changed(B, "sids.0.prefix", A.sids().get(0).prefix()),
            "node B, SID B-X, 'sid': fc00:0:a::1 is already used by SID A-X"),
        fault(
            changed(B, "sids.1", B.sids().get(0)),
            "node B, SID B-X: this node has two SIDs of this name"),
        fault(
            changed(A, "labels", ImmutableList.of(label, with(label, "name", "M"))),
            "node A, label M, 'label': label 100 is already used by L"),
        fault(
            changed(A, "labels", ImmutableList.of(with(label, "name", "B-X"))),
            "node A, label B-X: the name 'B-X' is also used at node B, SID B-X"),
        fault(
            changed(
                P,
                "candidatePaths",
                ImmutableList.of(path("x", "fc00:0:b::46"), path("x", "fc00:0:b::46"))),
            "policy P, candidate path x: the name 'x' is already used here"));
  }

  static Stream<Arguments> badValues() {
    return Stream.of(
        fault(new NetworkDraft(), "'nodes': 'nodes' needs at least one node"),
        fault(whole().setPathSegmentFlag(3), "'path-segment-flag': the flag must be one bit"),
        fault(
            changed(LINK, "mtu", 100),
            "link B:1-A:1, 'mtu': this must be from 1280 to 9216, not 100"),
        fault(
            changed(H1, "port.number", 510),
            "host H1, 'port': this must be from 1 to 509, not 510"),
        fault(changed(H1, "name", "H:1"), "host H:1: this name cannot have ':' in it"),
        fault(
            changed(A, "sids.0.prefix", IpPrefix.parse("10.0.0.0/8")),
            "node A, SID A-X, 'sid': this must be IPv6"),
        fault(
            changed(A, "sids.0.behavior.flavors", new Flavors(false, false, false, 32, 16)),
            "node A, SID A-X, 'flavors': the lengths of the block and the CSID must add up"),
        fault(
            changed(B, "sids.2.behavior.kind", Proxy.Kind.DYNAMIC),
            "node B, SID B-FW: End.AD needs 'inner'"),
        fault(
            changed(FW, "instances.0.number", 2),
            "service FW, instance FW: instances must have different names, be sorted by name, and be numbered from 1"),
        fault(
            changed(P, "bfd.interval", Duration.ofMillis(1)),
            "policy P, 'bfd', 'interval': this must be from 10ms to 1h, not 1ms"),
        fault(
            changed(P, "candidatePaths", ImmutableList.of()),
            "policy P, 'candidate-paths': this needs at least one item"),
        fault(
            changed(P, LIST + ".weight", 0),
            AT_LIST + ", 'weight': this must be from 1 to 65535, not 0"),
        fault(
            changed(P, LIST + ".segments", ImmutableList.of()),
            AT_LIST + ", 'segments': this needs at least one item"),
        fault(
            changed(P, LIST + ".segments.1", new Segment.Mpls(100)),
            AT_LIST + ", segment 2: this is a label in a policy of SRv6 SIDs"));
  }

  static Stream<Arguments> thingsThatCannotWork() {
    Node tofino = with(A, "target", TOFINO);
    CandidatePath tooLong =
        path("main", Collections.nCopies(5, "fc00:9::1").toArray(String[]::new));
    return Stream.of(
        fault(
            replaced(A, with(tofino, "labels", labels(new Label.ToNode()))),
            "node A, 'labels': the tofino pipeline of node A does not support SR-MPLS"),
        fault(
            replaced(A, with(tofino, "sids.0.behavior.flavors.usp", true)),
            "node A, SID A-X, 'flavors': the tofino pipeline of node A does not support the USP flavor"),
        fault(
            Records.draftOf(List.of(tofino, B, LINK, FW, with(P, "candidatePaths.0", tooLong))),
            AT_LIST
                + ", 'segments': this makes 5 SRH entries, and the tofino pipeline of node A takes at most 4"),
        fault(
            changed(B, "reflector", Optional.empty()),
            "policy P, 'bfd': S-BFD needs a reflector at the tail"),
        fault(
            changed(P, LIST + ".segments.0", segment("fc00:0:b::46")),
            AT_LIST + ", segment 1: B-DT is End.DT46, which cannot have segments after it"),
        fault(
            changed(A, "sids.0.behavior", new Behavior.Binding("P", false, Optional.empty())),
            AT_LIST + ", 'segments': this list binds to policy P, which leads back to it"),
        fault(
            changed(B, "sids.0.behavior", new Behavior.Binding("P", false, Optional.empty())),
            "node B, SID B-X, 'policy': policy P starts at node A"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource({"danglingReferences", "thingsUsedTwice", "badValues", "thingsThatCannotWork"})
  void eachFaultGivesOneErrorWithItsPlace(NetworkDraft draft, String expected) {
    ImmutableList<Finding> errors = errors(draft);

    assertThat(errors).hasSize(1);
    assertThat(errors.get(0).toString()).startsWith(expected);
  }

  private static Arguments fault(NetworkDraft draft, String expected) {
    return Arguments.of(draft, expected);
  }

  private static ImmutableList<Finding> errors(NetworkDraft draft) {
    return assertThrows(InvalidNetworkException.class, () -> NetworkRules.check(draft)).errors();
  }

  private static NetworkDraft whole() {
    return Records.draftOf(PARTS);
  }

  private static NetworkDraft changed(Object part, String path, Object value) {
    return replaced(part, with(part, path, value));
  }

  private static NetworkDraft replaced(Object part, Object other) {
    return Records.draftOf(Lists.transform(PARTS, each -> each.equals(part) ? other : each));
  }

  /** {@code number} is the end of its address, and its S-BFD discriminator. */
  private static Node node(String name, int number, Sid... sids) {
    Reflector reflector =
        new Reflector(
            number,
            Reflector.Placement.CONTROLLER,
            Duration.ofMillis(10),
            ImmutableList.of(IpPrefix.parse("::/0")),
            false);
    return new Node(
        name,
        Ip6Address.parse("2001:db8:ff::" + Integer.toHexString(number)),
        Optional.empty(),
        Optional.empty(),
        Target.BMV2,
        RateLimits.DEFAULT,
        Optional.of(reflector),
        ImmutableList.copyOf(sids),
        ImmutableList.of(),
        ImmutableList.of());
  }

  private static Sid sid(String node, String name, String address, Behavior behavior) {
    return new Sid(name, node, Ip6Address.parse(address).hostPrefix(), behavior, false);
  }

  private static ImmutableList<Label> labels(Label.Action action) {
    return ImmutableList.of(new Label("L", "A", 100, action));
  }

  private static Host host(String name, String node, String address) {
    return new Host(
        name,
        new Port(node, 2),
        Macs.of(name),
        false,
        ImmutableList.of(InterfaceAddress.parse(address)),
        Vrf.GLOBAL,
        1500,
        false,
        false,
        ImmutableMap.of());
  }

  private static Service firewall() {
    Port port = new Port("B", 3);
    Attachment attachment =
        new Attachment(
            "FW",
            "FW",
            port,
            port,
            0,
            1500,
            MacAddress.parse("02:00:00:00:00:01"),
            true,
            InterfaceAddress.parse("10.0.3.2/24"),
            InterfaceAddress.parse("3fff::2/64"));
    Service.Instance instance =
        new Service.Instance("FW", 1, ImmutableSet.of(), ImmutableList.of(attachment));
    return new Service(
        "FW",
        ImmutableList.of(instance),
        Service.Probe.NONE,
        Liveness.DEFAULT,
        Duration.ofSeconds(2));
  }

  private static CandidatePath path(String name, String... addresses) {
    ImmutableList<Segment> segments =
        Stream.of(addresses).map(NetworkRulesTest::segment).collect(toImmutableList());
    SegmentList list =
        new SegmentList(
            "list-1", segments, 1, Optional.empty(), ImmutableList.of(), Optional.empty());
    return new CandidatePath(name, 100, 0, 1, ImmutableList.of(list));
  }

  private static Segment segment(String address) {
    return new Segment.Srv6(Ip6Address.parse(address));
  }
}
