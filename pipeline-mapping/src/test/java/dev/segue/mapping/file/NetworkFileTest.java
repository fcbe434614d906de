package dev.segue.mapping.file;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.mapping.file.Samples.edit;
import static dev.segue.mapping.file.Samples.example;
import static dev.segue.mapping.file.Samples.messages;
import static dev.segue.mapping.file.Samples.network;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.model.Affinity;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Interface;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Liveness;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Protection;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Relay;
import dev.segue.mapping.model.ReplyPath;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.model.StaticRoute;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.packets.address.Ip6Address;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is derived from a file, beyond what it says. */
class NetworkFileTest {
  private static Ip6Address ip(String text) {
    return Ip6Address.parse(text);
  }

  private static List<String> names(Network network, List<Segment> segments) {
    return Segment.addresses(segments).stream()
        .map(each -> network.sidAt(each).orElseThrow().name())
        .toList();
  }

  private static SegmentList firstList(Network network, String policy) {
    return network.policy(policy).lists().findFirst().orElseThrow();
  }

  private static Proxy proxy(Network network, String name) {
    return (Proxy) network.sidsNamed(name).get(0).behavior();
  }

  /** Two nodes, and a policy from A with the given keys and one list. */
  private static String onePolicy(String keys, String list) {
    return """
        version: 1
        nodes:
          A: {address: "2001:db8::a", sids: {A-End: {sid: "fc00:a::1", behavior: End}}}
          B:
            address: 2001:db8::b
            sbfd-discriminator: 1
            sids: {S: {sid: "fc00:b::1", behavior: End, flavors: [USD]}}
            labels: {L: 16002}
        links: [{ends: ["A:1", "B:1"]}]
        policies:
          p: {headend: A, endpoint: B, color: 1, %s candidate-paths: [{segment-lists: [{%s}]}]}
        """
        .formatted(keys, list);
  }

  @Test
  void defaultsAreThoseOfTheManual() {
    Network network = network(example("relay"));
    Link link = network.linkAt(new Port("R1", 1)).orElseThrow();
    assertThat(link)
        .isEqualTo(
            new Link(
                new Port("PE1", 2),
                new Port("R1", 1),
                10,
                1500,
                Optional.of(new Liveness(Duration.ofMillis(100), 3))));
    assertThat(network.host("CE1").gateways().toString())
        .isEqualTo("[10.0.1.1/24, 2001:db8:1::1/64]");
    assertThat(network.host("CE1").trusted()).isFalse();
    assertThat(network.policy("tunnel").candidatePaths().get(0).preference()).isEqualTo(100);
    Relay relay =
        ((Behavior.Binding) network.sidsNamed("Relay").get(0).behavior()).relay().orElseThrow();
    assertThat(relay.source()).isEqualTo(network.node("T1").address());
    assertThat(relay.maxMappings()).isEqualTo(65_535);
    assertThat(relay.icmpTypes()).containsExactly(1, 2, 3, 4);
    assertThat(relay.quote()).isEqualTo(Relay.Quote.STRIPPED);
  }

  private static String withRiskGroups(String srlgs) {
    return edit(
        onePolicy("", "segments: [S]"),
        "[\"A:1\", \"B:1\"]}",
        "[\"B:1\", \"A:1\"], srlgs: " + srlgs + "}, {ends: [\"A:2\", \"B:2\"], srlgs: duct}");
  }

  @Test
  void linksShareRiskGroupsByName() {
    Network network = network(withRiskGroups("[duct, 100, duct]"));
    assertThat(network.links().get(0).srlgs()).containsExactly("100", "duct").inOrder();
    assertThat(network.links().get(1).srlgs()).containsExactly("duct");
  }

  @Test
  void riskGroupHasANameThatNoOtherFaultHas() {
    assertThat(Samples.messages(withRiskGroups("[A, \"A:1\", FW/1, [x]]")))
        .containsExactly(
            "the name 'A' is already used by a node on line 3; choose another",
            "this name cannot have ':' in it; choose another",
            "this name cannot have '/' in it; choose another",
            "'srlgs' must be a single value, not a list");
    assertThat(Samples.messages(withRiskGroups("H") + "hosts: {H: {port: \"A:3\"}}"))
        .containsExactly("the name 'H' is already used by a risk group on line 9; choose another");
  }

