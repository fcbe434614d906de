package dev.segue.controller.internal.runtime;

import dev.segue.controller.core.Change;
import dev.segue.controller.core.Coordinator;
import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.Timer;
import dev.segue.controller.internal.connection.SwitchConnection;
import dev.segue.controller.internal.connection.SwitchSpec;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.controller.internal.desired.PendingUpdate;
import dev.segue.controller.internal.events.EventSink;
import dev.segue.controller.internal.hosting.FeatureHost;
import dev.segue.controller.internal.hosting.Features;
import dev.segue.controller.internal.loop.BlockingCalls;
import dev.segue.controller.internal.loop.EventLoop;
import dev.segue.controller.internal.reconcile.Reconciler;
import dev.segue.controller.internal.reload.ReloadPlan;
import dev.segue.controller.internal.reload.ReloadProcedure;
import dev.segue.controller.internal.reload.ReloadSteps;
import dev.segue.controller.internal.session.Handover;
import dev.segue.controller.internal.session.ManagedSwitches;
import dev.segue.controller.internal.session.StateAdoption;
import dev.segue.controller.internal.session.SwitchManager;
import dev.segue.controller.internal.shared.SharedState;
import dev.segue.controller.policy.internal.BoundPolicies;
import dev.segue.controller.probing.Probing;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.plan.Planner;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Builds the parts of a controller, and passes the changes of each to the others. All but {@link
 * #reload} and {@link #close} is for the loop's thread.
 */
public final class ControllerRuntime {
  private static final Logger log = LoggerFactory.getLogger(ControllerRuntime.class);

  /** The choices that {@code Controller.Builder} explains. */
  public record Settings(
      Coordinator coordinator, Duration auditInterval, BooleanSupplier linksKeepUp) {}

  private final Environment environment;
  private final EventLoop loop;
  private final EventSink events;
  private final Coordinator coordinator;
  private final DesiredState desired;
  private final SharedState shared;
  private final ManagedSwitches switches;
  private final Handover handover;
  private final ReloadSteps reloadSteps;
  private final CompletableFuture<Throwable> failure = new CompletableFuture<>();

  public ControllerRuntime(
      Planner planner,
      Map<String, SwitchSpec> specs,
      Settings settings,
      Environment environment,
      EventSink events) {
    this.environment = environment;
    this.events = events;
    loop = environment.loop();
    coordinator = settings.coordinator;
    desired = new DesiredState(planner, loop, environment.router(), new DesiredStateListener());
    shared =
        new SharedState(desired, coordinator, events, () -> tellFeatures(Feature::marksChanged));
    Timer bindingsChanged = loop.timer(() -> tellFeatures(Feature::dependenciesChanged));
    BoundPolicies bindings = new BoundPolicies(() -> bindingsChanged.at(loop.now()));
    SwitchManager.Parts parts =
        new SwitchManager.Parts(
            loop,
            events,
            coordinator,
            shared,
            new StateAdoption(loop, desired, shared, this::isAnySwitchOpening),
            environment.connections(),
            new Reconciler.Factory(
                loop, environment.workers(), desired, events, settings.auditInterval),
            new FeatureHost.Factory(
                loop,
                desired,
                events,
                shared.marks()::of,
                settings.linksKeepUp,
                context -> Features.of(context, new Probing(context), shared.links(), bindings)));
    switches = new ManagedSwitches(specs, !(coordinator instanceof StandaloneCoordinator), parts);
    handover = new Handover(loop, coordinator, switches);
    reloadSteps = new ReloadSteps(loop, desired, shared, switches, coordinator);
    loop.onFailure(this::abandon);
  }

  public void start() {
    coordinator.start(new CoordinatorListener());
    coordinator.offer(switches.specs().keySet());
  }

  public DesiredState desired() {
    return desired;
  }

  public SharedState shared() {
    return shared;
  }

  public ManagedSwitches switches() {
    return switches;
  }

  /** Completes if an error ends the loop. */
  public CompletableFuture<Throwable> failure() {
    return failure.copy();
  }

  public boolean isProgrammed() {
    return switches.areProgrammed()
        && desired.isIdle()
        && switches.managers().stream().allMatch(SwitchManager::hasWritten);
  }

  public boolean isConverged() {
    return isProgrammed()
        && switches.managers().stream()
            .allMatch(manager -> manager.isProbing() && manager.features().isConverged());
  }

  /** From another thread, one call at a time. See {@link ReloadProcedure#run}. */
  public Change reload(ReloadPlan plan, BlockingCalls calls) {
    return new ReloadProcedure(calls, desired, switches, reloadSteps, plan).run();
  }

  /** From another thread. It leaves the entries of every switch as they are. */
  public void close() {
    List<CompletableFuture<Void>> closing = new ArrayList<>();
    loop.close(() -> switches.managers().forEach(manager -> closing.add(manager.shutDown())));
    closing.forEach(CompletableFuture::join);
    coordinator.close();
    environment.workers().shutdownNow();
    environment.router().shutdownNow();
  }

  /** The loop has ended, so open streams and cluster membership would only block a takeover. */
  private void abandon(Throwable error) {
    try {
      switches
          .managers()
          .forEach(manager -> manager.connection().ifPresent(SwitchConnection::abort));
      coordinator.close();
      log.error("The controller has stopped, and let go of its switches", error);
    } finally {
      failure.complete(error);
    }
  }

  private void tellFeatures(Consumer<Feature> call) {
    switches.forEachFeature(call);
  }

  private boolean isAnySwitchOpening() {
    return switches.managers().stream().anyMatch(SwitchManager::isOpening);
  }

  private final class DesiredStateListener implements DesiredState.Listener {
    @Override
    public void updatesDue(String node, List<PendingUpdate> updates) {
      reloadSteps.updatesDue(node, updates);
      switches.enqueue(node, updates);
    }

    @Override
    public void liveStateChanged(LiveState before, LiveState after) {
      shared.liveStateChanged(before, after);
      if (!before.outages().equals(after.outages())) {
        tellFeatures(Feature::routesChanged);
      }
      if (!after.servicesChangedSince(before).isEmpty()) {
        tellFeatures(Feature::dependenciesChanged);
      }
    }
  }

  /** Moves the coordinator's calls, which come on any thread, to the loop. */
  private final class CoordinatorListener implements Coordinator.Listener {
    @Override
    public void assigned(Set<String> nodes) {
      loop.execute(
          () -> {
            boolean first = !switches.hasAssignment();
            switches.setAssigned(nodes);
            if (first) {
              handover.start();
              shared.prune();
            }
            switches.releaseUnwanted();
            switches.startAssigned();
          });
    }

    @Override
    public void heard(List<String> key, String value) {
      loop.execute(
          () -> {
            handover.heard(key);
            shared.heard(key, value);
          });
    }

    @Override
    public void forgotten(List<String> key) {
      loop.execute(() -> shared.forgotten(key));
    }

    @Override
    public void changed(boolean inTouch, String state, String reason) {
      loop.execute(
          () -> {
            shared.links().setInTouch(inTouch);
            switches.setWhyUnassigned(reason);
          });
      events.emit(Event.Kind.CONTROLLER, "", "cluster", state, reason);
    }
  }
}
