package dev.segue.controller.bfd;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.segue.controller.policy.PolicyStatus;
import dev.segue.controller.policy.SessionStatus;
import dev.segue.controller.probing.ProbingRig;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.model.Bfd;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.ProbePath;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.mapping.yaml.Problem;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Udp;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A probe that is answered has crossed every node and link that its list's traffic crosses. */
class ProbeCoverageTest {
  /** The short cuts let a packet from A to D miss B and C, and one from B or C to A miss D. */
  private static final String NETWORK =
      """
      version: 1
      vrfs: {red: {id: 1}}
      nodes:
        A:
          address: 2001:db8:ff::a
          locator: fc00:0:a::/48
          sids:
            A-End: {sid: "fc00:0:a::e", behavior: End}
            A-Red: {sid: "fc00:0:a::47", behavior: End.DT46, vrf: red}
            A-T: {sid: "fc00:0:a::48", behavior: End.T, vrf: red, flavors: [USD]}
          labels: {a: 16001, a-red: {label: 30001, vrf: red}}
        B:
          address: 2001:db8:ff::b
          locator: fc00:0:b::/48
          sids:
            B-End: {sid: "fc00:0:b::e", behavior: End}
            B2: {sid: "fc00:0:b::2", behavior: End.X, port: 2}
            Bind: {sid: "fc00:0:b::b6", behavior: End.B6.Encaps, policy: Whole}
            Short: {sid: "fc00:0:b::b7", behavior: End.B6.Encaps, policy: Short}
            Static:
              {sid: "fc00:0:b::a5", behavior: End.AS, service: SF, inner: ipv4,
               cache: {source: "2001:db8:ff::a", segments: [Static, C-End, D-DT]}}
            uB: {sid: "fd00:0:b::/48", behavior: End, flavors: [NEXT-CSID]}
          labels:
            b: 16002
            b2: {label: 24002, port: 2}
            bind: {label: 25001, policy: whole}
            short: {label: 25002, policy: short}
            bind-red: {label: 25003, policy: to-red}
        C:
          address: 2001:db8:ff::c
          locator: fc00:0:c::/48
          sids:
            C-End: {sid: "fc00:0:c::e", behavior: End}
            C-PSP: {sid: "fc00:0:c::f", behavior: End, flavors: [PSP]}
            C-USD: {sid: "fc00:0:c::d", behavior: End, flavors: [USD]}
            C-DT: {sid: "fc00:0:c::46", behavior: End.DT46}
            C-DT4: {sid: "fc00:0:c::4", behavior: End.DT4}
            C2: {sid: "fc00:0:c::2", behavior: End.X, port: 2}
            C2-USD: {sid: "fc00:0:c::3", behavior: End.X, port: 2, flavors: [USD]}
            Any: {sid: "fc00:0:99::1", behavior: End}
            uC: {sid: "fd00:0:c::/48", behavior: End, flavors: [NEXT-CSID]}
          labels: {c: 16003, c2: {label: 24003, port: 2}}
        D:
          address: 2001:db8:ff::d
          locator: fc00:0:d::/48
          sbfd-discriminator: 13
          sids:
            D1: {sid: "fc00:0:d::1", behavior: End.X, port: 1}
            D-DT: {sid: "fc00:0:d::46", behavior: End.DT46}
            D-DT4: {sid: "fc00:0:d::4", behavior: End.DT4}
            D-DX4: {sid: "fc00:0:d::14", behavior: End.DX4, port: 3}
            D-Red: {sid: "fc00:0:d::47", behavior: End.DT46, vrf: red}
            D-T: {sid: "fc00:0:d::48", behavior: End.T, vrf: red, flavors: [USD]}
            D-Out: {sid: "fc00:0:d::3", behavior: End.X, port: 3, flavors: [USD]}
            uD-DT: {sid: "fd00:0:d:46::/64", behavior: End.DT46}
            D-USD: {sid: "fc00:0:d::e", behavior: End, flavors: [USP, USD]} # optional
            uD: {sid: "fd00:0:d::/48", behavior: End, flavors: [NEXT-CSID]} # optional
            Any: {sid: "fc00:0:99::1", behavior: End}
          labels:
            d: 16004 # optional
            d1: {label: 24004, port: 1}
            d-out: {label: 24005, port: 3}
            d-red: {label: 30004, vrf: red}
            d-global: {label: 30005, vrf: global}
      links:
        - ends: ["A:1", "B:1"]
        - ends: ["B:2", "C:1"]
        - ends: ["C:2", "D:1"]
        - {ends: ["B:3", "D:2"], metric: 15}
        - {ends: ["A:2", "D:5"], metric: 15}
      hosts:
        H2: {port: "D:3", addresses: [10.0.2.2/24]}
        Red2: {port: "D:4", vrf: red, addresses: [10.0.2.2/24]}
      services: {SF: {ports: ["B:4"]}}
      policies:
        Whole: {headend: B, endpoint: D, color: 1, candidate-paths: [{segment-lists: [{segments: [C-End, D-DT]}]}]}
        Short: {headend: B, endpoint: D, color: 2, candidate-paths: [{segment-lists: [{segments: [C-USD]}]}]}
        whole: {headend: B, endpoint: D, color: 3, candidate-paths: [{segment-lists: [{segments: [c, c2]}]}]}
        short: {headend: B, endpoint: C, color: 4, candidate-paths: [{segment-lists: [{segments: [c]}]}]}
        to-red: {headend: B, endpoint: D, color: 5, candidate-paths: [{segment-lists: [{segments: [c, c2, d-red]}]}]}
        P:
          headend: A
          endpoint: D
          color: 1
          steer: [{prefix: 10.0.2.0/24%s}]
          %s
          candidate-paths: [{segment-lists: [%s]}]
      """;

