package dev.segue.controller.core;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import dev.segue.controller.feature.Event;
import dev.segue.controller.internal.connection.SwitchSpec;
import dev.segue.controller.internal.events.EventLog;
import dev.segue.controller.internal.loop.EventLoop;
import dev.segue.controller.internal.reload.ReloadPlan;
import dev.segue.controller.internal.runtime.ControllerRuntime;
import dev.segue.controller.internal.runtime.Environment;
import dev.segue.controller.internal.runtime.PuntBarrier;
import dev.segue.controller.internal.runtime.StandaloneCoordinator;
import dev.segue.controller.internal.session.SwitchManager;
import dev.segue.mapping.internal.text.Words;
import dev.segue.mapping.live.Marks;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.P4RuntimeEndpoint;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.plan.Planner;
import dev.segue.p4rt.session.SessionStats;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.Entity;

/**
 * Programs the switches of a network and keeps their entries correct until it is closed.
 *
 * <p>Any thread may call it, a listener's included. A call that needs a running controller throws
 * {@link IllegalStateException} once it is closed.
 */
public final class Controller implements AutoCloseable {
  private static final Duration FAST_POLL = Duration.ofNanos(200_000);

  private final ControllerRuntime runtime;
  private final EventLoop loop;
  private final EventLog events;
  private final ImmutableMap<String, P4RuntimeEndpoint> endpoints;
  private final Object reloading = new Object();
  private final AtomicBoolean closed = new AtomicBoolean();

  private Controller(
      ControllerRuntime runtime,
      EventLoop loop,
      EventLog events,
      ImmutableMap<String, P4RuntimeEndpoint> endpoints) {
    this.runtime = runtime;
    this.loop = loop;
    this.events = events;
    this.endpoints = endpoints;
  }

  public static Builder builder(Network network) {
    return new Builder(network);
  }

  /** Waits until each of this controller's switches has its entries, and says if they have. */
  public boolean awaitProgrammed(Duration limit) {
    return loop.await(runtime::isProgrammed, limit);
  }

  /** Waits also until all that is monitored is Up, and says if it is. */
  public boolean awaitConverged(Duration limit) {
    return loop.await(runtime::isConverged, limit);
  }

  /**
   * Completes once every packet-in that has arrived so far has been handled, the writes that it
   * caused have been acknowledged, and the listeners have had its events.
   */
  public CompletableFuture<Void> barrier() {
    return loop.until(
        new PuntBarrier(runtime.switches(), runtime.desired(), events::isDelivered), FAST_POLL);
  }

  /** The packet counts of a node's connections, if its switch is this controller's. */
  public Optional<SessionStats> stats(String node) {
    return loop.call(() -> runtime.switches().manager(node).map(SwitchManager::stats));
  }

  /**
   * A snapshot with the rows of these kinds, such as {@link SwitchStatus} or {@link LinkStatus}.
   */
  @SafeVarargs
  public final Status status(Class<? extends Record>... kinds) {
    List<Class<?>> wanted = new ArrayList<>();
    for (Class<?> kind : kinds) {
      wanted.add(kind);
    }
    return loop.call(() -> Status.of(runtime, wanted));
  }

  /** The last 1,000 events, oldest first. */
  public ImmutableList<Event> events() {
    return events.recent();
  }

  /**
   * Reads from a node's switch. The future fails with a {@code SwitchException}, or with {@link
   * IllegalStateException} if this controller has no client for the switch.
   */
  public CompletableFuture<List<Entity>> read(String node, List<Entity> queries) {
    return loop.submit(
            () ->
                runtime
                    .switches()
                    .manager(node)
                    .flatMap(SwitchManager::connection)
                    .orElseThrow(
                        () -> new IllegalStateException("no connection to switch " + node)))
        .thenCompose(connection -> connection.read(queries));
  }

  /**
   * Takes an instance out of service, or puts it back.
   *
   * @param instance null for all of the service's
   * @throws IllegalArgumentException if there is no such service or instance, or if this controller
   *     stands by for one of its forwarders
   */
  public void drain(String service, @Nullable String instance, boolean drained) {
    mark(service, instance, name -> runtime.shared().marks().drain(service, name, drained));
  }

  /** Passes on a health check's verdict. The arguments are as for {@link #drain}. */
  public void setHealth(String service, @Nullable String instance, Marks.Health health) {
    mark(service, instance, name -> runtime.shared().marks().setHealth(service, name, health));
  }

  /**
   * What {@link #reload} would write.
   *
   * @throws RefusedException if the switches cannot take the network
   */
  public Change preview(Network network) {
    return ReloadPlan.of(loop.call(runtime.desired()::snapshot), network, endpoints).change();
  }

