package dev.segue.controller.internal.reload;

import com.google.common.collect.Sets;
import dev.segue.controller.core.Coordinator;
import dev.segue.controller.feature.Timer;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.controller.internal.desired.PendingUpdate;
import dev.segue.controller.internal.loop.EventLoop;
import dev.segue.controller.internal.reconcile.Reconciler;
import dev.segue.controller.internal.session.ManagedSwitches;
import dev.segue.controller.internal.shared.SharedState;
import dev.segue.mapping.live.LiveState;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * The actions of a reload that run on the loop, and what must be kept from one reload to the next.
 * {@link ReloadProcedure} calls them in order.
 */
public final class ReloadSteps {
  private static final Duration CLEAN_UP_POLL = Duration.ofMillis(50);

  private final EventLoop loop;
  private final DesiredState desired;
  private final SharedState shared;
  private final ManagedSwitches switches;
  private final Coordinator coordinator;
  private final Set<String> updatedNodes = new HashSet<>();
  private @Nullable Timer cleanUp;

  public ReloadSteps(
      EventLoop loop,
      DesiredState desired,
      SharedState shared,
      ManagedSwitches switches,
      Coordinator coordinator) {
    this.loop = loop;
    this.desired = desired;
    this.shared = shared;
    this.switches = switches;
    this.coordinator = coordinator;
  }

  /** Must see all updates of the desired state, to know which nodes a reload has to wait for. */
  public void updatesDue(String node, List<PendingUpdate> updates) {
    if (!updates.isEmpty() && updates.get(0).origin() == PendingUpdate.Origin.RELOAD) {
      updatedNodes.add(node);
    }
  }

  /** The nodes that the latest reload has had updates for. */
  Set<String> updatedNodes() {
    return Sets.intersection(updatedNodes, switches.specs().keySet());
  }

  void begin() {
    updatedNodes.clear();
    switches.forEachReconciler(Reconciler::beginReload);
  }

  /**
   * Moves to the plan's network, and holds back all its updates but the new entries.
   *
   * @param amend changes the live state before the features see it
   */
  CompletableFuture<Void> moveTo(ReloadPlan plan, UnaryOperator<LiveState> amend) {
    return desired.reload(
        plan.transition(),
        move -> {
          allowUpTo(PendingUpdate.Step.RELOAD_PREPARE);
          switches.setSpecs(plan.specs());
          switches.releaseUnwanted();
          move.run();
          desired.update(amend);
          switches.managers().forEach(manager -> manager.features().configure());
          shared.reloaded();
          switches.startAssigned();
          coordinator.offer(switches.specs().keySet());
        });
  }

  void allowUpTo(PendingUpdate.Step step) {
    if (cleanUp != null) {
      cleanUp.cancel();
    }
    switches.limitReload(step);
  }

  /** The last step: deletes the old entries, and the marks of the instances that were removed. */
  void cleanUp() {
    allowUpTo(PendingUpdate.Step.RELOAD_CLEAN_UP);
    shared.prune();
  }

  /** Allows a reload's deletions once this holds, unless another reload has begun by then. */
  void deleteWhen(BooleanSupplier safe) {
    if (safe.getAsBoolean()) {
      allowUpTo(PendingUpdate.Step.RELOAD_CLEAN_UP);
    } else {
      cleanUp = loop.timer(() -> deleteWhen(safe));
      cleanUp.at(loop.now() + CLEAN_UP_POLL.toNanos());
    }
  }

  /** Drops the reload's updates on every switch, and repairs each from a read. */
  void resync() {
    switches.forEachReconciler(Reconciler::resync);
  }
}