  private static final String NEVER_UP = "never comes up";

  /** Segments, and after a slash the service SID. */
  private static final ImmutableList<String> SID_LISTS =
      ImmutableList.of(
          "A-End / D-DT",
          "B-End / D-DT",
          "B2, C-End / D-Red",
          "B2, C-PSP / D-DX4",
          "B2, Any / D-DT",
          "B2, C2 / D-DT",
          "B2, C-USD",
          "B2, C2-USD",
          "B2, C-DT",
          "B2, C-DT4",
          "B2, C-End, D-USD",
          "B2, C-End, D-DT",
          "B2, C-PSP, D-DT4",
          "B2, C2, D-DX4",
          "B2, C-End, D-Red",
          "B2, C-End, D-T",
          "B2, C-End, D-Out",
          "B2, C-End, D",
          "B2, C",
          "Bind / D-DT",
          "Short / D-DT",
          "Static",
          "uB, uC / D-DT",
          "uB, uC, uD / D-DT",
          "uB, uC, uD-DT");

  private static final ImmutableList<String> LABEL_LISTS =
      ImmutableList.of(
          "b, c",
          "b, c, d",
          "b, c, d / d-red",
          "b, c, d, d-red",
          "b, b2, c2",
          "b, b2, c2 / d-red",
          "b, b2, c2, d-red",
          "b, b2, c2, d-global",
          "b, b2, c2, d-out",
          "b, bind / d-red",
          "b, short",
          "b, bind-red");

  private static final ImmutableList<String> SID_WAYS_BACK =
      ImmutableList.of("D1, B-End", "C-End, B-End", "C-End, A-Red", "C-End, A-T");
  private static final ImmutableList<String> LABEL_WAYS_BACK =
      ImmutableList.of("d1, b", "c, b", "c, a, a-red");

