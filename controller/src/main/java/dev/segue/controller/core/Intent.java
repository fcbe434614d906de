package dev.segue.controller.core;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.plan.Tables;
import dev.segue.mapping.routing.Reachability;
import dev.segue.p4rt.entries.EntityDiff;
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
 * The network and its live state, and so what every switch should hold.
 *
 * <p>A change that may move routes is planned on another thread, so that no failover waits for it.
 * Such changes take turns. Only {@link #update}s can overtake one, and those are cheap to plan.
 */
final class Intent {
  /** Safe to pass to another thread. */
  record Snapshot(Planner planner, LiveState state, Staged staged) {
    /** How the entries found on a node's switch differ from the wanted ones. */
    EntityDiff diff(String node, List<Entity> found) {
      return EntityDiff.between(
          SwitchSpec.SCHEMA,
          staged.applyTo(node, planner.entries(node, state)),
          found.stream().filter(entity -> !Tables.isDynamic(entity)).toList());
    }
  }

  /** Hears each step from one state to the next, in order. */
  interface Listener {
    void owed(String node, List<Edit> edits);

    void advanced(LiveState before, LiveState after);
  }

  /** Where a change leads from a snapshot, and the edits that take the switches there. */
  private record Plan(Planner planner, LiveState state, Map<String, List<Edit>> edits) {}

  private final Loop loop;
  private final Executor workers;
  private final Listener listener;
  private final Queue<Runnable> turns = new ArrayDeque<>();
  private final List<UnaryOperator<LiveState>> overtakers = new ArrayList<>();
  private Planner planner;
  private LiveState state = LiveState.HEALTHY;
  private LiveState committed = state;
  private Staged staged = Staged.NONE;
  private boolean commitScheduled;
  private @Nullable UnaryOperator<LiveState> nextOutages;
  private boolean planning;

  Intent(Planner planner, Loop loop, Executor workers, Listener listener) {
    this.planner = planner;
    this.loop = loop;
    this.workers = workers;
    this.listener = listener;
  }

  Network network() {
    return planner.network();
  }

  LiveState state() {
    return state;
  }

  /** The latest state whose edits the listener has heard of. */
  LiveState committed() {
    return committed;
  }

  Reachability reachability() {
    return planner.reachability(state);
  }

  /** The listener has heard of everything in the snapshot, and will hear of all that follows. */
  Snapshot snapshot() {
    commit(Edit.Origin.LIVE);
    return new Snapshot(planner, state, staged);
  }

  /**
   * Changes that are made together, as when one link takes many policies down, share a write.
   *
   * @param change a pure function, which leaves the outages alone
   */
  void update(UnaryOperator<LiveState> change) {
    state = change.apply(state);
    if (planning) {
      overtakers.add(change);
    }
    if (!commitScheduled) {
      commitScheduled = true;
      loop.execute(
          () -> {
            commitScheduled = false;
            commit(Edit.Origin.LIVE);
          });
    }
  }

  /**
   * Changes which links are up.
   *
   * @param outages a pure function, which replaces any that has not been started on
   */
  void reroute(UnaryOperator<LiveState> outages) {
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
   * @param change is asked, when its turn comes, for a pure function to run on another thread
   * @param then runs once the change is made, or has failed
   */
  void replan(Supplier<Function<Snapshot, LiveState>> change, Runnable then) {
    takeTurn(
        () -> {
          Function<Snapshot, LiveState> next = change.get();
          return from -> {
            LiveState to = next.apply(from);
            return new Plan(
                from.planner, to, edits(from.planner, from.state, to, Edit.Origin.LIVE));
          };
        },
        Edit.Origin.LIVE,
        plan -> {
          state = plan.state;
          advance(plan.edits);
          then.run();
        },
        defect -> {
          loop.complain(defect);
          then.run();
        });
  }

  boolean isPlanning() {
    return planning;
  }

  boolean isIdle() {
    return !planning && !commitScheduled;
  }

  /** Wants these entries beside the network's own, until {@link #reload} or {@link #unstage}. */
  void stage(Staged next) {
    staged = next;
    owe(next.edits());
  }

  /** It owes nothing, since only a read can tell which of the entries a switch has taken. */
  void unstage() {
    staged = Staged.NONE;
  }

  /**
   * Moves to another network.
   *
   * @param around must run the move that it is given; what it changes is part of the reload
   */
  CompletableFuture<Void> reload(Revision revision, Consumer<Runnable> around) {
    CompletableFuture<Void> done = loop.promise();
    takeTurn(
        () -> from -> catchUp(revision, from),
        Edit.Origin.RELOAD,
        plan -> {
          around.accept(
              () -> {
                planner = plan.planner;
                state = plan.state;
                committed = state;
                staged = Staged.NONE;
                owe(plan.edits);
              });
          commit(Edit.Origin.RELOAD);
          done.complete(null);
        },
        done::completeExceptionally);
    return done;
  }

  /** The state may have moved since the revision was worked out. */
  private static Plan catchUp(Revision revision, Snapshot from) {
    Snapshot after = revision.after();
    LiveState latest = from.state.retain(after.planner.network());
    Map<String, List<Edit>> edits =
        Edit.net(
            List.of(
                edits(from.planner, from.state, revision.before().state, Edit.Origin.RELOAD),
                revision.edits(),
                edits(after.planner, after.state, latest, Edit.Origin.RELOAD)));
    return new Plan(after.planner, latest, from.staged.restOf(edits));
  }

  private void takeTurn(
      Supplier<Function<Snapshot, Plan>> work,
      Edit.Origin origin,
      Consumer<Plan> then,
      Consumer<Throwable> failed) {
    Runnable start =
        () -> {
          Function<Snapshot, Plan> planOf = work.get();
          Snapshot from = snapshot();
          overtakers.clear();
          loop.when(
              CompletableFuture.supplyAsync(() -> planOf.apply(from), workers),
              plan -> {
                attempt(() -> then.accept(overtaken(from, plan, origin)), failed);
                nextTurn();
              },
              defect -> {
                loop.guarded(() -> failed.accept(defect));
                nextTurn();
              });
        };
    turns.add(
        () -> {
          if (!attempt(start, failed)) {
            nextTurn();
          }
        });
    if (!planning) {
      nextTurn();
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

  private void nextTurn() {
    Runnable turn = turns.poll();
    planning = turn != null;
    if (turn != null) {
      turn.run();
    }
  }

  /** The plan as it must be now, with the updates that were made while it was worked out. */
  private Plan overtaken(Snapshot from, Plan plan, Edit.Origin origin) {
    commit(Edit.Origin.LIVE);
    LiveState next = plan.state;
    for (UnaryOperator<LiveState> change : overtakers) {
      next = change.apply(next);
    }
    boolean sameNetwork = plan.planner.equals(planner);
    // Of the entries that an update changes, only those of services depend on the routes too.
    if (overtakers.isEmpty() || (sameNetwork && state.servicesChangedSince(from.state).isEmpty())) {
      return new Plan(plan.planner, next, plan.edits);
    }
    next = sameNetwork ? next : next.retain(plan.planner.network());
    return new Plan(
        plan.planner,
        next,
        Edit.net(
            List.of(
                edits(planner, state, from.state, origin),
                plan.edits,
                edits(plan.planner, plan.state, next, origin))));
  }

  @SuppressWarnings("ReferenceEquality") // A state that nothing has touched is the same object.
  private void commit(Edit.Origin origin) {
    if (state != committed) {
      advance(edits(planner, committed, state, origin));
    }
  }

  private void advance(Map<String, List<Edit>> edits) {
    LiveState before = committed;
    committed = state;
    owe(edits);
    listener.advanced(before, committed);
  }

  private void owe(Map<String, List<Edit>> edits) {
    edits.forEach(listener::owed);
  }

  private static Map<String, List<Edit>> edits(
      Planner planner, LiveState before, LiveState after, Edit.Origin origin) {
    return ImmutableMap.copyOf(
        Maps.transformValues(
            planner.changes(before, after), delta -> Edit.of(delta.stages(), origin)));
  }
}