  @Test
  void eachEndOfALinkSendsToTheOthersAddress() {
    Network network = network(example("two-paths"));
    Interface a = network.interfaceAt(new Port("A", 1)).orElseThrow();
    assertThat(a.peerMac()).isEqualTo(network.mac(new Port("B", 1)));
    assertThat(network.interfacesOf("A").stream().map(Interface::mac).toList())
        .containsNoDuplicates();
    assertThat(a.mac().isMulticast()).isFalse();
  }

  @Test
  void writtenMacAddressesAreKeptAndMarked() {
    Network network = network(example("hardware"));
    assertThat(network.mac(new Port("Edge", 2)).toString()).isEqualTo("02:00:00:00:01:02");
    assertThat(network.host("H1").macGiven()).isTrue();
    assertThat(network.host("Router").macGiven()).isFalse();
  }

  @Test
  void pathsAreRelativeToTheFile() throws InvalidFileException {
    Node edge = NetworkFile.parse("site/net.yaml", example("hardware")).network().node("Edge");
    assertThat(edge.p4runtime().orElseThrow().tls().orElseThrow().key())
        .hasValue(Path.of("site/certs/segue.key"));
    assertThat(edge.target().deviceConfig())
        .hasValue(Path.of("site/../p4src/target/tofino2/segue.bin"));
    assertThat(edge.target().devicePort(2)).isEqualTo(144);
    assertThat(edge.target().filePort(144)).isEqualTo(2);
  }

