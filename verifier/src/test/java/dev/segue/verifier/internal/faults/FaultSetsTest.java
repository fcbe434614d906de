package dev.segue.verifier.internal.faults;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.collect.Lists;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.verifier.internal.Verified;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class FaultSetsTest {
  private static final String NETWORK =
      """
      version: 1
      nodes:
        A: {address: "2001:db8:ff::a"}
        B: {address: "2001:db8:ff::b"}
      links:
        - {ends: ["B:1", "A:1"], srlgs: [duct]}
        - {ends: ["A:2", "B:2"], srlgs: [duct, bridge]}
      hosts:
        H: {port: "A:3", addresses: [10.0.1.2/24]}
        Aware: {port: "A:4", addresses: ["2001:db8:9::2/64"], trusted: true, sids: {S: "fc00:9::1"}}
      services:
        Shared: {ports: ["A:5", "B:5"]}
        Farm: {instances: {one: {ports: [{port: "A:6", vlan: 1}]}, two: {ports: [{port: "A:6", vlan: 2}]}}}
        Plain: {ports: ["B:7"]}
      """;

  private static FaultSets of(String yaml) {
    NetworkFile file = Verified.parse(yaml);
    return new FaultSets(file.network(), file::nameOf);
  }

  private static List<String> singles(FaultClass kind) {
    List<FaultSet> sets = of(NETWORK).each(Set.of(kind), 1);
    assertThat(sets.get(0)).isEqualTo(FaultSet.HEALTHY);
    return sets.stream().flatMap(each -> each.names().stream()).toList();
  }

  @Test
  void linksAreNamedAsWrittenAndIncludeThoseToServicesThatDifferFromAnInstance() {
    assertThat(singles(FaultClass.LINKS))
        .containsExactly("B:1-A:1", "A:2-B:2", "A:5", "B:5", "A:6");
  }

  @Test
  void servicesAreEachInstanceAndEachSrAwareHost() {
    assertThat(singles(FaultClass.SERVICES))
        .containsExactly("Shared", "Farm/one", "Farm/two", "Plain", "Aware");
  }

  @Test
  void nodesAndRiskGroupsFailOnce() {
    assertThat(singles(FaultClass.NODES)).containsExactly("A", "B");
    assertThat(singles(FaultClass.SRLGS)).containsExactly("bridge", "duct");
  }

  @Test
  void pairsFollowTheSingleFaults() {
    assertThat(
            Lists.transform(
                    of(NETWORK).each(Set.of(FaultClass.NODES, FaultClass.SRLGS), 2),
                    FaultSet::names)
                .toString())
        .isEqualTo(
            "[[], [A], [B], [bridge], [duct], [A, B], [A, bridge], [A, duct], [B, bridge], [B, duct], [bridge, duct]]");
  }

  @Test
  void everyNameOfOneLinkIsOneFault() {
    assertThat(
            of(NETWORK).together(List.of("A:1", "B:1", "A:1-B:1", "B:1-A:1", "H")).get(1).names())
        .containsExactly("B:1-A:1", "H")
        .inOrder();
  }

  @Test
  void tooManyPairsAreRefusedWithAWayToNarrowTheRun() {
    String links =
        IntStream.rangeClosed(1, 316)
            .mapToObj(i -> "{ends: ['A:%d', 'B:%d']}".formatted(i, i))
            .collect(joining(", "));
    FaultSets sets =
        of(
            "{version: 1, nodes: {A: {address: '2001:db8::a'}, B: {address: '2001:db8::b'}}, links: ["
                + links
                + "]}");

    assertThat(assertThrows(TooLargeException.class, () -> sets.each(Set.of(FaultClass.LINKS), 2)))
        .hasMessageThat()
        .matches(
            "that is 50,087 scenarios, and the limit is 50,000; .*--only.*--failures 2.*--fail");
  }
}
