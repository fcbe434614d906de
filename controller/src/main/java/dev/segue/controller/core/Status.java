package dev.segue.controller.core;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import dev.segue.controller.feature.Reports;
import dev.segue.controller.internal.desired.DesiredState;
import dev.segue.controller.internal.runtime.ControllerRuntime;
import dev.segue.controller.internal.session.ManagedSwitches;
import dev.segue.controller.internal.session.SwitchManager;
import dev.segue.controller.neighbours.NeighbourStatus;
import dev.segue.controller.policy.PolicyStatus;
import dev.segue.controller.policy.SessionStatus;
import dev.segue.controller.relay.MappingStatus;
import dev.segue.controller.relay.RelayStatus;
import dev.segue.controller.service.InstanceStatus;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Network;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The controller at one moment. It is immutable. */
public final class Status {
  /** The rows that say how things are at a switch, and not what this controller has counted. */
  private static final Set<Class<?>> NEED_EVIDENCE =
      Set.of(
          PolicyStatus.class,
          SessionStatus.class,
          InstanceStatus.class,
          RelayStatus.class,
          MappingStatus.class,
          NeighbourStatus.class);

  private final Instant time = Instant.now();
  private final Network network;
  private final LiveState state;
  private final boolean standsBy;
  private final Map<Class<?>, List<Record>> rows = new HashMap<>();
  private final Map<Class<?>, List<Record>> unconfirmed = new HashMap<>();
  private final Map<String, SwitchStatus> unknown = new TreeMap<>();

  private Status(Network network, LiveState state, List<Class<?>> kinds, boolean standsBy) {
    this.network = network;
    this.state = state;
    this.standsBy = standsBy;
    kinds.forEach(kind -> rows.put(kind, new ArrayList<>()));
    kinds.forEach(kind -> unconfirmed.put(kind, new ArrayList<>()));
  }

  /** Collects the rows of these kinds. Call it on the loop. */
  static Status of(ControllerRuntime runtime, List<Class<?>> kinds) {
    DesiredState desired = runtime.desired();
    ManagedSwitches switches = runtime.switches();
    Status status = new Status(desired.network(), desired.state(), kinds, switches.standsBy());
    Reports own = status.reports();
    own.add(SwitchStatus.class, () -> switches.specs().keySet().stream().map(switches::status));
    own.add(LinkStatus.class, runtime.shared().links()::statuses);
    for (SwitchManager manager : switches.managers()) {
      Reports reports = manager.isProbing() ? own : status.reportsWithoutEvidence(manager.status());
      manager.features().each(feature -> feature.report(reports));
    }
    return status;
  }

  /** Takes rows, while the status is being made. */
  private Reports reports() {
    return reportsTo(rows::get);
  }

  /** The same for a node whose switch returns no packets, so that its states are unconfirmed. */
  private Reports reportsWithoutEvidence(SwitchStatus of) {
    unknown.put(of.node(), of);
    return reportsTo(kind -> (NEED_EVIDENCE.contains(kind) ? unconfirmed : rows).get(kind));
  }

  private static Reports reportsTo(Function<Class<?>, @Nullable List<Record>> lists) {
    return new Reports() {
      @Override
      public <T extends Record> void add(Class<T> kind, Supplier<Stream<T>> more) {
        List<Record> wanted = lists.apply(kind);
        if (wanted != null) {
          more.get().forEachOrdered(wanted::add);
        }
      }
    };
  }

  public Instant time() {
    return time;
  }

  public Network network() {
    return network;
  }

  public LiveState state() {
    return state;
  }

  /** Whether another client is primary for some switch, and this controller for none. */
  public boolean standsBy() {
    return standsBy;
  }

  /**
   * This controller's nodes of which it has no evidence, as when it stands by or cannot reach the
   * switch, each with the switch's status.
   */
  public Map<String, SwitchStatus> unknown() {
    return Collections.unmodifiableMap(unknown);
  }

  /**
   * The rows of one kind, in the order of their nodes' names. The states at {@link #unknown} nodes
   * are left out.
   *
   * @throws IllegalArgumentException if that kind was not asked for
   */
  public <T extends Record> ImmutableList<T> all(Class<T> kind) {
    return select(rows, kind);
  }

  /**
   * The rows that {@link #all} leaves out. They name what exists, but their states mean nothing.
   */
  public <T extends Record> ImmutableList<T> unconfirmed(Class<T> kind) {
    return select(unconfirmed, kind);
  }

  private static <T extends Record> ImmutableList<T> select(
      Map<Class<?>, List<Record>> lists, Class<T> kind) {
    List<Record> found = lists.get(kind);
    if (found == null) {
      throw new IllegalArgumentException("this status was taken without " + kind.getSimpleName());
    }
    return found.stream().map(kind::cast).collect(toImmutableList());
  }
}
