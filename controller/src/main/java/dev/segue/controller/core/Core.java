package dev.segue.controller.core;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Sets;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.Reports;
import dev.segue.controller.feature.Timer;
import dev.segue.controller.policy.internal.BoundPolicies;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.plan.Planner;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Joins the parts of a controller. All but {@link #close} is for the loop's thread. */
final class Core implements Intent.Listener {
  private static final Logger log = LoggerFactory.getLogger(Core.class);
  private static final Duration CLEAN_UP_POLL = Duration.ofMillis(50);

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
  private final Timer review = loop.timer(() -> tellFeatures(Feature::dependenciesChanged));
  final BoundPolicies bindings = new BoundPolicies(() -> review.at(System.nanoTime()));
  final CompletableFuture<Throwable> failure = new CompletableFuture<>();

  // Shortest paths have a thread of their own, so that they never queue behind audits.
  private final ExecutorService router =
      Executors.newSingleThreadExecutor(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("segue-router").build());
  private final SortedMap<String, Agent> agents = new TreeMap<>();
  private final Set<Reconciler> owing = new LinkedHashSet<>();
  private final Instant start = Instant.now();
  private final Share share = new Share(this);
  private final Set<String> reloaded = new HashSet<>();
  private Map<String, SwitchSpec> specs;
  private String unassigned = "no switch has been assigned yet";
  private @Nullable Timer cleanUp;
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
    loop.onFailure(this::abandon);
  }

  void start() {
    coordinator.start(
        new Coordinator.Listener() {
          @Override
          public void assigned(Set<String> nodes) {
            loop.execute(
                () -> {
                  boolean first = !share.isKnown();
                  share.assigned(nodes);
                  if (first) {
                    facts.prune();
                  }
                  dismiss();
                  appoint();
                });
          }

          @Override
          public void heard(List<String> key, String value) {
            loop.execute(
                () -> {
                  share.heard(key);
                  facts.heard(key, value);
                });
          }

          @Override
          public void forgotten(List<String> key) {
            loop.execute(() -> facts.forgotten(key));
          }

          @Override
          public void changed(boolean inTouch, String state, String reason) {
            loop.execute(
                () -> {
                  facts.links.setInTouch(inTouch);
                  unassigned = reason;
                });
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
    return share.isKnown()
        && (isClustered() || agents.size() == specs.size())
        && agents.values().stream().allMatch(Agent::isProgrammed)
        && hasWritten();
  }

  boolean isConverged() {
    return isProgrammed()
        && agents.values().stream()
            .allMatch(agent -> agent.isProbing() && agent.features().isConverged());
  }

  boolean hasWritten() {
    return intent.isIdle() && agents.values().stream().allMatch(Agent::hasWritten);
  }

  boolean isClustered() {
    return !(coordinator instanceof Standalone);
  }

  /** Whether another client is primary for some switch, and this controller for none. */
  boolean standsBy() {
    return agents.values().stream().anyMatch(agent -> agent.state() == SwitchStatus.State.STANDBY)
        && agents.values().stream().allMatch(agent -> agent.reconciler().isEmpty());
  }

  Map<String, SwitchSpec> specs() {
    return specs;
  }

  void beginReload() {
    reloaded.clear();
    eachReconciler(Reconciler::beginReload);
  }

  /** The nodes that the latest reload has had edits for. */
  Set<String> reloaded() {
    return Sets.intersection(reloaded, specs.keySet());
  }

  /**
   * Moves to the revision's network, and holds back all but its new entries.
   *
   * @param amend changes the live state before the features see it
   */
  CompletableFuture<Void> reload(Revision revision, UnaryOperator<LiveState> amend) {
    return intent.reload(
        revision,
        move -> {
          limitReload(Edit.Step.RELOAD_PREPARE);
          specs = revision.specs();
          dismiss();
          move.run();
          intent.update(amend);
          agents.values().forEach(agent -> agent.features().configure());
          facts.reloaded();
          appoint();
          coordinator.offer(specs.keySet());
        });
  }

  void resync() {
    eachReconciler(Reconciler::resync);
  }

  /** Lets a reload's deletions go once this holds, unless another reload has begun by then. */
  void cleanUpWhen(BooleanSupplier safe) {
    if (safe.getAsBoolean()) {
      limitReload(Edit.Step.RELOAD_CLEAN_UP);
    } else {
      cleanUp = loop.timer(() -> cleanUpWhen(safe));
      cleanUp.at(System.nanoTime() + CLEAN_UP_POLL.toNanos());
    }
  }

  Edit.Step reloadLimit() {
    return reloadLimit;
  }

  void limitReload(Edit.Step step) {
    reloadLimit = step;
    if (cleanUp != null) {
      cleanUp.cancel();
    }
    eachReconciler(reconciler -> reconciler.limitReload(step));
    eachReconciler(Reconciler::flush);
  }

  Status status(List<Class<?>> kinds) {
    Status status = new Status(intent.network(), intent.state(), kinds, standsBy());
    Reports own = status.reports();
    own.add(SwitchStatus.class, () -> specs.keySet().stream().map(this::switchStatus));
    own.add(LinkStatus.class, facts.links::statuses);
    for (Agent agent : agents.values()) {
      Reports reports = agent.isProbing() ? own : status.reportsWithoutEvidence(agent.status());
      agent.features().each(feature -> feature.report(reports));
    }
    return status;
  }

  @Override
  public void owed(String node, List<Edit> edits) {
    if (!edits.isEmpty() && edits.get(0).origin() == Edit.Origin.RELOAD) {
      reloaded.add(node);
    }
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
    if (!after.servicesChangedSince(before).isEmpty()) {
      tellFeatures(Feature::dependenciesChanged);
    }
  }

  /**
   * Lets go of a switch that is no longer ours. One that has only been assigned elsewhere is served
   * until its new controller has outbid us, so that it is never left with none.
   */
  void dismissIfDue(Agent agent) {
    String node = agent.node();
    SwitchSpec spec = specs.get(node);
    boolean ours = share.contains(node);
    if (!agent.spec().equals(spec) || !(ours || agent.isServing())) {
      release(
          agent,
          spec == null
              ? "its node was removed"
              : ours ? "its address or pipeline has changed" : Share.HANDED_OVER);
    }
  }

  void release(Agent agent, String reason) {
    agents.remove(agent.node());
    agent.close();
    journal.emit(Event.Kind.SWITCH, agent.node(), agent.node(), "released", reason);
  }

  /** Leaves every switch as it is. */
  void close() {
    List<CompletableFuture<Void>> leaving = new ArrayList<>();
    loop.close(() -> agents.values().forEach(agent -> leaving.add(agent.leave())));
    leaving.forEach(CompletableFuture::join);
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

  /** The loop is dead, so its streams and its membership would only keep other controllers out. */
  private void abandon(Throwable error) {
    try {
      agents.values().forEach(agent -> agent.device().ifPresent(Device::abort));
      coordinator.close();
      log.error("The controller has stopped, and let go of its switches", error);
    } finally {
      failure.complete(error);
    }
  }

  private void eachReconciler(Consumer<Reconciler> call) {
    List.copyOf(agents.values()).forEach(agent -> agent.reconciler().ifPresent(call));
  }

  private void dismiss() {
    List.copyOf(agents.values()).forEach(this::dismissIfDue);
    adoption.review();
  }

  /** A standby that dialled a new switch would outbid the primary there, so it waits. */
  void appoint() {
    if (!isClustered() && standsBy()) {
      return;
    }
    specs.forEach(
        (node, spec) -> {
          if (share.contains(node) && !agents.containsKey(node)) {
            Agent agent = new Agent(node, spec, this);
            agents.put(node, agent);
            facts.links.withdraw(node);
            agent.start();
          }
        });
  }

  SwitchStatus switchStatus(String node) {
    Agent agent = agents.get(node);
    if (agent != null) {
      return agent.status();
    }
    SwitchStatus.State state = SwitchStatus.State.ELSEWHERE;
    String reason = "it is assigned to another controller";
    if (!share.isKnown()) {
      state = SwitchStatus.State.CONNECTING;
      reason = unassigned;
    } else if (!isClustered()) {
      state = standsBy() ? SwitchStatus.State.STANDBY : SwitchStatus.State.CONNECTING;
      reason = "it is new, and is dialled when this controller takes over";
    }
    return new SwitchStatus(
        node,
        requireNonNull(specs.get(node)).endpoint().address(),
        state,
        reason,
        start,
        BigInteger.ZERO,
        new Tally().counts(null));
  }
}
