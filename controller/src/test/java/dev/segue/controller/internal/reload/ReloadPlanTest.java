package dev.segue.controller.internal.reload;

import static com.google.common.truth.Truth.assertWithMessage;

import com.google.common.collect.Maps;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.controller.internal.desired.PendingUpdate;
import dev.segue.controller.internal.loop.FakeClockLoop;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.plan.Planner;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Update;

/** Random reloads, reroutes and failovers in any overlap, applied to models of the switches. */
class ReloadPlanTest implements DesiredState.Listener {
  private final FakeClockLoop clock = new FakeClockLoop();
  private final Queue<Runnable> planning = new ArrayDeque<>();
  private final Map<String, Map<Entity, Entity>> switches = new HashMap<>();
  private final SplittableRandom random = new SplittableRandom(13);
  private DesiredState desired;

  @Test
  void theSwitchesFollowThePlanThroughReroutesAndReloadsThatOverlap() throws Exception {
    String text =
        Files.readString(Path.of(System.getProperty("segue.root"), "examples/service-chain.yaml"));
    String edited =
        text.replace("fc00:0:4::1", "fc00:0:4::2")
            .replace("[\"SFF1:2\", \"NodeD:1\"]", "[\"SFF1:2\", \"NodeD:1\"]\n    metric: 50")
            .replace("service: SF", "service: Other")
            .replace("  SF: {", "  Other: {");
    List<Planner> planners =
        List.of(
            Planner.of(NetworkFile.parse("a.yaml", text).network()),
            Planner.of(NetworkFile.parse("b.yaml", edited).network()));
    desired = new DesiredState(planners.get(0), clock.loop, planning::add, this);
    for (String node : desired.network().nodes().keySet()) {
      switches.put(
          node,
          new HashMap<>(
              Maps.uniqueIndex(
                  planners.get(0).entries(node, LiveState.HEALTHY), DesiredState.SCHEMA::key)));
    }

    for (int round = 1; round <= 150; round++) {
      disturb();
      ReloadPlan plan =
          ReloadPlan.between(clock.call(desired::snapshot), planners.get(round % 2), Map.of());
      disturb();
      clock.run(() -> desired.stage(plan.firstStep(switches.keySet())));
      disturb();
      CompletableFuture<Void> moved =
          clock.call(() -> desired.reload(plan.transition(), Runnable::run));
      disturb();
      while (!clock.call(desired::isIdle)) {
        finishPlanning();
      }
      moved.join();
    }
  }

  @Override
  public void updatesDue(String node, List<PendingUpdate> updates) {
    Map<Entity, Entity> entries = switches.get(node);
    for (PendingUpdate pending : updates) {
      Update.Type type = pending.update().getType();
      // A switch refuses the rest, which the next comparison then shows.
      if (entries.containsKey(pending.key()) == (type != Update.Type.INSERT)) {
        entries.compute(
            pending.key(),
            (key, old) -> type == Update.Type.DELETE ? null : pending.update().getEntity());
      }
    }
  }

  @Override
  public void liveStateChanged(LiveState before, LiveState after) {}

  private void disturb() {
    for (int i = random.nextInt(5); i > 0; i--) {
      if (random.nextInt(4) == 0) {
        finishPlanning();
      } else {
        clock.run(this::changeSomething);
      }
    }
  }

  private void changeSomething() {
    Network network = desired.network();
    boolean up = random.nextBoolean();
    switch (random.nextInt(3)) {
      case 0 -> {
        Link link = pick(network.links());
        desired.reroute(state -> state.withLink(link, up));
      }
      case 1 -> {
        Attachment of = pick(pick(network.services().values().asList()).attachments().toList());
        desired.update(state -> state.withInstance(of, up ? InstanceState.UP : InstanceState.DOWN));
      }
      default -> {
        Policy policy = network.policy("chain");
        desired.update(
            state -> state.withChoice("chain", up ? PathChoice.best(policy) : PathChoice.INVALID));
      }
    }
  }

  private void finishPlanning() {
    Runnable next = planning.poll();
    if (next != null) {
      next.run();
    }
    clock.run(
        () -> {
          DesiredState.Snapshot wanted = desired.snapshot();
          switches.forEach(
              (node, entries) ->
                  assertWithMessage(node)
                      .that(wanted.diff(node, List.copyOf(entries.values())).lines())
                      .isEmpty());
        });
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
