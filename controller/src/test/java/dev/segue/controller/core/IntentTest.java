package dev.segue.controller.core;

import static com.google.common.truth.Truth.assertWithMessage;

import com.google.common.collect.Maps;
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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.Update;

/** The edits, applied one by one to model switches, whatever overtakes whatever. */
@Timeout(120)
class IntentTest implements Intent.Listener {
  private final Loop loop = new Loop();
  private final Queue<Runnable> planning = new ConcurrentLinkedQueue<>();
  private final Map<String, Map<Entity, Entity>> switches = new HashMap<>();
  private final SplittableRandom random = new SplittableRandom(13);
  private Intent intent;

  @AfterEach
  void close() {
    loop.close(() -> {});
  }

  @Test
  void theSwitchesFollowThePlanThroughReroutesAndReloadsThatAreOvertaken() throws Exception {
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
    intent = new Intent(planners.get(0), loop, planning::add, this);
    for (String node : intent.network().nodes().keySet()) {
      switches.put(
          node,
          new HashMap<>(
              Maps.uniqueIndex(
                  planners.get(0).entries(node, LiveState.HEALTHY), SwitchSpec.SCHEMA::key)));
    }
    loop.start();

    for (int round = 1; round <= 150; round++) {
      disturb();
      Revision revision =
          Revision.between(loop.call(intent::snapshot), planners.get(round % 2), Map.of());
      disturb();
      loop.run(() -> intent.stage(revision.firstStep(switches.keySet())));
      disturb();
      CompletableFuture<Void> moved = loop.call(() -> intent.reload(revision, Runnable::run));
      disturb();
      while (!loop.call(intent::isIdle)) {
        finishPlanning();
      }
      moved.join();
    }
  }

  @Override
  public void owed(String node, List<Edit> edits) {
    Map<Entity, Entity> entries = switches.get(node);
    for (Edit edit : edits) {
      Update.Type type = edit.update().getType();
      // A switch refuses the rest, which the next comparison then shows.
      if (entries.containsKey(edit.key()) == (type != Update.Type.INSERT)) {
        entries.compute(
            edit.key(),
            (key, old) -> type == Update.Type.DELETE ? null : edit.update().getEntity());
      }
    }
  }

  @Override
  public void advanced(LiveState before, LiveState after) {}

  private void disturb() {
    for (int i = random.nextInt(5); i > 0; i--) {
      if (random.nextInt(4) == 0) {
        finishPlanning();
      } else {
        loop.run(this::changeSomething);
      }
    }
  }

  private void changeSomething() {
    Network network = intent.network();
    boolean up = random.nextBoolean();
    switch (random.nextInt(3)) {
      case 0 -> {
        Link link = pick(network.links());
        intent.reroute(state -> state.withLink(link, up));
      }
      case 1 -> {
        Attachment of = pick(pick(network.services().values().asList()).attachments().toList());
        intent.update(state -> state.withInstance(of, up ? InstanceState.UP : InstanceState.DOWN));
      }
      default -> {
        Policy policy = network.policy("chain");
        intent.update(
            state -> state.withChoice("chain", up ? PathChoice.best(policy) : PathChoice.INVALID));
      }
    }
  }

  private void finishPlanning() {
    Runnable next = planning.poll();
    if (next != null) {
      next.run();
    }
    loop.run(
        () -> {
          Intent.Snapshot wanted = intent.snapshot();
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
