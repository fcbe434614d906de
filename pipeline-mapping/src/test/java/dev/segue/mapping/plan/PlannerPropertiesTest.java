package dev.segue.mapping.plan;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import dev.segue.mapping.live.LiveState;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Update;

/** What must hold for every example in any live state. */
class PlannerPropertiesTest {
  private static final int STEPS = 40;

  static Stream<String> examples() {
    return Stream.of(
        "two-paths",
        "two-paths-mpls",
        "service-chain",
        "behaviors",
        "compressed",
        "mpls-vpn",
        "proxies",
        "affinity",
        "monitoring",
        "nested-relay");
  }

  @ParameterizedTest
  @MethodSource("examples")
  void entriesAreCanonicalDistinctAndFit(String example) {
    Planner planner = Networks.example(example);
    Networks.everything(planner, LiveState.HEALTHY)
        .forEach(
            (node, entries) -> {
              assertThat(Lists.transform(entries, Networks.SCHEMA::normalize)).isEqualTo(entries);
              assertThat(Lists.transform(entries, Networks.SCHEMA::key)).containsNoDuplicates();
              assertThat(planner.problems(node, Tables.p4info())).isEmpty();
            });
  }

  @ParameterizedTest
  @MethodSource("examples")
  void applyingTheChangesGivesTheWholeNewPlan(String example) {
    Planner planner = Networks.example(example);
    Random random = new Random(1);
    LiveState state = LiveState.HEALTHY;
    Map<String, Map<Entity, Entity>> switches = new HashMap<>();
    Networks.everything(planner, state)
        .forEach(
            (node, all) ->
                switches.put(node, new HashMap<>(Maps.uniqueIndex(all, Networks.SCHEMA::key))));
    for (int step = 0; step < STEPS; step++) {
      LiveState next =
          Networks.disturb(
              planner.network(), Networks.disturb(planner.network(), state, random), random);
      planner
          .changes(state, next)
          .forEach((node, delta) -> apply(delta, requireNonNull(switches.get(node))));
      switches.forEach(
          (node, installed) ->
              assertWithMessage("%s in %s", node, next)
                  .that(Set.copyOf(installed.values()))
                  .isEqualTo(Set.copyOf(planner.entries(node, next))));
      state = next;
    }
  }

  private static void apply(Delta delta, Map<Entity, Entity> installed) {
    for (Update update : Iterables.concat(delta.stages())) {
      Entity key = Networks.SCHEMA.key(update.getEntity());
      Entity old =
          update.getType() == Update.Type.DELETE
              ? installed.remove(key)
              : installed.put(key, update.getEntity());
      assertThat(old == null).isEqualTo(update.getType() == Update.Type.INSERT);
      assertThat(old).isNotEqualTo(update.getEntity());
    }
  }

  @ParameterizedTest
  @MethodSource("examples")
  void theStateReadBackFromAPlanGivesThatPlan(String example) {
    Planner planner = Networks.example(example);
    Planner restarted = Networks.example(example);
    Random random = new Random(2);
    LiveState state = LiveState.HEALTHY;
    for (int step = 0; step < STEPS; step++) {
      state = Networks.disturb(planner.network(), state, random);
      Map<String, List<Entity>> installed = Networks.everything(planner, state);
      LiveState found = restarted.restore(LiveState.HEALTHY, installed);
      assertWithMessage("%s read as %s", state, found)
          .that(Networks.everything(restarted, found))
          .isEqualTo(installed);
    }
  }
}
