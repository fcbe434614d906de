package dev.segue.mapping.plan;

import static com.google.common.truth.Truth.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.collect.Lists;
import dev.segue.mapping.live.LiveState;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class IdsTest {
  private static List<String> names(int count) {
    return IntStream.range(0, count).mapToObj(i -> "name-" + i).toList();
  }

  @Test
  void addingAPolicyAPathAndAServiceLeavesEveryOtherEntryAlone() {
    String text = Networks.text("proxies");
    Planner before = Networks.planner(text);
    Planner after =
        Networks.planner(
            text.replace("services:\n", "services:\n  Another: {ports: ['SFF1:9']}\n")
                .replace(
                    "      FW:\n",
                    "      A: {sid: 'fc00:0:2::a', behavior: End.AM, service: Another}\n      FW:\n")
                .replace(
                    "          - segments: [FW, Count, Egress-DT]\n",
                    "          - segments: [FW, Count, Egress-DT]\n      - {preference: 7, segment-lists: [{segments: [Egress-DT]}]}\n")
                .replace(
                    "policies:\n",
                    "policies:\n  a: {headend: Ingress, endpoint: Egress, color: 9, candidate-paths: [{segment-lists: [{segments: [A, Egress-DT]}]}]}\n"));
    Networks.everything(before, LiveState.HEALTHY)
        .forEach(
            (node, entries) ->
                assertThat(after.entries(node, LiveState.HEALTHY))
                    .containsAtLeastElementsIn(entries));
    assertThat(after.entries("Ingress", LiveState.HEALTHY))
        .hasSize(before.entries("Ingress", LiveState.HEALTHY).size() + 3);
  }

  @Test
  void aNewNameThatCollidesTakesNoNumberInUse() {
    Ids<String> alone = new Ids<>(List.of("old"), 1, 50, "things");
    String rival =
        names(1000).stream()
            .filter(name -> new Ids<>(List.of(name), 1, 50, "things").of(name) == alone.of("old"))
            .findFirst()
            .orElseThrow();
    Ids<String> both = new Ids<>(List.of("old", rival), 1, 50, "things");
    assertThat(List.of(alone.of("old"), both.of("old"), both.of(rival))).containsNoDuplicates();
  }

  @Test
  void aRangeCanBeFilledAndNoMore() {
    Ids<String> ids = new Ids<>(names(100), 11, 110, "things");
    assertThat(Lists.transform(names(100), ids::of))
        .containsExactlyElementsIn(IntStream.rangeClosed(11, 110).boxed().toList());
    assertThat(assertThrows(LimitException.class, () -> new Ids<>(names(101), 11, 110, "things")))
        .hasMessageThat()
        .isEqualTo("it has 101 things, and the limit is 100");
  }
}
