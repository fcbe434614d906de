package dev.segue.mapping.plan;

import static com.google.common.truth.Truth.assertThat;
import static java.util.stream.Collectors.joining;

import dev.segue.mapping.bindings.NextHopsTable;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.routing.Reachability;
import dev.segue.packets.address.Ip6Address;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.Entity;

class RoutingTest {
  private static final LiveState HEALTHY = LiveState.HEALTHY;

  private static List<Segment> sids(Planner planner, String... names) {
    return Stream.of(names)
        .<Segment>map(name -> new Segment.Srv6(planner.network().sidsNamed(name).get(0).address()))
        .toList();
  }

  @Test
  void anAdjacencyOverAFailedLinkIsUnreachableThoughItsNodeIsNot() {
    Planner planner = Networks.example("two-paths");
    List<Segment> list = sids(planner, "A1", "B2", "C2");
    Reachability broken =
        planner.reachability(HEALTHY.withLink(Networks.link(planner, "B", 2), false));
    assertThat(planner.reachability(HEALTHY).firstUnreachable("A", list)).isEmpty();
    assertThat(broken.firstUnreachable("A", list)).hasValue(list.get(1));
    assertThat(broken.reaches("B", "C")).isTrue();
  }

  @Test
  void anAddressWithNoRouteOrNoSidIsUnreachable() {
    Reachability reachability = Networks.example("two-paths").reachability(HEALTHY);
    for (String address : List.of("3fff::1", "fc00:0:b::99")) {
      Segment segment = new Segment.Srv6(Ip6Address.parse(address));
      assertThat(reachability.firstUnreachable("A", List.of(segment))).hasValue(segment);
    }
  }

  @Test
  void segmentsBeyondARouterThatIsNotANodeAreTakenOnTrust() {
    List<Segment> list =
        List.of(
            new Segment.Srv6(Ip6Address.parse("2001:db8:200::1")),
            new Segment.Srv6(Ip6Address.parse("3fff::1")));
    assertThat(Networks.example("behaviors").reachability(HEALTHY).firstUnreachable("West", list))
        .isEmpty();
  }

  @Test
  void anAnycastSidIsReachableWhileAnyOwnerIs() {
    Planner planner = Networks.example("behaviors");
    List<Segment> core = sids(planner, "Core");
    LiveState one = HEALTHY.withNode("P1", false);
    assertThat(planner.reachability(one).firstUnreachable("West", core)).isEmpty();
    assertThat(planner.reachability(one.withNode("P2", false)).firstUnreachable("West", core))
        .isPresent();
  }

  @Test
  void aNodeLabelIsUnreachableWithItsNode() {
    List<Segment> list = List.of(new Segment.Mpls(16002), new Segment.Mpls(16004));
    Planner planner = Networks.example("mpls-vpn");
    assertThat(planner.reachability(HEALTHY.withNode("P2", false)).firstUnreachable("PE1", list))
        .isEmpty();
    assertThat(planner.reachability(HEALTHY.withNode("ABR", false)).firstUnreachable("PE1", list))
        .hasValue(list.get(1));
  }

  @Test
  void ofTwelveEqualLinksEightAreUsedAndAFailedOneIsReplaced() {
    Planner planner =
        Networks.planner(
            "version: 1\nnodes: {A: {address: '2001:db8::1'}, B: {address: '2001:db8::2'}}\nlinks:\n"
                + IntStream.rangeClosed(1, 12)
                    .mapToObj(i -> "  - ends: ['A:%s', 'B:%s']\n".formatted(i, i))
                    .collect(joining()));
    List<Integer> before = group(planner, HEALTHY);
    LiveState failed = HEALTHY.withLink(Networks.link(planner, "A", before.get(0)), false);
    assertThat(before).hasSize(8);
    assertThat(group(planner, failed)).hasSize(8);
    assertThat(group(planner, failed)).containsAtLeastElementsIn(before.subList(1, 8));
    assertThat(group(planner, failed)).doesNotContain(before.get(0));
    Map<String, List<Entity>> installed = Networks.everything(planner, failed);
    assertThat(Networks.everything(planner, planner.restore(HEALTHY, installed)))
        .isEqualTo(installed);
  }

  private static List<Integer> group(Planner planner, LiveState state) {
    return planner.entries("A", state).stream()
        .map(Entity::getTableEntry)
        .filter(entry -> entry.getTableId() == NextHopsTable.ID)
        .map(entry -> RouteEntries.portsOf(NextHopsTable.action(entry)))
        .findFirst()
        .orElseThrow();
  }
}
