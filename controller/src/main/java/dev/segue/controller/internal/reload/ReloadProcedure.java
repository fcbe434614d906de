package dev.segue.controller.internal.reload;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Sets;
import dev.segue.controller.core.Change;
import dev.segue.controller.core.RefusedException;
import dev.segue.controller.core.SwitchStatus.State;
import dev.segue.controller.internal.connection.SwitchSpec;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.controller.internal.desired.PendingUpdate;
import dev.segue.controller.internal.desired.StagedUpdates;
import dev.segue.controller.internal.loop.BlockingCalls;
import dev.segue.controller.internal.reconcile.Reconciler;
import dev.segue.controller.internal.session.ManagedSwitches;
import dev.segue.controller.internal.session.SwitchManager;
import dev.segue.controller.internal.shared.SharedState;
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
 * Takes the switches through the steps of one reload, and back if a step fails: write the new
 * entries, move traffic to them, and delete the old ones. It runs on the caller's thread, and
 * touches the controller's state only on the loop.
 */
public final class ReloadProcedure {
  /**
   * The time limit of one step, besides a time for each update. A hung switch is noticed sooner.
   */
  private static final Duration STEP_LIMIT = Duration.ofSeconds(15);

  private static final Duration STEP_LIMIT_PER_UPDATE = Duration.ofMillis(1);

  /** For packets that are on their way to entries that are about to be deleted. */
  private static final Duration DRAIN_TIME = Duration.ofMillis(250);

  private static final Set<State> UNAVAILABLE =
      Set.of(State.UNREACHABLE, State.FAILED, State.STANDBY);

  private final BlockingCalls loop;
  private final DesiredState desired;
  private final ManagedSwitches switches;
  private final ReloadSteps steps;
  private final ReloadPlan plan;
  private final Map<String, SwitchSpec> oldSpecs;
  private final Duration stepLimit;

  /** The nodes whose switch is new to the controller. They are programmed whole, by a read. */
  private final Set<String> newSwitches;

  /** The nodes that must take their updates, or traffic from or to other nodes would be lost. */
  private final Set<String> needed;

  /** The nodes on which a step has timed out. Later steps do not wait for them. */
  private final Set<String> timedOut = new HashSet<>();

  public ReloadProcedure(
      BlockingCalls loop,
      DesiredState desired,
      ManagedSwitches switches,
      ReloadSteps steps,
      ReloadPlan plan) {
    this.loop = loop;
    this.desired = desired;
    this.switches = switches;
    this.steps = steps;
    this.plan = plan;
    oldSpecs = loop.call(switches::specs);
    stepLimit = STEP_LIMIT.plus(STEP_LIMIT_PER_UPDATE.multipliedBy(plan.change().updates()));
    newSwitches =
        plan.specs().entrySet().stream()
            .filter(each -> !each.getValue().equals(oldSpecs.get(each.getKey())))
            .map(Map.Entry::getKey)
            .collect(toImmutableSet());
    needed = loop.call(this::findNeeded);
  }

  /**
   * Runs the reload to its end, and says what was written.
   *
   * @throws RefusedException if a step failed; the old network then runs as before
   */
  public Change run() {
    stage();
    DesiredState.Snapshot old = loop.call(desired::snapshot);
    try {
      loop.join(loop.call(() -> steps.moveTo(plan, state -> state)));
      // The switches that have only now been connected get their new entries here.
      completeStep(this::affectedNodes);
      loop.run(() -> steps.allowUpTo(PendingUpdate.Step.RELOAD_SWITCH));
      completeStep(this::affectedNodes);
    } catch (RuntimeException stopped) {
      undo(old);
      throw stopped;
    }
    if (plan.deletes()) {
      loop.sleep(DRAIN_TIME);
    }
    loop.run(steps::cleanUp);
    await(() -> desired.isIdle() && noneIsBusy(affectedNodes()));
    return loop.call(this::outcome);
  }

  private void stage() {
    Set<String> known = Sets.difference(plan.updates().keySet(), newSwitches).immutableCopy();
    loop.run(steps::begin);
    // A switch that is known to be unavailable stops the reload before anything is written.
    completeStep(() -> Sets.intersection(known, needed));
    StagedUpdates staged = plan.firstStep(known);
    try {
      loop.run(() -> desired.stage(staged));
      completeStep(() -> known);
    } catch (RuntimeException stopped) {
      loop.run(
          () -> {
            desired.unstage();
            steps.resync();
          });
      await(() -> noneIsBusy(known));
      throw stopped;
    }
  }

