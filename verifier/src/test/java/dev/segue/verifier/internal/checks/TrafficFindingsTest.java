package dev.segue.verifier.internal.checks;

import static com.google.common.truth.Truth.assertThat;
import static dev.segue.verifier.internal.Verified.RING;
import static dev.segue.verifier.internal.Verified.withSids;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.Iterables;
import dev.segue.verifier.internal.Verified;
import dev.segue.verifier.internal.faults.FaultClass;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.faults.FaultSets;
import dev.segue.verifier.internal.report.IncidentText;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each way in which a flow can go wrong, beside the change that puts it right. */
class TrafficFindingsTest {
  private static final String FIREWALL =
      withSids(
              withSids(
                  RING,
                  "B",
                  "FW: {sid: 'fc00:0:b::f1', behavior: End.AD, service: Wall, inner: ipv4}"),
              "C",
              "FW2: {sid: 'fc00:0:c::f1', behavior: End.AD, service: Wall2, inner: ipv4}")
          + "services: {Wall: {ports: ['B:4']}, Wall2: {ports: ['C:4']}}\n";

  /** A's policy for H2's subnet, with one candidate path for each list, best first. */
  private static String policy(String keys, String... lists) {
    String paths =
        IntStream.range(0, lists.length)
            .mapToObj(
                i ->
                    "{name: p%d, preference: %d, segment-lists: [{segments: [%s]}]}"
                        .formatted(i, 200 - i, lists[i]))
            .collect(joining(", "));
    return "policies:\n  P: {headend: A, endpoint: D, color: 1, steer: [10.0.2.0/24], %s candidate-paths: [%s]}\n"
        .formatted(keys, paths);
  }

  @Test
  void theControllerRoutesAroundEveryFaultOfARing() {
    Verified run = Verified.everyFault(RING);

    assertThat(run.findings()).isEmpty();
    assertThat(run.results()).hasSize(9);
    // Both flows, with A and with D.
    assertThat(run.report().cutOff()).isEqualTo(4);
    assertThat(run.report().singlePointsOfFailure()).isEmpty();
  }

  @Test
  void aLinkThatIsNotProbedKeepsItsRoutes() {
    Verified run =
        Verified.everyFault(
            RING.replace("[\"B:2\", \"D:1\"],", "[\"B:2\", \"D:1\"], liveness: off,"));

    assertThat(run.findings())
        .containsExactly(
            "[B:2-D:1] H1>H2 dropped at B:2-D:1 (link-down)",
            "[B:2-D:1] H2>H1 dropped at B:2-D:1 (link-down)");
    assertThat(run.fix()).contains("'liveness: off'");
    assertThat(run.report().causes()).hasSize(1);
  }

  @Test
  void frozenEntriesLoseWhatTheControllerWouldSave() {
    String yaml = RING + policy("", "B-End, D-DT", "C-End, D-DT");

    assertThat(Verified.failing(yaml, "B").findings()).isEmpty();
    assertThat(Verified.frozen(yaml, "B").findings())
        .containsExactly(
            "[B] H1>H2 dropped at A:1-B:1 (link-down)", "[B] H2>H1 dropped at B:2-D:1 (link-down)");
  }

  @Test
  void aBackupThroughThePrimarysNodeIsUselessAndIsNamed() {
    Verified run =
        Verified.everyFault(
            RING + policy("drop-upon-invalid: true,", "B-End, D-DT", "B-End, C-End, D-DT"));

    assertThat(run.findings()).containsExactly("[B] H1>H2 dropped at A (policy-invalid)");
    assertThat(run.fix()).isEqualTo("Give the policy a candidate path that avoids node B.");
    assertThat(IncidentText.shared(Iterables.getOnlyElement(run.report().scope().sharedRisks())))
        .isEqualTo("links A:1-B:1 and B:2-D:1; node B");
    assertThat(run.report().singlePointsOfFailure().stream().map(each -> each.faults().toString()))
        .containsExactly("node B");
  }

