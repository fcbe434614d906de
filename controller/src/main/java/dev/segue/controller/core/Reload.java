package dev.segue.controller.core;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Sets;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.segue.controller.core.SwitchStatus.State;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Service;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * Takes the switches through the steps of one reload, and back if a step fails. It runs on the
 * caller's thread, and looks at the switches on the loop.
 */
final class Reload {
  /** For one step, besides a time for each update. A hung switch is found out sooner. */
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private static final Duration PATIENCE_PER_UPDATE = Duration.ofMillis(1);

  /** For packets that are on their way to entries that are about to be deleted. */
  private static final Duration DRAIN_TIME = Duration.ofMillis(250);

  private static final Set<State> AWAY = Set.of(State.UNREACHABLE, State.FAILED, State.STANDBY);

  private final Core core;
  private final Revision revision;
  private final Map<String, SwitchSpec> oldSpecs;
  private final Duration patience;

  /** The nodes whose switch is new to the controller. They are programmed whole, by a read. */
  private final Set<String> dialled;

  /** The nodes that must take their updates, or traffic from or to other nodes would be lost. */
  private final Set<String> needed;

  /** The nodes that a step has waited for in vain. Later steps do not wait for them again. */
  private final Set<String> late = new HashSet<>();

  Reload(Core core, Revision revision) {
    this.core = core;
    this.revision = revision;
    oldSpecs = core.loop.call(core::specs);
    patience = PATIENCE.plus(PATIENCE_PER_UPDATE.multipliedBy(revision.change().updates()));
    dialled =
        revision.specs().entrySet().stream()
            .filter(each -> !each.getValue().equals(oldSpecs.get(each.getKey())))
            .map(Map.Entry::getKey)
            .collect(toImmutableSet());
    needed = core.loop.call(this::findNeeded);
  }

  /**
   * @throws RefusedException if a step failed; the old network then runs as before
   */
  Change run() {
    stage();
    Intent.Snapshot old = core.loop.call(core.intent::snapshot);
    try {
      Loop.join(core.loop.call(() -> core.reload(revision, state -> state)));
      // The switches that have only now been dialled get their new entries here.
      require(this::touched);
      core.loop.run(() -> core.limitReload(Edit.Step.RELOAD_SWITCH));
      require(this::touched);
    } catch (RuntimeException stopped) {
      undo(old);
      throw stopped;
    }
    if (revision.deletes()) {
      Uninterruptibles.sleepUninterruptibly(DRAIN_TIME);
    }
    core.loop.run(
        () -> {
          core.limitReload(Edit.Step.RELOAD_CLEAN_UP);
          core.facts.prune();
        });
    await(() -> core.intent.isIdle() && isOver(touched()));
    return core.loop.call(this::outcome);
  }

  private void stage() {
    Set<String> known = Sets.difference(revision.edits().keySet(), dialled).immutableCopy();
    core.loop.run(core::beginReload);
    // A switch that is known to be away stops the reload before anything is written.
    require(() -> Sets.intersection(known, needed));
    Staged staged = revision.firstStep(known);
    try {
      core.loop.run(() -> core.intent.stage(staged));
      require(() -> known);
    } catch (RuntimeException stopped) {
      core.loop.run(
          () -> {
            core.intent.unstage();
            core.resync();
          });
      await(() -> isOver(known));
      throw stopped;
    }
  }

  private void undo(Intent.Snapshot old) {
    Revision back =
        Revision.between(core.loop.call(core.intent::snapshot), old.planner(), oldSpecs);
    // Its edits assume that every step went through, so a read replaces them before any is sent.
    Loop.join(
        core.loop.call(
            () -> core.reload(back, state -> withRemoved(state, old)).thenRun(core::resync)));
    core.loop.run(() -> core.limitReload(Edit.Step.RELOAD_SWITCH));
    await(() -> isOver(touched()));
    Uninterruptibles.sleepUninterruptibly(DRAIN_TIME);
    // A switch that went away in the second step may be steering to the new entries.
    Set<String> steering = Sets.difference(needed, dialled).immutableCopy();
    core.loop.run(() -> core.cleanUpWhen(() -> steering.stream().allMatch(this::isDone)));
    await(() -> isOver(touched()));
  }

  /** The policies and instances that the reload had removed still carry traffic as they did. */
  private LiveState withRemoved(LiveState state, Intent.Snapshot old) {
    Network before = old.planner().network();
    Network after = revision.after().planner().network();
    LiveState next = state;
    for (String policy : Sets.difference(before.policies().keySet(), after.policies().keySet())) {
      Optional<PathChoice> choice = old.state().choice(policy);
      next = choice.isPresent() ? next.withChoice(policy, choice.get()) : next;
    }
    for (Service service : before.services().values()) {
      for (Attachment each : service.attachments().toList()) {
        if (!Facts.hasInstance(after, each.service(), each.instance())) {
          next = next.withInstance(each, old.state().instance(each), old.state().marks(each));
        }
      }
    }
    return next;
  }

