package dev.segue.controller.status;

import dev.segue.controller.core.Controller;
import dev.segue.controller.core.LinkStatus;
import dev.segue.controller.core.Status;
import dev.segue.controller.core.SwitchStatus;
import dev.segue.controller.feature.Event;
import dev.segue.controller.policy.PolicyStatus;
import dev.segue.controller.policy.SessionStatus;
import dev.segue.controller.relay.RelayStatus;
import dev.segue.controller.service.InstanceStatus;
import dev.segue.mapping.live.Outages;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.routing.Prefixes;
import dev.segue.mapping.routing.ShortestPaths;
import dev.segue.packets.wire.BfdControl;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** All that the status page shows, in one answer. */
final class Overview {
  private static final int MOST_ROWS = 100;

  /** At most {@link #MOST_ROWS} rows, the troubled ones first when there are more. */
  record Some<T>(int total, long sound, List<T> rows) {
    static <T> Some<T> of(List<T> all, Predicate<T> sound, Predicate<T> dull) {
      List<T> rows =
          all.size() <= MOST_ROWS
              ? all
              : all.stream().sorted(Comparator.comparing(dull::test)).limit(MOST_ROWS).toList();
      return new Some<>(all.size(), all.stream().filter(sound).count(), rows);
    }
  }

  /** {@code faults} is null unless the network is simulated. */
  record Page(
      Instant time,
      Topology topology,
      List<SwitchStatus> switches,
      List<Views.LinkRow> links,
      Some<PolicyStatus> policies,
      Map<String, List<Route.Step>> routes,
      Some<SessionStatus> sessions,
      List<InstanceStatus> services,
      List<RelayStatus> relays,
      List<Views.EventRow> events,
      @Nullable Set<String> faults) {}

  private record Graph(
      Network network,
      Outages outages,
      Topology topology,
      Prefixes prefixes,
      ShortestPaths paths) {}

  private final Controller controller;
  private final @Nullable Sandbox sandbox;
  private @Nullable Graph graph;

  Overview(Controller controller, @Nullable Sandbox sandbox) {
    this.controller = controller;
    this.sandbox = sandbox;
  }

  /** The rows that sum up a controller, which leave out the long lists such as mappings. */
  static Status statusOf(Controller controller) {
    return controller.status(
        SwitchStatus.class,
        LinkStatus.class,
        PolicyStatus.class,
        SessionStatus.class,
        InstanceStatus.class,
        RelayStatus.class);
  }

  synchronized Page now() {
    List<Event> events = controller.events();
    Status status = statusOf(controller);
    Graph drawn = graphOf(status.network(), status.state().outages());
    Some<PolicyStatus> policies =
        Some.of(
            status.all(PolicyStatus.class),
            each -> each.state() == PolicyStatus.State.ACTIVE,
            each -> each.paths().get(0).state() == PolicyStatus.State.ACTIVE);
    Map<String, List<Route.Step>> routes = new HashMap<>();
    for (PolicyStatus each : policies.rows) {
      Route route = new Route(drawn.network, status.state(), drawn.prefixes, drawn.paths);
      routes.put(each.name(), route.of(drawn.network.policy(each.name())));
    }
    Predicate<SessionStatus> up = each -> each.state() == BfdControl.State.UP;
    return new Page(
        status.time(),
        drawn.topology,
        status.all(SwitchStatus.class),
        status.all(LinkStatus.class).stream().map(Views.LinkRow::of).toList(),
        policies,
        routes,
        Some.of(status.all(SessionStatus.class), up, up),
        status.all(InstanceStatus.class),
        status.all(RelayStatus.class),
        events.stream().map(Views.EventRow::of).toList(),
        sandbox == null ? null : sandbox.faults());
  }

  @SuppressWarnings("ReferenceEquality") // Comparing two networks costs as much as redrawing one.
  private Graph graphOf(Network network, Outages outages) {
    if (graph == null || graph.network != network || !graph.outages.equals(outages)) {
      graph =
          new Graph(
              network,
              outages,
              Topology.of(network),
              new Prefixes(network),
              new ShortestPaths(network, outages));
    }
    return graph;
  }
}