  @Test
  void candidatePathsGoByPreferenceThenDiscriminatorThenTheFile() {
    String paths =
        Stream.of(
                "name: low, preference: 1",
                "name: first",
                "name: second",
                "name: tie, discriminator: 1")
            .map(keys -> "{" + keys + ", segment-lists: [{segments: [S]}]}")
            .collect(joining(", "));
    Network network =
        network(edit(onePolicy("", "segments: [S]"), "{segment-lists: [{segments: [S]}]}", paths));
    assertThat(network.policy("p").candidatePaths().stream().map(CandidatePath::name))
        .containsExactly("tie", "first", "second", "low")
        .inOrder();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''|S|16",
        "reduced: true,|S|17",
        "steer: [{prefix: 10.0.0.0/8, service-sid: S}],|S|15",
        "bfd: s-bfd,|S|16",
        "bfd: u-bfd,|S|15",
        "''|L|16",
        "steer: [{prefix: 10.0.0.0/8, service-sid: L}],|L|15"
      })
  void longestListIsAcceptedAndOneMoreNamesTheLimit(String keys, String segment, int most) {
    Function<Integer, String> file =
        count -> onePolicy(keys, "segments: " + Collections.nCopies(count, segment));
    assertThat(messages(file.apply(most))).isEmpty();
    assertThat(Iterables.getOnlyElement(messages(file.apply(most + 1))))
        .matches("this makes 17 .*, and the bmv2 pipeline of node . takes at most 16");
  }

  @ParameterizedTest
  @CsvSource({"backup-sff,BK,BAK", "backup-sf,FB,SFBK"})
  void threeSpellingsOfABackupAreOneModel(String role, String suffix, String flavor) {
    String text = edit(example("service-chain"), "method: backup-sff", "method: " + role);
    String written = "behavior: End.AS\n        flavors: [BAK]";
    Network byRole = network(edit(text, written, "behavior: End.AS\n        role: " + role));
    assertThat(Words.spelling(proxy(byRole, "X2").role())).isEqualTo(role);
    assertThat(network(edit(text, written, "behavior: End.AS" + suffix))).isEqualTo(byRole);
    assertThat(network(edit(text, "[BAK]", "[" + flavor + "]"))).isEqualTo(byRole);
  }

  @Test
  void threeSpellingsOfBypassAreOneModelAndItIsNeverTheDefault() {
    String text = example("proxies");
    Network network = network(text);
    assertThat(proxy(network, "L2").protection()).containsExactly(new Protection.Bypass());
    assertThat(network(edit(text, "End.ADBF", "End.AD, flavors: [BFWD]"))).isEqualTo(network);
    assertThat(network(edit(text, "End.ADBF", "End.AD, protection: [{method: bypass}]")))
        .isEqualTo(network);
    assertThat(proxy(network(edit(text, "End.ADBF", "End.AD")), "L2").protection()).isEmpty();
  }

  @Test
  void staticCacheGoesOnToTheSegmentAfterItsSid() {
    Proxy.StaticCache cache = proxy(network(example("proxies")), "Count").cache().orElseThrow();
    assertThat(cache.segmentsLeft()).isEqualTo(0);
    assertThat(cache.destination()).isEqualTo(ip("fc00:0:4::46"));
  }

  @Test
  void standbyAndBackupShareAReturnPortOnlyWithOneCache() {
    String text = example("service-chain");
    int last = text.lastIndexOf("source: Ingress");
    assertThat(
            messages(
                text.substring(0, last)
                    + text.substring(last).replace("source: Ingress", "source: SFF2")))
        .containsExactly(
            "X1 and X2 would need two caches on return port SFF2:4; give both the same behavior, inner type and cache");
  }

  @Test
  void backupCacheThatLeadsBackToThePrimaryIsRefused() {
    assertThat(messages(edit(example("service-chain"), ", segments-left: 2", "")))
        .contains(
            "this cache sends packets back to X1, so they would loop; write 'segments-left: 2'");
  }

  @Test
  void invalidChainIsDroppedUnlessEachServiceMayBeBypassed() {
    String text = example("proxies");
    assertThat(network(text).policy("ipv4").dropUponInvalid()).isTrue();
    assertThat(network(text).policy("ipv6").dropUponInvalid()).isFalse();
    assertThat(network(example("behaviors")).policy("inspected").dropUponInvalid()).isTrue();
    assertThat(
            network(edit(text, "color: 4", "color: 4\n    drop-upon-invalid: false"))
                .policy("ipv4")
                .dropUponInvalid())
        .isFalse();
  }

  @Test
  void affinityTravelsInTheArgument() {
    Network network = network(example("affinity"));
    // gpu-1 is the third instance by name, and 0x1100 says same-attributes and exclusive.
    assertThat(firstList(network, "live").segments().get(0).toString())
        .isEqualTo("fc00:0:2::f:1103");
    assertThat(firstList(network, "bulk").segments().get(0).toString()).isEqualTo("fc00:0:2::f:0");
    assertThat(network(edit(example("affinity"), "instance: gpu-1", "attribute: gpu")))
        .isEqualTo(network);
  }

  @Test
  void exclusiveInstanceServesNoOtherPolicy() {
    Network network = network(example("affinity"));
    Function<List<Service.Instance>, List<String>> names =
        list -> Lists.transform(list, Service.Instance::name);
    List<Affinity> affinities = network.affinities("Transcoder");
    assertThat(names.apply(network.sharedInstances("Transcoder")))
        .containsExactly("cpu-1", "cpu-2", "gpu-2");
    assertThat(names.apply(network.secondChoices("Transcoder", affinities.get(0))))
        .containsExactly("cpu-2", "gpu-2");
    assertThat(names.apply(network.secondChoices("Transcoder", affinities.get(1))))
        .containsExactly("gpu-2");
    assertThat(
            network.secondChoices("Transcoder", new Affinity(1, false, Affinity.SecondChoice.NONE)))
        .isEmpty();
  }

  @Test
  void hostIsBridgedWhenItsFramesAreCarriedWhole() {
    Network network = network(example("behaviors"));
    assertThat(network.hosts().values().stream().filter(Host::bridged).map(Host::name))
        .containsExactly("Wire1", "Wire2");
    assertThat(network.host("Wire1").gateways()).isEmpty();
  }

  @Test
  void srAwareServiceGetsARouteToItsSid() {
    Network network = network(example("behaviors"));
    assertThat(network.node("P2").routes())
        .containsExactly(new StaticRoute(ip("fc00:0:99::1").hostPrefix(), network.host("Probe")));
  }

  @Test
  void derivedReverseListsAreTheOnesThatTheDraftTypesOut() {
    Network network = network(example("monitoring"));
    assertThat(
            network.policy("1-s-bfd").lists().map(list -> names(network, list.reverseSegments())))
        .containsExactly(List.of("D1", "C1", "B1"), List.of("D2", "E1"))
        .inOrder();
    SegmentList list = firstList(network, "1-s-bfd");
    assertThat(network.replyPaths("D"))
        .contains(
            new ReplyPath(
                list.pathSegment().orElseThrow(), list.reverseSegments(), false, "1-s-bfd"));
    assertThat(firstList(network, "3-u-bfd").pathSegment()).isEmpty();
  }

  @Test
  void derivedLabelsMirrorTheAdjacencies() {
    String text = example("two-paths-mpls");
    Network typed = network(text);
    Network derived =
        network(
            edit(text, "multiplier: 3", "path-consistency: auto")
                .replaceAll(" +(reverse-|path-segment:).*\n", ""));
    SegmentList list = firstList(derived, "A-D");
    assertThat(list.reverseSegments()).isEqualTo(firstList(typed, "A-D").reverseSegments());
    assertThat(derived.pathSegments("D")).hasSize(2);
    assertThat(derived.pathSegments("D")).contains(list.pathSegment().orElseThrow());
  }

  @Test
  void routedStretchesAreRetracedByNodeSegments() {
    Network srv6 = network(example("compressed"));
    assertThat(names(srv6, firstList(srv6, "D-A").reverseSegments()))
        .containsExactly("B-Node", "C-Node")
        .inOrder();
    assertThat(firstList(network(example("mpls-vpn")), "west").reverseSegments())
        .containsExactly(new Segment.Mpls(16003));
  }

  @Test
  void reverseListOverTheSameLinksIsNoWarningHoweverItIsWritten() {
    String text = example("two-paths");
    // From D, the shortest path to E is the link that D2 names.
    assertThat(messages(edit(text, "reverse-segments: [D2, E1]", "reverse-segments: [E1]")))
        .isEmpty();
    assertThat(messages(edit(text, "reverse-segments: [D2, E1]", "reverse-segments: [B1]")))
        .hasSize(1);
  }

  @Test
  void derivedPathSegmentOutlivesAnEditToAnotherPolicy() {
    String text = example("monitoring");
    assertThat(network(edit(text, "1-s-bfd:", "7-renamed:")).policy("6-both-or-nothing"))
        .isEqualTo(network(text).policy("6-both-or-nothing"));
  }

  @Test
  void unspecifiedEndpointIsProbedWhereItsListsEnd() {
    Network network = network(edit(example("monitoring"), "tail: D, ", ""));
    Policy policy = network.policy("6-both-or-nothing");
    assertThat(policy.endpoint())
        .isEqualTo(
            new Policy.Endpoint(Ip6Address.UNSPECIFIED, ip("2001:db8:ff::d"), Optional.of("D")));
    assertThat(policy.bfd().orElseThrow().remoteDiscriminator()).isEqualTo(13);
  }

  @ParameterizedTest
  @CsvSource({
    "b:: c:e002:: d:46::, fc00:0:b:c:e002:d:46:0",
    "b:: c:: b:: c:: b:: c:: d::, fc00:0:b:c:b:c:b:c fc00:0:d::",
    "b:: c:: b:: c:: b:: d:46::, fc00:0:b:c:b:c:b:0 fc00:0:d:46::",
    "b:: 99::1 c:: d::, fc00:0:b:: fc00:0:99::1 fc00:0:c:d::",
    "b:c:: d::, fc00:0:b:c:: fc00:0:d::"
  })
  void compressionFillsEachContainerAndLeavesOtherSegmentsWhole(String segments, String packed) {
    List<Ip6Address> list =
        Splitter.on(' ').splitToStream(segments).map(each -> ip("fc00:0:" + each)).toList();
    assertThat(network(example("compressed")).compress(list))
        .containsExactlyElementsIn(
            Splitter.on(' ').splitToStream(packed).map(Ip6Address::parse).toList())
        .inOrder();
  }

  @Test
  void bindingsNestDeeperThanAnyStack() {
    StringBuilder sids = new StringBuilder();
    StringBuilder policies = new StringBuilder();
    int depth = 5_000;
    for (int i = 1; i <= depth; i++) {
      sids.append(
          "      S%d: {sid: \"fc00::%x\", behavior: End.B6.Encaps, policy: p%d}\n"
              .formatted(i, i, i));
      policies.append(
          "  p%d: {headend: A, endpoint: A, color: %d, candidate-paths: [{segment-lists: [{segments: [S%d]}]}]}\n"
              .formatted(i, i, i % depth + 1));
    }
    String text =
        "version: 1\nnodes:\n  A:\n    address: 2001:db8::a\n    sids:\n"
            + sids
            + "policies:\n"
            + policies;
    assertThat(messages(text))
        .containsExactly(
            "this list binds to policy p1, which leads back to it; remove the binding segment");
  }
}
