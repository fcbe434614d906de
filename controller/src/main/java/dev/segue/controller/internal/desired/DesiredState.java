package dev.segue.controller.internal.desired;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import dev.segue.controller.internal.loop.EventLoop;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.plan.Tables;
import dev.segue.mapping.routing.Reachability;
import dev.segue.p4rt.entries.EntityDiff;
import dev.segue.p4rt.entries.Schema;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;

/**
 * The network and its live state, and so the entries that every switch should hold.
 *
 * <p>A change that may move routes is planned on the router's thread, so that no failover waits for
 * it. Such changes are planned one at a time, in order. Only an {@link #update} can take effect
 * while one is being planned, and that is cheap enough to plan on the loop.
 */
public final class DesiredState {
  /** The tables as the controller knows them, on every target. */
  public static final Schema SCHEMA = Schema.of(Tables.p4info());

  /** Safe to pass to another thread. */
  public record Snapshot(Planner planner, LiveState state, StagedUpdates staged) {
    /** How the entries found on a node's switch differ from the wanted ones. */
    public EntityDiff diff(String node, List<Entity> found) {
      return EntityDiff.between(
          SCHEMA,
          staged.applyTo(node, planner.entries(node, state)),
          found.stream().filter(entity -> !Tables.isDynamic(entity)).toList());
    }
  }

  /** A move to another network, and the updates that it needs on each node's switch. */
  public record Transition(
      Snapshot before, Snapshot after, Map<String, List<PendingUpdate>> updates) {}

  /** Is told of each step from one state to the next, in order. */
  public interface Listener {
    void updatesDue(String node, List<PendingUpdate> updates);

    void liveStateChanged(LiveState before, LiveState after);
  }

  /** The result of a change, and the updates that bring the switches to it. */
  private record Plan(Planner planner, LiveState state, Map<String, List<PendingUpdate>> updates) {}

  private final EventLoop loop;
  private final Executor router;
  private final Listener listener;
  private final Queue<Runnable> queuedPlans = new ArrayDeque<>();
  private final List<UnaryOperator<LiveState>> changesWhilePlanning = new ArrayList<>();
  private Planner planner;
  private LiveState state = LiveState.HEALTHY;
  private LiveState committed = state;
  private StagedUpdates staged = StagedUpdates.NONE;
  private boolean commitScheduled;
  private @Nullable UnaryOperator<LiveState> nextOutages;
  private boolean planning;

  public DesiredState(Planner planner, EventLoop loop, Executor router, Listener listener) {
    this.planner = planner;
    this.loop = loop;
    this.router = router;
    this.listener = listener;
  }

  public Network network() {
    return planner.network();
  }

  public LiveState state() {
    return state;
  }

  /** The latest state whose updates the listener has been given. */
  public LiveState committed() {
    return committed;
  }

  public Reachability reachability() {
    return planner.reachability(state);
  }

  /**
   * The listener has been given all updates up to the snapshot, and will be given all later ones.
   */
  public Snapshot snapshot() {
    commit(PendingUpdate.Origin.LIVE);
    return new Snapshot(planner, state, staged);
  }

  /**
   * Changes the live state at once. Changes that are made in one task, as when one link takes many
   * policies down, share a write.
   *
   * @param change a pure function, which leaves the outages alone
   */
  public void update(UnaryOperator<LiveState> change) {
    state = change.apply(state);
    if (planning) {
      changesWhilePlanning.add(change);
    }
    if (!commitScheduled) {
      commitScheduled = true;
      loop.execute(
          () -> {
            commitScheduled = false;
            commit(PendingUpdate.Origin.LIVE);
          });
    }
  }

  /**
   * Changes which links are up.
   *
   * @param outages a pure function, which replaces an earlier one that is still queued
   */
  public void reroute(UnaryOperator<LiveState> outages) {
    boolean queued = nextOutages != null;
    nextOutages = outages;
    if (!queued) {
      replan(
          () -> {
            UnaryOperator<LiveState> latest = requireNonNull(nextOutages);
            nextOutages = null;
            return from -> latest.apply(from.state);
          },
          () -> {});
    }
  }

  /**
   * Changes any part of the live state.
   *
   * @param change is called when planning starts, and gives a pure function for the router's thread
   * @param then runs once the change is made, or has failed
   */
  public void replan(Supplier<Function<Snapshot, LiveState>> change, Runnable then) {
    planInTurn(
        () -> {
          Function<Snapshot, LiveState> next = change.get();
          return from -> {
            LiveState to = next.apply(from);
            return new Plan(
                from.planner, to, updates(from.planner, from.state, to, PendingUpdate.Origin.LIVE));
          };
        },
        PendingUpdate.Origin.LIVE,
        plan -> {
          state = plan.state;
          advance(plan.updates);
          then.run();
        },
        defect -> {
          loop.logDefect(defect);
          then.run();
        });
  }

  public boolean isPlanning() {
    return planning;
  }

  public boolean isIdle() {
    return !planning && !commitScheduled;
  }

