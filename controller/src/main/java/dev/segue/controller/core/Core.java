package dev.segue.controller.core;

import static java.util.Objects.requireNonNull;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.Reports;
import dev.segue.controller.feature.Timer;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.plan.Planner;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Joins the parts of a controller. All but {@link #close} is for the loop's thread. */
final class Core implements Intent.Listener {
  /** A controller that thinks it has a switch already does not bid for it until we have left. */
  private static final long HANDOVER_PATIENCE = Duration.ofSeconds(2).toNanos();

  final Loop loop = new Loop();
  final ExecutorService workers =
      Executors.newFixedThreadPool(
          Math.max(2, Runtime.getRuntime().availableProcessors() - 1),
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("segue-planner-%d").build());
  final Journal journal;
  final Coordinator coordinator;
  final Duration auditInterval;
  final BooleanSupplier linksKeepUp;
  final Intent intent;
  final Facts facts;
  final Adoption adoption;

  // Shortest paths have a thread of their own, so that they never queue behind audits.
  private final ExecutorService router =
      Executors.newSingleThreadExecutor(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("segue-router").build());
  private final SortedMap<String, Agent> agents = new TreeMap<>();
  private final Set<Reconciler> owing = new LinkedHashSet<>();
  private final Instant start = Instant.now();
  private final Timer handover = loop.timer(this::endHandover);
  private boolean handingOver;
  private Map<String, SwitchSpec> specs;
  private @Nullable Set<String> assigned;
  private Edit.Step reloadLimit = Edit.Step.RELOAD_CLEAN_UP;

  Core(
      Planner planner,
      Map<String, SwitchSpec> specs,
      Journal journal,
      Coordinator coordinator,
      Duration auditInterval,
      BooleanSupplier linksKeepUp) {
    this.linksKeepUp = linksKeepUp;
    this.specs = specs;
    this.journal = journal;
    this.coordinator = coordinator;
    this.auditInterval = auditInterval;
    intent = new Intent(planner, loop, router, this);
    facts = new Facts(this);
    adoption = new Adoption(this, loop);
  }

  void start() {
    coordinator.start(
        new Coordinator.Listener() {
          @Override
          public void assigned(Set<String> nodes) {
            loop.execute(
                () -> {
                  assigned = Set.copyOf(nodes);
                  handingOver = true;
                  handover.at(System.nanoTime() + HANDOVER_PATIENCE);
                  dismiss();
                  appoint();
                });
          }

          @Override
          public void heard(List<String> key, String value) {
            loop.execute(() -> facts.heard(key, value));
          }

          @Override
          public void changed(boolean inTouch, String state, String reason) {
            loop.execute(() -> facts.setInTouch(inTouch));
            journal.emit(Event.Kind.CONTROLLER, "", "cluster", state, reason);
          }
        });
    coordinator.offer(specs.keySet());
  }

  Collection<Agent> agents() {
    return agents.values();
  }

  Optional<Agent> agent(String node) {
    return Optional.ofNullable(agents.get(node));
  }

  void tellFeatures(Consumer<Feature> call) {
    agents.values().forEach(agent -> agent.features().each(call));
  }

  boolean isProgrammed() {
    return assigned != null
        && agents.values().stream()
            .allMatch(agent -> agent.state() == SwitchStatus.State.PROGRAMMED)
        && hasWritten();
  }

  boolean isConverged() {
    return isProgrammed()
        && agents.values().stream().allMatch(agent -> agent.features().isConverged());
  }

  boolean hasWritten() {
    return intent.isIdle() && agents.values().stream().allMatch(Agent::hasWritten);
  }

  /** Starts a reload, as far as its first step. */
  void reload(Revision revision) {
    limitReload(Edit.Step.RELOAD_PREPARE);
    specs = revision.specs();
    dismiss();
    intent.reload(
        revision,
        () -> {
          agents.values().forEach(agent -> agent.features().configure());
          facts.reloaded();
        });
    appoint();
    coordinator.offer(specs.keySet());
  }

  Edit.Step reloadLimit() {
    return reloadLimit;
  }

  void limitReload(Edit.Step step) {
    reloadLimit = step;
    for (Agent agent : agents.values()) {
      agent.reconciler().ifPresent(reconciler -> reconciler.limitReload(step));
      agent.reconciler().ifPresent(Reconciler::flush);
    }
  }

  void report(Reports reports) {
    reports.add(SwitchStatus.class, () -> specs.keySet().stream().map(this::switchStatus));
    reports.add(LinkStatus.class, facts::links);
    tellFeatures(feature -> feature.report(reports));
  }

  @Override
  public void owed(String node, List<Edit> edits) {
    Reconciler reconciler = agent(node).flatMap(Agent::reconciler).orElse(null);
    if (reconciler != null) {
      reconciler.owe(edits);
      // All that one task changes is put in order together.
      if (owing.isEmpty()) {
        loop.execute(this::flush);
      }
      owing.add(reconciler);
    }
  }

  @Override
  public void advanced(LiveState before, LiveState after) {
    facts.advanced(before, after);
    if (!before.outages().equals(after.outages())) {
      tellFeatures(Feature::routesChanged);
    }
  }

  /**
   * Lets go of a switch that is no longer ours. One that has only been assigned elsewhere is served
   * until its new controller has outbid us, so that it is never left with none.
   */
  void dismissIfDue(Agent agent) {
    String node = agent.node();
    SwitchSpec spec = specs.get(node);
    boolean ours = assigned != null && assigned.contains(node);
    if (!agent.spec().equals(spec) || !(ours || (handingOver && agent.isServing()))) {
      agents.remove(node);
      agent.close();
      String reason =
          spec == null
              ? "its node was removed"
              : ours ? "its address or pipeline has changed" : "it is another controller's now";
      journal.emit(Event.Kind.SWITCH, node, node, "released", reason);
    }
  }

  /** Leaves every switch as it is. */
  void close() {
    loop.close(() -> agents.values().forEach(Agent::close));
    coordinator.close();
    workers.shutdownNow();
    router.shutdownNow();
    journal.close();
  }

  private void flush() {
    List<Reconciler> all = List.copyOf(owing);
    owing.clear();
    all.forEach(Reconciler::flush);
  }

  private void endHandover() {
    // Without the coordinator, nobody could take what we let go.
    handingOver = !facts.isInTouch();
    dismiss();
  }

  private void dismiss() {
    List.copyOf(agents.values()).forEach(this::dismissIfDue);
    adoption.review();
  }

  private void appoint() {
    specs.forEach(
        (node, spec) -> {
          if (assigned != null && assigned.contains(node) && !agents.containsKey(node)) {
            Agent agent = new Agent(node, spec, this);
            agents.put(node, agent);
            facts.withdrawVerdicts(node);
            agent.start();
          }
        });
  }

  private SwitchStatus switchStatus(String node) {
    Agent agent = agents.get(node);
    if (agent != null) {
      return agent.status();
    }
    return new SwitchStatus(
        node,
        requireNonNull(specs.get(node)).endpoint().address(),
        assigned == null ? SwitchStatus.State.CONNECTING : SwitchStatus.State.ELSEWHERE,
        assigned == null ? "no switch has been assigned yet" : "another controller has it",
        start,
        BigInteger.ZERO,
        new Tally().counts(null));
  }
}