  private void undo(DesiredState.Snapshot old) {
    ReloadPlan back = ReloadPlan.between(loop.call(desired::snapshot), old.planner(), oldSpecs);
    // Its updates assume that every step went through, so a read replaces them before any is sent.
    loop.join(
        loop.call(
            () -> steps.moveTo(back, state -> withRemoved(state, old)).thenRun(steps::resync)));
    loop.run(() -> steps.allowUpTo(PendingUpdate.Step.RELOAD_SWITCH));
    await(() -> noneIsBusy(affectedNodes()));
    loop.sleep(DRAIN_TIME);
    // A switch that was lost in the second step may be steering to the new entries.
    Set<String> steering = Sets.difference(needed, newSwitches).immutableCopy();
    loop.run(() -> steps.deleteWhen(() -> steering.stream().allMatch(this::isDone)));
    await(() -> noneIsBusy(affectedNodes()));
  }

  /** The policies and instances that the reload had removed still carry traffic as they did. */
  private LiveState withRemoved(LiveState state, DesiredState.Snapshot old) {
    Network before = old.planner().network();
    Network after = plan.after().planner().network();
    LiveState next = state;
    for (String policy : Sets.difference(before.policies().keySet(), after.policies().keySet())) {
      Optional<PathChoice> choice = old.state().choice(policy);
      next = choice.isPresent() ? next.withChoice(policy, choice.get()) : next;
    }
    for (Service service : before.services().values()) {
      for (Attachment each : service.attachments().toList()) {
        if (!SharedState.hasInstance(after, each.service(), each.instance())) {
          next = next.withInstance(each, old.state().instance(each), old.state().marks(each));
        }
      }
    }
    return next;
  }

  private Set<String> findNeeded() {
    Set<String> steering = plan.nodesWith(PendingUpdate.Step.RELOAD_SWITCH);
    Set<String> deleting = plan.nodesWith(PendingUpdate.Step.RELOAD_CLEAN_UP);
    Set<String> making = Sets.union(plan.nodesWith(PendingUpdate.Step.RELOAD_PREPARE), newSwitches);
    Set<String> all = new HashSet<>();
    // New entries must be there before others steer to them, and old ones until none does.
    all.addAll(awaitedBy(ours(Sets.union(steering, plan.nodesWithNewLists())), making));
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
        .filter(
            node -> switches.manager(node).filter(it -> it.state() != State.STANDBY).isPresent())
        .collect(toImmutableSet());
  }

  /** No traffic reaches a node whose links are all down, so a dead switch stops no reload. */
  private boolean isCutOff(String node) {
    Network network = desired.network();
    if (!network.nodes().containsKey(node)) {
      return false;
    }
    List<Link> links =
        network.interfacesOf(node).stream()
            .flatMap(each -> network.linkAt(each.port()).stream())
            .toList();
    return !links.isEmpty() && links.stream().noneMatch(desired.state()::isUp);
  }

  private Set<String> affectedNodes() {
    return Sets.union(steps.updatedNodes(), newSwitches);
  }

  /** Waits for a step to end on these nodes, and throws if the reload cannot go on. */
  private void completeStep(Supplier<Set<String>> nodes) {
    Set<String> busy = new TreeSet<>();
    // A node stays done once it was, since failovers may never leave all nodes idle at once.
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
    if (!await(ended) && !loop.call(ended::getAsBoolean)) {
      loop.run(() -> timedOut.addAll(busy));
      String why = "has not taken its updates in " + stepLimit.toSeconds() + "s";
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
    SwitchManager manager = switches.manager(node).orElse(null);
    if (manager != null && isUnavailable(manager) && needed.contains(node)) {
      return Optional.of(
          "is %s (%s), and traffic could be lost if the other switches changed without it"
              .formatted(Words.spelling(manager.state()), manager.status().reason()));
    }
    return refusal(node).map(update -> "refused " + update);
  }

  private Optional<String> refusal(String node) {
    return switches
        .manager(node)
        .flatMap(SwitchManager::reconciler)
        .flatMap(Reconciler::reloadRefusal);
  }

  private static boolean isUnavailable(SwitchManager manager) {
    return UNAVAILABLE.contains(manager.state());
  }

  private boolean isDone(String node) {
    return switches
        .manager(node)
        .map(manager -> manager.reconciler().filter(Reconciler::hasReloaded).isPresent())
        .orElse(true);
  }

  private boolean isBusy(String node) {
    return !isDone(node)
        && !timedOut.contains(node)
        && refusal(node).isEmpty()
        && switches.manager(node).filter(ReloadProcedure::isUnavailable).isEmpty();
  }

  private boolean noneIsBusy(Set<String> nodes) {
    return nodes.stream().noneMatch(this::isBusy);
  }

  private boolean await(BooleanSupplier condition) {
    return loop.await(condition, stepLimit);
  }

  private Change outcome() {
    Map<String, State> unwritten = new TreeMap<>();
    for (String node : Sets.union(affectedNodes(), plan.updates().keySet())) {
      if (switches.manager(node).isEmpty() || !isDone(node)) {
        State state = switches.status(node).state();
        unwritten.put(node, state == State.PROGRAMMED ? State.PROGRAMMING : state);
      }
    }
    Change change = plan.change();
    return new Change(
        change.lines(), change.removedNodes(), ImmutableMap.copyOf(unwritten), switches.standsBy());
  }
}