  /** A policy with one list, or with {@code consistent} the same list once for each way back. */
  private record Case(String bfd, String list, boolean consistent, String keys, boolean bareTail) {
    String file() {
      List<String> parts = Splitter.on(" / ").splitToList(list);
      String segments = "segments: [" + parts.get(0) + "]";
      String bothWays =
          (LABEL_LISTS.contains(list) ? LABEL_WAYS_BACK : SID_WAYS_BACK)
              .stream()
                  .map(back -> "{" + segments + ", reverse-segments: [" + back + "]}")
                  .collect(joining(", "));
      String text =
          NETWORK.formatted(
              parts.size() == 1 ? "" : ", service-sid: " + parts.get(1),
              "bfd: {" + bfd + (consistent ? ", path-consistency: auto" : "") + "}\n    " + keys,
              consistent ? bothWays : "{" + segments + "}");
      return bareTail ? text.replaceAll(".*# optional\n", "") : text;
    }

    /** The file format refuses these, or they name a segment that the tail lacks. */
    boolean isRefused() {
      boolean decapsulates = list.matches("[^/]*, (u?[CD]-(DT4?|DX4|Red)|[CD])");
      boolean hidesPathSegment = bfd.contains("s-bfd") && consistent && list.contains("C-PSP");
      return (bareTail && list.matches(".*(D-USD|\\buD |\\bd\\b(?!-)).*"))
          || (decapsulates && bfd.contains("u-bfd") && !bfd.contains("tunnel"))
          || hidesPathSegment;
    }

    /** Only a node label can take a labelled echo on to the tail. */
    boolean cannotBeProbed() {
      return bareTail && bfd.contains("u-bfd") && list.matches("b, (c|short)");
    }
  }