  @Test
  void pathsThatShareOnlyADuctFailTogether() {
    String yaml =
        RING.replace("\"B:1\"],", "\"B:1\"], srlgs: [duct],")
                .replace("\"D:2\"],", "\"D:2\"], srlgs: [duct],")
                .replace("links:\n", "links:\n  - {ends: ['A:9', 'D:9'], metric: 99}\n")
            + policy("drop-upon-invalid: true,", "A-B, D-DT", "C-D, D-DT");
    yaml = withSids(yaml, "A", "A-B: {sid: 'fc00:0:a::2', behavior: End.X, port: 1}");
    yaml = withSids(yaml, "C", "C-D: {sid: 'fc00:0:c::2', behavior: End.X, port: 2}");

    Verified run =
        Verified.of(
            yaml,
            Verifier.Options.of(false),
            sets -> sets.each(Set.of(FaultClass.LINKS, FaultClass.SRLGS), 1));

    assertThat(run.findings()).containsExactly("[duct] H1>H2 dropped at A (policy-invalid)");
    assertThat(IncidentText.shared(Iterables.getOnlyElement(run.report().scope().sharedRisks())))
        .isEqualTo("risk group duct");
  }

  @Test
  void aPairIsNewOnlyForWhatNeitherFaultDoesAlone() {
    String yaml =
        RING.replace("links:\n", "links:\n  - {ends: ['A:9', 'D:9'], metric: 99}\n")
            + policy("drop-upon-invalid: true,", "B-End, D-DT", "C-End, D-DT");
    Function<FaultSets, List<FaultSet>> pairs = sets -> sets.each(Set.of(FaultClass.NODES), 2);

    assertThat(Verified.of(yaml, Verifier.Options.of(false), pairs).findings())
        .containsExactly("[B, C] H1>H2 dropped at A (policy-invalid)");
    Verified frozen = Verified.of(yaml, Verifier.Options.of(true), pairs);
    assertThat(frozen.findings()).hasSize(2);
    assertThat(frozen.report().findings()).isEqualTo(4);
  }

  @Test
  void aTunnelThatEndsBeforeItsOwnHeadendLoops() {
    Verified run = Verified.healthy(RING + policy("", "B-End, A-DT"));

    assertThat(run.findings()).containsExactly("[] H1>H2 looped at A (loop)");
    assertThat(
            run.report().causes().get(0).worst().example().hops().stream()
                .map(hop -> hop.to().name()))
        .containsExactly("A", "B", "A", "B")
        .inOrder();
  }

  @Test
  void waysOfMoreThan64HopsHaveOneCauseWhereverTheyEnd() {
    StringBuilder yaml = new StringBuilder("version: 1\nnodes:\n");
    IntStream.range(0, 70)
        .forEach(i -> yaml.append("  N%d: {address: '2001:db8:ff::1%d'}\n".formatted(i, i)));
    yaml.append("links:\n");
    IntStream.range(1, 70)
        .forEach(i -> yaml.append("  - ends: ['N%d:2', 'N%d:1']\n".formatted(i - 1, i)));
    yaml.append(
        "hosts: {W: {port: 'N0:3', addresses: [10.0.1.2/24]}, E: {port: 'N69:3', addresses: [10.0.2.2/24]}}");

    Verified run = Verified.healthy(yaml.toString());

    // RFC 1812, 5.3.1: a packet sent with TTL 64 is dropped by its 64th router.
    assertThat(run.findings())
        .containsExactly("[] W>E dropped at N63 (hop-limit)", "[] E>W dropped at N6 (hop-limit)");
    assertThat(run.report().causes()).hasSize(1);
    assertThat(run.fix()).contains("fewer hops");
  }

  @Test
  void aLoopInsideOneNodeIsALoop() {
    assertThat(Verified.healthy(RING + policy("", "A-DT")).findings())
        .containsExactly("[] H1>H2 looped at A (loop)");
  }

  @Test
  void aBackupThatEndsInAnotherVrfMisdelivers() {
    String yaml =
        withSids(RING, "D", "D-Red: {sid: 'fc00:0:d::100', behavior: End.DT46, vrf: red}")
            + "  Red: {port: 'D:4', vrf: red, addresses: [10.0.2.2/24]}\nvrfs: {red: {id: 1}}\n"
            + policy("", "B-End, D-DT", "C-End, D-Red");

    assertThat(Verified.everyFault(yaml).findings())
        .containsExactly("[B] H1>H2 misdelivered at Red (wrong-vrf)");
  }

