package dev.segue.controller.internal.session;

import static java.util.Objects.requireNonNull;

import dev.segue.controller.core.SwitchStatus;
import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.Feature;
import dev.segue.controller.internal.connection.SwitchCounters;
import dev.segue.controller.internal.connection.SwitchSpec;
import dev.segue.controller.internal.desired.PendingUpdate;
import dev.segue.controller.internal.reconcile.Reconciler;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The switches of the network, and a {@link SwitchManager} for each one that is this controller's.
 * It starts and releases the managers as the assignment or the network changes, and hands each its
 * updates.
 */
public final class ManagedSwitches implements SwitchManager.Owner {
  static final String HANDED_OVER = "it is another controller's now";

  private final SwitchManager.Parts parts;
  private final boolean clustered;
  private final SortedMap<String, SwitchManager> managers = new TreeMap<>();
  private final Set<Reconciler> toFlush = new LinkedHashSet<>();
  private final Instant start = Instant.now();
  private Map<String, SwitchSpec> specs;

  /** Null until the coordinator has assigned switches for the first time. */
  private @Nullable Set<String> assigned;

  private String whyUnassigned = "no switch has been assigned yet";
  private PendingUpdate.Step reloadLimit = PendingUpdate.Step.RELOAD_CLEAN_UP;

  /**
   * @param clustered whether a coordinator divides the switches among several controllers
   */
  public ManagedSwitches(
      Map<String, SwitchSpec> specs, boolean clustered, SwitchManager.Parts parts) {
    this.specs = specs;
    this.clustered = clustered;
    this.parts = parts;
  }

  /** The switch of every node, whichever controller has it. */
  public Map<String, SwitchSpec> specs() {
    return specs;
  }

  /** Call {@link #releaseUnwanted} and {@link #startAssigned} afterwards. */
  public void setSpecs(Map<String, SwitchSpec> specs) {
    this.specs = specs;
  }

  /** Call {@link #releaseUnwanted} and {@link #startAssigned} afterwards. */
  public void setAssigned(Set<String> nodes) {
    assigned = Set.copyOf(nodes);
  }

  /** The reason that the status gives until the first assignment. */
  public void setWhyUnassigned(String reason) {
    whyUnassigned = reason;
  }

  public boolean hasAssignment() {
    return assigned != null;
  }

  boolean isAssigned(String node) {
    return assigned != null && assigned.contains(node);
  }

  public boolean isClustered() {
    return clustered;
  }

  /** In the order of their nodes' names. */
  public Collection<SwitchManager> managers() {
    return managers.values();
  }

  public Optional<SwitchManager> manager(String node) {
    return Optional.ofNullable(managers.get(node));
  }

  /** Starts a manager for each assigned switch that has none. */
  public void startAssigned() {
    // A standby that connected to a new switch would become its primary, so it waits.
    if (!clustered && standsBy()) {
      return;
    }
    specs.forEach(
        (node, spec) -> {
          if (isAssigned(node) && !managers.containsKey(node)) {
            SwitchManager manager = new SwitchManager(node, spec, parts, this);
            managers.put(node, manager);
            parts.shared().links().withdraw(node);
            manager.start();
          }
        });
  }

  public void releaseUnwanted() {
    List.copyOf(managers.values()).forEach(this::releaseIfUnwanted);
    parts.adoption().review();
  }

  /**
   * A switch that has only been assigned elsewhere is served until its new controller has become
   * primary, so that it is never left with none.
   */
  @Override
  public void releaseIfUnwanted(SwitchManager manager) {
    String node = manager.node();
    SwitchSpec spec = specs.get(node);
    boolean ours = isAssigned(node);
    if (!manager.spec().equals(spec) || !(ours || manager.isServing())) {
      release(
          manager,
          spec == null
              ? "its node was removed"
              : ours ? "its address or pipeline has changed" : HANDED_OVER);
    }
  }

  void release(SwitchManager manager, String reason) {
    managers.remove(manager.node());
    manager.close();
    parts.events().emit(Event.Kind.SWITCH, manager.node(), manager.node(), "released", reason);
  }

  /** A switch that is not connected gets nothing: it is read and compared when it connects. */
  public void enqueue(String node, List<PendingUpdate> updates) {
    Reconciler reconciler = manager(node).flatMap(SwitchManager::reconciler).orElse(null);
    if (reconciler != null) {
      reconciler.enqueue(updates);
      // The flush is a later task, so that all updates of this task are ordered together.
      if (toFlush.isEmpty()) {
        parts.loop().execute(this::flush);
      }
      toFlush.add(reconciler);
    }
  }

  private void flush() {
    List<Reconciler> all = List.copyOf(toFlush);
    toFlush.clear();
    all.forEach(Reconciler::flush);
  }

  @Override
  public PendingUpdate.Step reloadLimit() {
    return reloadLimit;
  }

  /** Lets every switch write a reload's updates up to this step, even one that connects later. */
  public void limitReload(PendingUpdate.Step step) {
    reloadLimit = step;
    forEachReconciler(reconciler -> reconciler.limitReload(step));
    forEachReconciler(Reconciler::flush);
  }

  public void forEachReconciler(Consumer<Reconciler> call) {
    List.copyOf(managers.values()).forEach(manager -> manager.reconciler().ifPresent(call));
  }

  public void forEachFeature(Consumer<Feature> call) {
    managers.values().forEach(manager -> manager.features().each(call));
  }

  /** Whether each of this controller's switches has a manager, and has been programmed. */
  public boolean areProgrammed() {
    return hasAssignment()
        && (clustered || managers.size() == specs.size())
        && managers.values().stream().allMatch(SwitchManager::isProgrammed);
  }

  /** Whether another client is primary for some switch, and this controller for none. */
  public boolean standsBy() {
    return managers.values().stream().anyMatch(each -> each.state() == SwitchStatus.State.STANDBY)
        && managers.values().stream().allMatch(each -> each.reconciler().isEmpty());
  }

  public SwitchStatus status(String node) {
    SwitchManager manager = managers.get(node);
    if (manager != null) {
      return manager.status();
    }
    SwitchStatus.State state = SwitchStatus.State.ELSEWHERE;
    String reason = "it is assigned to another controller";
    if (!hasAssignment()) {
      state = SwitchStatus.State.CONNECTING;
      reason = whyUnassigned;
    } else if (!clustered) {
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
        new SwitchCounters().counts(null));
  }
}
