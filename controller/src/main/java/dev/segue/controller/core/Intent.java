package dev.segue.controller.core;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.plan.Tables;
import dev.segue.mapping.routing.Reachability;
import dev.segue.p4rt.entries.EntityDiff;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;

/** The network and its live state, and so what every switch should hold. */
final class Intent {
  /** Safe to pass to another thread. */
  record Snapshot(Planner planner, LiveState state) {
    /** How the entries found on a node's switch differ from the wanted ones. */
    EntityDiff diff(String node, List<Entity> found) {
      return EntityDiff.between(
          SwitchSpec.SCHEMA,
          planner.entries(node, state),
          found.stream().filter(entity -> !Tables.isDynamic(entity)).toList());
    }
  }

  /** Hears each step from one state to the next, in order. */
  interface Listener {
    void owed(String node, List<Edit> edits);

    void advanced(LiveState before, LiveState after);
  }

  private final Loop loop;
  private final Executor workers;
  private final Listener listener;
  private Planner planner;
  private LiveState state = LiveState.HEALTHY;
  private LiveState committed = state;
  private boolean commitScheduled;
  private @Nullable UnaryOperator<LiveState> nextOutages;
  private boolean rerouting;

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

  Reachability reachability() {
    return planner.reachability(state);
  }

  /** The listener has heard of everything in the snapshot, and will hear of all that follows. */
  Snapshot snapshot() {
    commit(Edit.Origin.LIVE);
    return new Snapshot(planner, state);
  }

  /** Changes that are made together, as when one link takes many policies down, share a write. */
  void update(UnaryOperator<LiveState> change) {
    state = change.apply(state);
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
   * Changes which links are up. The shortest paths are worked out on another thread, so that no
   * failover waits for them.
   *
   * @param outages a pure function, which replaces any that has not been started on
   */
  void reroute(UnaryOperator<LiveState> outages) {
    nextOutages = outages;
    if (!rerouting) {
      startRerouting();
    }
  }

  boolean isRerouting() {
    return rerouting;
  }

  boolean isIdle() {
    return !rerouting && !commitScheduled;
  }

  /**
   * Moves to another network.
   *
   * @param configure runs once the network is in place; what it changes is part of the reload
   */
  void reload(Revision revision, Runnable configure) {
    commit(Edit.Origin.LIVE);
    LiveState latest = state.retain(revision.after().planner().network());
    // The state may have moved while the revision was worked out.
    owe(edits(planner, state, revision.before().state(), Edit.Origin.LIVE));
    owe(revision.edits());
    planner = revision.after().planner();
    committed = revision.after().state();
    state = latest;
    configure.run();
    commit(Edit.Origin.RELOAD);
  }

  private void startRerouting() {
    UnaryOperator<LiveState> outages = nextOutages;
    nextOutages = null;
    rerouting = outages != null;
    if (outages != null) {
      Snapshot from = snapshot();
      loop.when(
          CompletableFuture.supplyAsync(
              () -> edits(from.planner, from.state, outages.apply(from.state), Edit.Origin.LIVE),
              workers),
          edits -> {
            loop.guarded(() -> finishRerouting(from, outages, edits));
            startRerouting();
          },
          defect -> {
            loop.complain(defect);
            startRerouting();
          });
    }
  }

  private void finishRerouting(
      Snapshot from, UnaryOperator<LiveState> outages, Map<String, List<Edit>> edits) {
    boolean current = snapshot().equals(from);
    state = outages.apply(state);
    if (current) {
      advance(edits);
    } else {
      // The planner has kept the shortest paths, which are most of the work.
      commit(Edit.Origin.LIVE);
    }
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
