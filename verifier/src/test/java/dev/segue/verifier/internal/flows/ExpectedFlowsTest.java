package dev.segue.verifier.internal.flows;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.verifier.internal.Verified;
import dev.segue.verifier.internal.faults.FaultSets;
import dev.segue.verifier.internal.faults.TooLargeException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ExpectedFlowsTest {
  private static final String VRFS =
      Verified.withSids(
              Verified.RING, "D", "D-Red: {sid: 'fc00:0:d::100', behavior: End.DT46, vrf: red}")
          + """
            Red1: {port: "A:4", vrf: red, addresses: [10.9.1.2/24]}
            Red2: {port: "D:4", vrf: red, addresses: [10.9.2.2/24]}
            Red3: {port: "D:5", vrf: red, addresses: [10.9.3.2/24]}
            Blue: {port: "D:6", vrf: blue, addresses: [10.9.4.2/24]}
          vrfs: {red: {id: 1}, blue: {id: 2}}
          """;

  private static ExpectedFlows of(String yaml) {
    return new ExpectedFlows(Verified.parse(yaml).network());
  }

  private static List<String> flowsOf(String yaml) {
    return Lists.transform(of(yaml).flows(), ExpectedFlow::toString);
  }

  private static String policy(String headend, String rule) {
    return "policies: {P: {headend: %s, endpoint: D, color: 1, steer: [%s], candidate-paths: [{segment-lists: [{segments: [C-End]}]}]}}\n"
        .formatted(headend, rule);
  }

  @Test
  void hostsOfTheGlobalTablePairUpInEachFamilyThatTheyShare() {
    String yaml =
        Verified.RING.replace("10.0.1.2/24", "10.0.1.2/24, '2001:db8:1::2/64'")
            + "  H3: {port: 'B:3', addresses: ['2001:db8:3::2/64']}\n";

    assertThat(flowsOf(yaml))
        .containsExactly(
            "H1 to H2 (10.0.2.2)",
            "H2 to H1 (10.0.1.2)",
            "H1 to H3 (2001:db8:3::2)",
            "H3 to H1 (2001:db8:1::2)");
  }

  @Test
  void sitesOfAVrfPairUpOnlyOnOneNodeOrThroughARuleAndTheRestIsNamed() {
    String yaml = VRFS + policy("A", "{vrf: red, prefix: 10.9.0.0/16, service-sid: D-Red}");

    assertThat(flowsOf(yaml).stream().filter(flow -> !flow.startsWith("H")))
        .containsExactly(
            "Red1 to Red2 (10.9.2.2)",
            "Red1 to Red3 (10.9.3.2)",
            "Red2 to Red3 (10.9.3.2)",
            "Red3 to Red2 (10.9.2.2)");
    assertThat(Iterables.getOnlyElement(of(yaml).gaps()))
        .contains("In VRF red, no rule steers Red2 to Red1 (10.9.1.2) or 1 more");
  }

  @Test
  void aRuleIntoAnotherVrfIsMeantForThatVrfsHosts() {
    assertThat(flowsOf(VRFS + policy("A", "{prefix: 10.9.2.0/24, service-sid: D-Red}")))
        .contains("H1 to Red2 (10.9.2.2)");
  }

  @Test
  void aStaticRouteGetsAnAddressThatNoLongerPrefixTakes() {
    String yaml =
        Verified.RING
            .replace(
                "sbfd-discriminator: 4,",
                "sbfd-discriminator: 4, routes: [{prefix: 10.8.0.0/16, via: H2}, {prefix: 0.0.0.0/0, via: H2}],")
            .replace(
                "sbfd-discriminator: 1,",
                "sbfd-discriminator: 1, routes: [{prefix: 10.8.0.0/17, via: H1}],");

    assertThat(flowsOf(yaml))
        .containsAtLeast("H1 to H2 (10.8.128.1)", "H1 to H2 (203.0.113.9)", "H2 to H1 (10.8.0.1)");
    assertThat(Verified.everyFault(yaml).findings()).isEmpty();
  }

  @Test
  void aRuleThatLeadsToNoHostStillGetsAFlowWhichIsDropped() {
    assertThat(
            Verified.healthy(
                    Verified.RING + policy("A", "{prefix: 10.7.0.0/24, service-sid: D-DT}"))
                .findings())
        .containsExactly("[] H1>10.7.0.9 dropped at D (no-route)");
  }

  @Test
  void aRuleOnANodeWithNoHostIsTriedByTheNodeItself() {
    String yaml = VRFS + policy("B", "{vrf: red, prefix: 10.9.2.0/24, service-sid: D-DT}");

    assertThat(Verified.healthy(yaml).findings())
        .containsExactly("[] B>Red2 dropped at D (no-route)");
    assertThat(Verified.healthy(yaml.replace("service-sid: D-DT", "service-sid: D-Red")).findings())
        .isEmpty();
  }

  @Test
  void aCircuitIsAFlowEvenBetweenHostsWithNoAddress() {
    String yaml =
        Verified.withSids(
                Verified.RING, "D", "D-Wire: {sid: 'fc00:0:d::2', behavior: End.DX2, port: 4}")
            + "  W1: {port: 'A:4'}\n  W2: {port: 'D:4'}\n"
            + policy("A", "{port: 4, service-sid: D-Wire}");

    assertThat(flowsOf(yaml)).contains("W1 to W2 (192.0.2.102)");
    assertThat(Verified.everyFault(yaml).findings()).isEmpty();
    assertThat(Verified.frozen(yaml, "C").findings())
        .containsExactly("[C] W1>W2 dropped at A:2-C:1 (link-down)");
  }

  @Test
  void aPrefixBehindTwoHostsIsCutOffOnlyWithBoth() {
    String yaml =
        Verified.RING
                .replace("sbfd-discriminator: 4,", "routes: [{prefix: 10.8.0.0/16, via: H2}],")
                .replace("c::/48\",", "c::/48\", routes: [{prefix: 10.8.0.0/16, via: Twin}],")
            + "  Twin: {port: 'C:3', addresses: ['2001:db8:3::2/64', 10.0.3.2/24]}\n";
    ExpectedFlow flow =
        of(yaml).flows().stream()
            .filter(each -> each.toString().endsWith("(10.8.0.1)"))
            .findFirst()
            .orElseThrow();
    Network network = Verified.parse(yaml).network();
    FaultSets sets = new FaultSets(network, Link::name);

    assertThat(new Connectivity(network, sets.together(List.of("C")).get(1)).cutsOff(flow))
        .isFalse();
    assertThat(new Connectivity(network, sets.together(List.of("C", "D")).get(1)).cutsOff(flow))
        .isTrue();
    assertThat(Verified.failing(yaml, "C").findings()).isEmpty();
    // Nothing probes a host, so its route stays.
    assertThat(Verified.failing(yaml, "H2").findings())
        .containsExactly("[H2] H1>Twin dropped at H2 (link-down)");
  }

  @Test
  void flowsThatNeverHadAPathAreNoFindingButAreNamed() {
    Verified run = Verified.healthy(Verified.RING.replaceAll("  - .*\"D:.*\\n", ""));

    assertThat(run.findings()).isEmpty();
    assertThat(run.report().cutOff()).isEqualTo(2);
    assertThat(Iterables.getOnlyElement(run.report().scope().gaps()))
        .startsWith("Even with no fault, there is no physical path for the flows H2 to H1");
  }

  @Test
  void tooManyFlowsAreRefused() {
    String hosts =
        IntStream.range(0, 1002)
            .mapToObj(
                i ->
                    "  X%d: {port: '%s:%d', addresses: [10.%d.%d.2/24]}\n"
                        .formatted(i, "ABC".charAt(i % 3), 10 + i / 3, 1 + i / 256, i % 256))
            .collect(joining());

    assertThat(assertThrows(TooLargeException.class, () -> of(Verified.RING + hosts)))
        .hasMessageThat()
        .contains("more than 1,000,000 flows");
  }
}