  private Set<String> findNeeded() {
    Set<String> steering = revision.nodesWith(Edit.Step.RELOAD_SWITCH);
    Set<String> deleting = revision.nodesWith(Edit.Step.RELOAD_CLEAN_UP);
    Set<String> making = Sets.union(revision.nodesWith(Edit.Step.RELOAD_PREPARE), dialled);
    Set<String> all = new HashSet<>();
    // New entries must be there before others steer to them, and old ones until none does.
    all.addAll(awaitedBy(ours(Sets.union(steering, revision.nodesWithNewLists())), making));
    all.addAll(awaitedBy(ours(deleting), Sets.union(steering, deleting)));
    all.removeIf(this::isCutOff);
    return all;
  }

  /** The nodes for which some other node waits. */
  private static Set<String> awaitedBy(Set<String> waiters, Set<String> nodes) {
    return Sets.filter(nodes, node -> waiters.size() > (waiters.contains(node) ? 1 : 0));
  }

  /** Those that are in the running network, and that no other controller has. */
  private Set<String> ours(Set<String> nodes) {
    return nodes.stream()
        .filter(node -> core.agent(node).filter(it -> it.state() != State.STANDBY).isPresent())
        .collect(toImmutableSet());
  }

  /** No traffic reaches a node whose links are all down, so a dead switch stops no reload. */
  private boolean isCutOff(String node) {
    Network network = core.intent.network();
    if (!network.nodes().containsKey(node)) {
      return false;
    }
    List<Link> links =
        network.interfacesOf(node).stream()
            .flatMap(each -> network.linkAt(each.port()).stream())
            .toList();
    return !links.isEmpty() && links.stream().noneMatch(core.intent.state()::isUp);
  }

  private Set<String> touched() {
    return Sets.union(core.reloaded(), dialled);
  }

  /** Waits for a step to end on these nodes, and throws if the reload cannot go on. */
  private void require(Supplier<Set<String>> nodes) {
    Set<String> busy = new TreeSet<>();
    // Each ends the step by itself, since failovers may never leave all of them idle at once.
    Set<String> done = new HashSet<>();
    List<RefusedException.Problem> problems = new ArrayList<>();
    BooleanSupplier ended =
        () -> {
          busy.clear();
          problems.clear();
          for (String node : new TreeSet<>(nodes.get())) {
            problem(node).ifPresent(why -> problems.add(problemAt(node, why)));
            if (isDone(node)) {
              done.add(node);
            } else if (!done.contains(node) && isBusy(node)) {
              busy.add(node);
            }
          }
          return busy.isEmpty() || !problems.isEmpty();
        };
    if (!await(ended) && !core.loop.call(ended::getAsBoolean)) {
      core.loop.run(() -> late.addAll(busy));
      String why = "has not taken its updates in " + patience.toSeconds() + "s";
      Sets.intersection(busy, needed).forEach(node -> problems.add(problemAt(node, why)));
    }
    if (!problems.isEmpty()) {
      throw new RefusedException(problems);
    }
  }

  private static RefusedException.Problem problemAt(String node, String why) {
    return new RefusedException.Problem(node, "switch " + node + " " + why);
  }

  private Optional<String> problem(String node) {
    Agent agent = core.agent(node).orElse(null);
    if (agent != null && isAway(agent) && needed.contains(node)) {
      return Optional.of(
          "is %s (%s), and traffic could be lost if the other switches changed without it"
              .formatted(Words.spelling(agent.state()), agent.status().reason()));
    }
    return refusal(node).map(update -> "refused " + update);
  }

  private Optional<String> refusal(String node) {
    return core.agent(node).flatMap(Agent::reconciler).flatMap(Reconciler::reloadRefusal);
  }

  private static boolean isAway(Agent agent) {
    return AWAY.contains(agent.state());
  }

  private boolean isDone(String node) {
    return core.agent(node)
        .map(agent -> agent.reconciler().filter(Reconciler::hasReloaded).isPresent())
        .orElse(true);
  }

  private boolean isBusy(String node) {
    return !isDone(node)
        && !late.contains(node)
        && refusal(node).isEmpty()
        && core.agent(node).filter(Reload::isAway).isEmpty();
  }

  private boolean isOver(Set<String> nodes) {
    return nodes.stream().noneMatch(this::isBusy);
  }

  private boolean await(BooleanSupplier condition) {
    return core.loop.await(condition, patience);
  }

  private Change outcome() {
    Map<String, State> unwritten = new TreeMap<>();
    for (String node : Sets.union(touched(), revision.edits().keySet())) {
      if (core.agent(node).isEmpty() || !isDone(node)) {
        State state = core.switchStatus(node).state();
        unwritten.put(node, state == State.PROGRAMMED ? State.PROGRAMMING : state);
      }
    }
    Change change = revision.change();
    return new Change(
        change.lines(), change.removedNodes(), ImmutableMap.copyOf(unwritten), core.standsBy());
  }
}