  /** Adds these entries to the desired ones, until {@link #reload} or {@link #unstage}. */
  public void stage(StagedUpdates next) {
    staged = next;
    tellListener(next.updates());
  }

  /** It yields no updates, since only a read can tell which staged entries a switch has taken. */
  public void unstage() {
    staged = StagedUpdates.NONE;
  }

  /**
   * Moves to another network.
   *
   * @param around must run the move that it is given; what it changes is part of the reload
   */
  public CompletableFuture<Void> reload(Transition transition, Consumer<Runnable> around) {
    CompletableFuture<Void> done = loop.promise();
    planInTurn(
        () -> from -> catchUp(transition, from),
        PendingUpdate.Origin.RELOAD,
        plan -> {
          around.accept(
              () -> {
                planner = plan.planner;
                state = plan.state;
                committed = state;
                staged = StagedUpdates.NONE;
                tellListener(plan.updates);
              });
          commit(PendingUpdate.Origin.RELOAD);
          done.complete(null);
        },
        done::completeExceptionally);
    return done;
  }

  /**
   * The live state may have changed since the transition was computed, so this corrects for that.
   */
  private static Plan catchUp(Transition transition, Snapshot from) {
    Snapshot after = transition.after();
    LiveState latest = from.state.retain(after.planner.network());
    Map<String, List<PendingUpdate>> updates =
        PendingUpdate.merge(
            List.of(
                updates(
                    from.planner,
                    from.state,
                    transition.before().state,
                    PendingUpdate.Origin.RELOAD),
                transition.updates(),
                updates(after.planner, after.state, latest, PendingUpdate.Origin.RELOAD)));
    return new Plan(after.planner, latest, from.staged.restOf(updates));
  }

  private void planInTurn(
      Supplier<Function<Snapshot, Plan>> work,
      PendingUpdate.Origin origin,
      Consumer<Plan> then,
      Consumer<Throwable> failed) {
    Runnable start =
        () -> {
          Function<Snapshot, Plan> planOf = work.get();
          Snapshot from = snapshot();
          changesWhilePlanning.clear();
          loop.when(
              CompletableFuture.supplyAsync(() -> planOf.apply(from), router),
              plan -> {
                attempt(() -> then.accept(withLaterChanges(from, plan, origin)), failed);
                startNextPlan();
              },
              defect -> {
                loop.guarded(() -> failed.accept(defect));
                startNextPlan();
              });
        };
    queuedPlans.add(
        () -> {
          if (!attempt(start, failed)) {
            startNextPlan();
          }
        });
    if (!planning) {
      startNextPlan();
    }
  }

  /** A defect in one change must not hold up those behind it. */
  private boolean attempt(Runnable task, Consumer<Throwable> failed) {
    try {
      task.run();
      return true;
    } catch (RuntimeException | AssertionError | StackOverflowError defect) {
      loop.guarded(() -> failed.accept(defect));
      return false;
    }
  }

  private void startNextPlan() {
    Runnable plan = queuedPlans.poll();
    planning = plan != null;
    if (plan != null) {
      plan.run();
    }
  }

  /** Adds to a plan the calls of {@link #update} that were made while it was being computed. */
  private Plan withLaterChanges(Snapshot from, Plan plan, PendingUpdate.Origin origin) {
    commit(PendingUpdate.Origin.LIVE);
    LiveState next = plan.state;
    for (UnaryOperator<LiveState> change : changesWhilePlanning) {
      next = change.apply(next);
    }
    boolean sameNetwork = plan.planner.equals(planner);
    // Of the entries that update() changes, only those of services depend on the routes too.
    if (changesWhilePlanning.isEmpty()
        || (sameNetwork && state.servicesChangedSince(from.state).isEmpty())) {
      return new Plan(plan.planner, next, plan.updates);
    }
    next = sameNetwork ? next : next.retain(plan.planner.network());
    return new Plan(
        plan.planner,
        next,
        PendingUpdate.merge(
            List.of(
                updates(planner, state, from.state, origin),
                plan.updates,
                updates(plan.planner, plan.state, next, origin))));
  }

  @SuppressWarnings("ReferenceEquality") // A state that nothing has touched is the same object.
  private void commit(PendingUpdate.Origin origin) {
    if (state != committed) {
      advance(updates(planner, committed, state, origin));
    }
  }

  private void advance(Map<String, List<PendingUpdate>> updates) {
    LiveState before = committed;
    committed = state;
    tellListener(updates);
    listener.liveStateChanged(before, committed);
  }

  private void tellListener(Map<String, List<PendingUpdate>> updates) {
    updates.forEach(listener::updatesDue);
  }

  private static Map<String, List<PendingUpdate>> updates(
      Planner planner, LiveState before, LiveState after, PendingUpdate.Origin origin) {
    return ImmutableMap.copyOf(
        Maps.transformValues(
            planner.changes(before, after), delta -> PendingUpdate.of(delta.stages(), origin)));
  }
}
