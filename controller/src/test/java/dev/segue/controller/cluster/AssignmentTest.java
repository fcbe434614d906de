package dev.segue.controller.cluster;

import static com.google.common.collect.ImmutableMap.toImmutableMap;
import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static com.google.common.truth.Truth.assertThat;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class AssignmentTest {
  @Test
  void sharesDifferByOneAtMost() {
    for (int nodes = 1; nodes <= 30; nodes++) {
      for (int members = 1; members <= 7; members++) {
        Map<String, Set<String>> offers = offers(members, nodes);
        Collection<String> owners = Assignment.of(offers).values();
        List<Integer> loads =
            offers.keySet().stream().map(member -> Collections.frequency(owners, member)).toList();

        assertThat(owners).hasSize(nodes);
        assertThat(Collections.max(loads) - Collections.min(loads)).isAtMost(1);
      }
    }
  }

  @Test
  void theLossOfOneControllerMovesFewOfTheOthersSwitches() {
    Map<String, String> before = Assignment.of(offers(5, 500));
    Map<String, String> after = Assignment.of(offers(4, 500));

    // The fifth controller's 100 must move.
    assertThat(Maps.difference(before, after).entriesDiffering().size()).isLessThan(140);
  }

  @Test
  void aNodeGoesOnlyToAControllerWhoseFileHasIt() {
    Map<String, String> owners =
        Assignment.of(Map.of("old", Set.of("A"), "new", Set.of("A", "B", "C", "D", "E")));

    assertThat(owners).containsAtLeast("B", "new", "C", "new", "D", "new", "E", "new");
  }

  @Test
  void aSwitchThatItsControllerCannotReachGoesToTheNextAndNoOtherMoves() {
    Map<String, Set<String>> offers = offers(3, 30);
    Map<String, Set<String>> unreachable =
        new HashMap<>(Maps.toMap(offers.keySet(), c -> Set.of()));
    Map<String, List<String>> before = Assignment.connecting(offers, unreachable);

    for (int count = 2; count <= 3; count++) {
      unreachable.put(
          Iterables.getLast(Assignment.connecting(offers, unreachable).get("N0")), Set.of("N0"));
      Map<String, List<String>> after = Assignment.connecting(offers, unreachable);

      assertThat(Set.copyOf(after.get("N0"))).hasSize(count);
      assertThat(Maps.difference(before, after).entriesDiffering().keySet()).containsExactly("N0");
    }
  }

  @Test
  void aControllerThatListsNothingUnreachableIsNotAskedToStandIn() {
    Map<String, Set<String>> offers = offers(2, 1);
    String owner = Assignment.of(offers).get("N0");

    assertThat(Assignment.connecting(offers, Map.of(owner, Set.of("N0"))))
        .containsExactly("N0", List.of(owner));
  }

  @Test
  void anyNameSurvivesAsPartOfAZnodesName() {
    List<String> names = List.of("link", "a/b,c", "..", "é %");

    assertThat(ZnodeNames.join(names)).matches("[A-Za-z0-9%+,.]+");
    assertThat(ZnodeNames.split(ZnodeNames.join(names))).isEqualTo(names);
    assertThat(ZnodeNames.split("%zz")).isEmpty();
  }

  private static Map<String, Set<String>> offers(int members, int nodes) {
    Set<String> names = IntStream.range(0, nodes).mapToObj(i -> "N" + i).collect(toImmutableSet());
    return IntStream.range(0, members).boxed().collect(toImmutableMap(i -> "c" + i, i -> names));
  }
}