  /**
   * Moves to another network, writing only the difference. Every switch gets its new entries before
   * any steers traffic to them, and loses its old ones last. A switch that is unavailable is left
   * to catch up only if no traffic depends on that, and is then named in {@link Change#unwritten}.
   *
   * @throws RefusedException if the switches cannot take the network, one refuses an entry, or one
   *     that traffic depends on is unavailable; the old network keeps running
   */
  public Change reload(Network network) {
    synchronized (reloading) {
      ReloadPlan plan = ReloadPlan.of(loop.call(runtime.desired()::snapshot), network, endpoints);
      Change change = runtime.reload(plan, loop);
      String state = change.standby() ? "kept" : "reloaded";
      events.emit(Event.Kind.CONTROLLER, "", "network", state, change.summary());
      return change;
    }
  }

  /**
   * Completes if an error, such as a lack of memory, stops the controller. It has released its
   * switches by then, so that another controller can take them, and should be closed.
   */
  public CompletableFuture<Throwable> failure() {
    return runtime.failure();
  }

  /** Stops. The switches keep their entries, and go on forwarding. */
  @Override
  public void close() {
    if (!closed.getAndSet(true)) {
      runtime.close();
      events.close();
    }
  }

  void noteRefusedReload(String reason) {
    events.emit(Event.Kind.CONTROLLER, "", "network", "not reloaded", reason);
  }

  private void mark(String service, @Nullable String instance, Consumer<String> mark) {
    loop.run(
        () -> {
          Map<String, Service> services = runtime.desired().network().services();
          Service found = services.get(service);
          if (found == null) {
            throw new IllegalArgumentException(
                "there is no service named " + service + Words.hint(service, services.keySet()));
          }
          List<String> names = found.instances().stream().map(Service.Instance::name).toList();
          if (instance != null && !names.contains(instance)) {
            throw new IllegalArgumentException(
                service + " has no instance named " + instance + Words.hint(instance, names));
          }
          List<String> marked = instance == null ? names : List.of(instance);
          found
              .attachments()
              .filter(each -> marked.contains(each.instance()))
              .forEach(each -> checkMayMark(each.node()));
          marked.forEach(mark);
        });
  }

  /** A cluster passes a mark on, but a plain standby has no way to reach the primary. */
  private void checkMayMark(String node) {
    checkArgument(
        runtime.switches().isClustered()
            || runtime.switches().status(node).state() != SwitchStatus.State.STANDBY,
        "this controller stands by for %s; give the mark to the primary",
        node);
  }

  /** The settings of a controller. */
  public static final class Builder {
    private final Network network;
    private final List<Consumer<Event>> listeners = new ArrayList<>();
    private ImmutableMap<String, P4RuntimeEndpoint> endpoints = ImmutableMap.of();
    private Coordinator coordinator = new StandaloneCoordinator();
    private Duration auditInterval = Duration.ofSeconds(10);
    private BooleanSupplier linksKeepUp = () -> true;
    private boolean log = true;

    private Builder(Network network) {
      this.network = network;
    }

    /** Where some nodes' switches are, whatever this network or a later one says. */
    public Builder endpoints(Map<String, P4RuntimeEndpoint> endpoints) {
      this.endpoints = ImmutableMap.copyOf(endpoints);
      return this;
    }

    /** Adds a listener. All get the events in order, on one thread that is not the controller's. */
    public Builder listener(Consumer<Event> listener) {
      listeners.add(listener);
      return this;
    }

    /** Whether to log each event, as is the default. */
    public Builder log(boolean log) {
      this.log = log;
      return this;
    }

    /** The time between reads that look for entries changed by others: 10 s by default. */
    public Builder auditInterval(Duration interval) {
      checkArgument(interval.compareTo(Duration.ZERO) > 0, "%s is not a positive time", interval);
      auditInterval = interval;
      return this;
    }

    /**
     * For simulated links, which a busy machine can stall: nothing is declared down while this is
     * false. It is called on the controller's thread, and must not block.
     */
    public Builder linksKeepUp(BooleanSupplier linksKeepUp) {
      this.linksKeepUp = linksKeepUp;
      return this;
    }

    /** Shares the network with other controllers. The controller starts and closes it. */
    public Builder coordinator(Coordinator coordinator) {
      this.coordinator = coordinator;
      return this;
    }

    /**
     * Returns before any switch has been reached, and keeps trying those that cannot be.
     *
     * @throws RefusedException if the switches cannot take the network
     */
    public Controller start() {
      Planner planner = Planner.of(network);
      Map<String, SwitchSpec> specs = SwitchSpec.of(planner, endpoints);
      List<Consumer<Event>> all = new ArrayList<>(listeners);
      if (log) {
        all.add(0, EventLog::log);
      }
      EventLog events = new EventLog(all);
      Environment environment = Environment.real();
      ControllerRuntime.Settings settings =
          new ControllerRuntime.Settings(coordinator, auditInterval, linksKeepUp);
      ControllerRuntime runtime =
          new ControllerRuntime(planner, specs, settings, environment, events);
      EventLoop loop = environment.loop();
      loop.start();
      loop.run(runtime::start);
      return new Controller(runtime, loop, events, endpoints);
    }
  }
}