  @Test
  void aMistypedSidThatFollowsTheDefaultRouteIsNotTakenForAnOutsideRouter() {
    String yaml =
        RING.replace(
                "locator: \"fc00:0:b::/48\",",
                "locator: \"fc00:0:b::/48\", routes: [{prefix: '::/0', via: Internet}],")
            + "  Internet: {port: 'B:3', addresses: ['2001:db8:9::2/64']}\n"
            + policy("", "B-End, 'fc00:0:e::46'");

    assertThat(Verified.healthy(yaml).findings())
        .containsExactly("[] H1>H2 misdelivered at Internet (still-tunnelled)");
    Verified trusted =
        Verified.healthy(yaml.replace("port: 'B:3',", "port: 'B:3', trusted: true,"));
    assertThat(trusted.findings()).isEmpty();
    assertThat(trusted.report().scope().gaps())
        .containsExactly(
            "Routers outside the file decide the fate of the flow H1 to H2 (10.0.2.2)");
  }

  @Test
  void flowsWithDifferentEndsMisdeliverThroughOneCache() {
    String yaml =
        withSids(
                    FIREWALL,
                    "D",
                    "To-H2: {sid: 'fc00:0:d::2', behavior: End.DX4, port: 3}",
                    "To-H3: {sid: 'fc00:0:d::3', behavior: End.DX4, port: 4}")
                .replace("hosts:\n", "hosts:\n  H3: {port: 'D:4', addresses: [10.0.3.2/24]}\n")
            + policy("", "FW")
                .replace(
                    "[10.0.2.0/24]",
                    "[{prefix: 10.0.2.0/24, service-sid: To-H2}, {prefix: 10.0.3.0/24, service-sid: To-H3}]");

    assertThat(Verified.healthy(yaml).findings())
        .containsExactly(
            "[] H1>H2 misdelivered at Wall (shared-cache)",
            "[] H1>H3 misdelivered at Wall (shared-cache)");
    assertThat(
            Verified.healthy(
                    yaml.replace("End.AD, service: Wall, inner: ipv4", "End.AM, service: Wall"))
                .findings())
        .isEmpty();
  }

  @Test
  void aBackupPathWithNoFirewallSkipsIt() {
    assertThat(
            Verified.failing(FIREWALL + policy("", "FW, D-DT", "C-End, D-DT"), "Wall").findings())
        .containsExactly("[Wall] H1>H2 skipped-service at Wall (no-bypass)");
  }

  @Test
  void aBackupPathMayHaveAFirewallOfItsOwnButOneDoesNotReplaceTwo() {
    assertThat(Verified.everyFault(FIREWALL + policy("", "FW, D-DT", "FW2, D-DT")).findings())
        .isEmpty();
    assertThat(
            Verified.failing(FIREWALL + policy("", "FW, FW2, D-DT", "FW2, D-DT"), "Wall")
                .findings())
        .containsExactly("[Wall] H1>H2 skipped-service at Wall (no-bypass)");
  }

  @Test
  void aListedBypassIsNoFinding() {
    String yaml = FIREWALL + policy("", "FW, D-DT");

    assertThat(Verified.failing(yaml, "Wall").findings())
        .containsExactly("[Wall] H1>H2 dropped at B (service-down)");
    assertThat(
            Verified.failing(
                    yaml.replace("service: Wall,", "service: Wall, protection: [bypass],"), "Wall")
                .findings())
        .isEmpty();
  }

  @Test
  void anInvalidChainThatIsRoutedSkipsItsService() {
    Verified run =
        Verified.failing(FIREWALL + policy("drop-upon-invalid: false,", "FW, D-DT"), "B");

    assertThat(run.findings()).containsExactly("[B] H1>H2 skipped-service at Wall (no-bypass)");
    assertThat(run.fix()).startsWith("Set 'drop-upon-invalid: true'");
  }

  @Test
  void aRouteThatAvoidsTheHeadendSkipsItsService() {
    Verified run =
        Verified.failing(
            FIREWALL + policy("", "FW, D-DT").replace("headend: A", "headend: B"), "A:1");

    assertThat(run.findings())
        .containsExactly("[A:1-B:1] H1>H2 skipped-service at Wall (no-bypass)");
    assertThat(run.fix()).contains("steer the traffic where it enters, at A");
  }