  private static List<Case> cases(String bfd) {
    List<Case> cases = new ArrayList<>();
    for (boolean bareTail : List.of(false, true)) {
      for (boolean consistent : List.of(false, true)) {
        for (String list : SID_LISTS) {
          String keys = list.startsWith("u") ? "compressed: true" : "reduced: " + bareTail;
          cases.add(new Case(bfd, list, consistent, keys, bareTail));
        }
        // Labels have neither a tunnel mode nor an SRH.
        for (String list : bfd.contains(",") ? List.<String>of() : LABEL_LISTS) {
          cases.add(new Case(bfd, list, consistent, "", bareTail));
        }
      }
    }
    return cases.stream().filter(each -> !each.isRefused()).toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "type: s-bfd",
        "type: s-bfd, encapsulation: tunnel",
        "type: u-bfd",
        "type: u-bfd, reverse-in: second-srh",
        "type: u-bfd, encapsulation: tunnel",
        "type: u-bfd, encapsulation: tunnel, reverse-in: second-srh"
      })
  void everyListIsAnsweredUntilAnyPartOfItsPathFails(String bfd) throws InvalidFileException {
    List<String> faults = new ArrayList<>();
    for (Case each : cases(bfd)) {
      faultsOf(each).forEach(fault -> faults.add(each + ": " + fault));
    }
    assertThat(faults).isEmpty();
  }

  private static List<String> faultsOf(Case tried) throws InvalidFileException {
    NetworkFile file = NetworkFile.parse(tried.toString(), tried.file());
    Network network = file.network();
    OfflineWires wires = new OfflineWires(network);
    IpPacket data =
        IpPacket.of(
            IpAddress.parse("10.0.1.2"), IpAddress.parse("10.0.2.2"), new Udp(1, 9, Bytes.EMPTY));
    List<String> path = wires.originate("A", BfdFrames.routed(data), "").parts();
    assertWithMessage("%s", tried).that(Iterables.getLast(path)).isAnyOf("H2", "Red2");

    assertWithMessage("%s", tried)
        .that(file.warnings().toString().contains(NEVER_UP))
        .isEqualTo(tried.cannotBeProbed());

    List<String> faults = new ArrayList<>();
    for (SegmentList list : network.policy("P").lists().toList()) {
      Optional<Bytes> probe = probe(network, list);
      assertWithMessage("%s", tried).that(probe.isEmpty()).isEqualTo(tried.cannotBeProbed());
      probe.stream()
          .flatMap(frame -> faultsOf(frame, path, wires))
          .forEach(fault -> faults.add(list.name() + " " + fault));
    }
    return faults;
  }

  private static Stream<String> faultsOf(Bytes probe, List<String> path, OfflineWires wires) {
    OfflineWires.Trip healthy = wires.originate("A", probe, "");
    if (!healthy.answered() || !Collections.disjoint(healthy.parts(), List.of("H2", "Red2"))) {
      return Stream.of("lost after " + healthy.parts());
    }
    return path.subList(0, path.size() - 1).stream()
        .filter(part -> wires.originate("A", probe, part).answered())
        .map(part -> "answered without " + part);
  }

  private static Optional<Bytes> probe(Network network, SegmentList list) {
    Policy policy = network.policy("P");
    Bfd bfd = policy.bfd().orElseThrow();
    ProbePath path = ProbePath.of(network, policy, list).orElseThrow();
    BfdSession.Identity identity =
        new BfdSession.Identity(
            bfd.type(), network.node("A").address(), path, bfd.remoteDiscriminator());
    List<Bytes> sent = new ArrayList<>();
    BfdSession session =
        bfd.type() == Bfd.Type.S_BFD
            ? new SeamlessSession(identity, bfd, 7, sent::add, () -> {})
            : new EchoSession(identity, bfd, 7, sent::add, () -> {});
    session.transmit();
    return sent.stream().findFirst();
  }

  private static List<String> warnings(String file) throws InvalidFileException {
    return Lists.transform(NetworkFile.parse("test.yaml", file).warnings(), Problem::message);
  }

  @Test
  void anEchoThatMustGiveUpItsFormToReachTheTailIsWarnedOf() throws InvalidFileException {
    assertThat(warnings(new Case("type: u-bfd", "B-End / D-DT", false, "", true).file()))
        .containsExactly(
            "a probe of this form would miss node D, so it is sent in a tunnel to the tail and routed back; give node D an End SID");
    assertThat(warnings(new Case("type: u-bfd", "B-End / D-DT", false, "", false).file()))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anEchoWithADerivedWayBackGoesDownWithTheTail(boolean bareTail) throws InvalidFileException {
    String bfd = "type: u-bfd, encapsulation: tunnel, path-consistency: auto";
    String file = new Case(bfd, "B-End, D-DT", false, "", bareTail).file();
    ProbingRig rig = new ProbingRig(NetworkFile.parse("test.yaml", file).network()).run(2500);
    assertThat(rig.row("A", PolicyStatus.class).state()).isEqualTo(PolicyStatus.State.ACTIVE);

    List.of("D:1", "D:2", "D:5").forEach(rig::fail);
    assertThat(rig.run(400).row("A", PolicyStatus.class).state())
        .isEqualTo(PolicyStatus.State.INVALID);
  }

  @Test
  void aListThatNoProbeCanFollowStaysDownAndSaysWhy() throws InvalidFileException {
    String file = new Case("type: u-bfd", "b, c", false, "", true).file();
    ProbingRig rig = new ProbingRig(NetworkFile.parse("test.yaml", file).network()).run(5000);

    assertThat(rig.from("A:1")).isEmpty();
    assertThat(rig.row("A", PolicyStatus.class).state()).isEqualTo(PolicyStatus.State.INVALID);
    assertThat(rig.row("A", SessionStatus.class).reason()).isEqualTo("no probe can pass node D");
  }

  @Test
  void aServiceSidOffTheTailIsWarnedOf() throws InvalidFileException {
    String file =
        new Case("type: u-bfd", "B-End / D-DT", false, "", false)
            .file()
            .replace("    endpoint: D\n", "    endpoint: \"::\"\n");

    assertThat(warnings(file))
        .containsExactly(
            "this traffic goes on to node D, but probes end at node B and would not see it fail; make D the endpoint or the probes' 'tail'");
  }

  @Test
  void aProbeWithMoreSegmentsThanANodeReadsIsSentInATunnel() throws InvalidFileException {
    String fifteen = "B-End, C-End, ".repeat(7) + "B-End / D-DT";
    Case tried = new Case("type: u-bfd", fifteen, false, "", false);

    assertThat(faultsOf(tried)).isEmpty();
    assertThat(warnings(tried.file()).toString()).contains("shorten the list");
  }
}