  @Test
  void everyInstanceIsTriedAndNotOnlyTheOneThatAHashPicks() {
    String instances =
        IntStream.range(0, 8)
            .mapToObj(i -> "i%d: {ports: ['B:1%d']}".formatted(i, i))
            .collect(joining(", "));
    String yaml =
        FIREWALL.replace("{ports: ['B:4']}", "{probe: none, instances: {" + instances + "}}")
            + policy("", "FW, D-DT");

    assertThat(
            Verified.of(
                    yaml,
                    Verifier.Options.of(false),
                    sets -> sets.each(Set.of(FaultClass.SERVICES), 1))
                .findings())
        .containsExactlyElementsIn(
            IntStream.range(0, 8)
                .mapToObj(
                    i -> "[Wall/i%d] H1>H2 dropped at Wall/i%d (service-lost)".formatted(i, i))
                .toList());
  }

  @Test
  void theLightestListIsTriedAndGetsARealSourcePort() {
    String yaml =
        RING
            + policy("", "B-End, D-DT")
                .replace("D-DT]}]", "D-DT], weight: 1000}, {segments: [C-End, D-DT]}]");

    Verified run = Verified.frozen(yaml, "C");

    assertThat(run.findings()).containsExactly("[C] H1>H2 dropped at A:2-C:1 (link-down)");
    assertThat(run.report().causes().get(0).worst().example().sourcePort()).isPresent();
  }

  @Test
  void aNarrowBackupIsFineWhileItsErrorsReachTheSender() {
    String narrow = RING.replace("\"D:2\"], mtu: 9000", "\"D:2\"], mtu: 1300");
    String yaml = narrow + policy("", "B-End, D-DT", "C-End, D-DT");
    String ipv6 =
        yaml.replace("10.0.1.2/24", "'2001:db8:1::2/64'")
            .replace("10.0.2.2/24", "'2001:db8:2::2/64'")
            .replace("10.0.2.0/24", "'2001:db8:2::/64'");

    assertThat(Verified.everyFault(yaml).findings()).isEmpty();
    // RFC 8201, 4: an IPv6 sender never goes below 1280 bytes, which the tunnel's headers take past
    // 1300.
    assertThat(Verified.failing(ipv6, "B").findings())
        .containsExactly("[B] H1>H2 too-big at C (no-error)");
  }

  @Test
  void aRoutedFlowThatADetourTakesIntoANarrowTunnelIsTriedAtFullSize() {
    String yaml =
        (RING.replace("\"D:2\"], mtu: 9000", "\"D:2\"], mtu: 1300")
                + policy("", "D-End, D-DT").replace("headend: A", "headend: C"))
            .replace("10.0.1.2/24", "'2001:db8:1::2/64'")
            .replace("10.0.2.2/24", "'2001:db8:2::2/64'")
            .replace("10.0.2.0/24", "'2001:db8:2::/64'");

    assertThat(Verified.failing(yaml, "B").findings())
        .containsExactly("[B] H1>H2 too-big at C (no-error)");
  }

  @Test
  void aPlainBindingSidHidesANarrowLinkAndTheRelayDoesNot() {
    String yaml =
        withSids(
                RING.replace("\"D:2\"], mtu: 9000", "\"D:2\"], mtu: 1400"),
                "B",
                "Bind: {sid: 'fc00:0:b::b6:0/112', behavior: End.B6.Encaps, policy: T}")
            + policy("", "Bind, D-DT")
            + "  T: {headend: B, endpoint: D, color: 2, candidate-paths: [{segment-lists: [{segments: [A-End, C-End, D-USD]}]}]}\n";
    yaml = withSids(yaml, "D", "D-USD: {sid: 'fc00:0:d::2', behavior: End, flavors: [USD]}");

    Verified plain = Verified.healthy(yaml);

    assertThat(plain.findings()).containsExactly("[] H1>H2 too-big at C (no-error)");
    assertThat(plain.fix()).matches("Raise the 'mtu' of link C:2-D:2, or .*End.B6.Encaps.Relay.*");
    assertThat(Verified.healthy(yaml.replace("End.B6.Encaps,", "End.B6.Encaps.Relay,")).findings())
        .isEmpty();
  }
}
