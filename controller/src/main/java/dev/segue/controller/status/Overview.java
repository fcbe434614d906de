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
import dev.segue.controller.status.internal.Topology;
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
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that the status page shows, in one answer. */
final class Overview {
  private static final int MOST_ROWS = 100;

  /** At most {@link #MOST_ROWS} rows, those with a problem first when there are more. */
  record RowSample(int total, long sound, int unknown, List<Object> rows) {}

  /** {@code faults} is null unless the network is simulated. */
  record Page(
      Instant time,
      boolean standby,
      Set<String> unknown,
      Topology topology,
      List<SwitchStatus> switches,
      List<Views.LinkRow> links,
      RowSample policies,
      Map<String, List<PolicyRoute.Step>> routes,
      RowSample sessions,
      List<Object> services,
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
    // A policy with nothing better stays on a list that is known to be broken.
    Predicate<PolicyStatus> active =
        each ->
            each.state() == PolicyStatus.State.ACTIVE
                && each.paths().stream()
                    .flatMap(path -> path.lists().stream())
                    .anyMatch(list -> list.state() == PolicyStatus.State.ACTIVE);
    RowSample policies =
        some(
            status,
            PolicyStatus.class,
            PolicyStatus::headend,
            active,
            each -> each.paths().get(0).state() == PolicyStatus.State.ACTIVE);
    Map<String, List<PolicyRoute.Step>> routes = new HashMap<>();
    for (Object row : policies.rows) {
      if (row instanceof PolicyStatus each) {
        PolicyRoute route =
            new PolicyRoute(drawn.network, status.state(), drawn.prefixes, drawn.paths);
        routes.put(each.name(), route.of(drawn.network.policy(each.name())));
      }
    }
    Predicate<SessionStatus> up = each -> each.state() == BfdControl.State.UP;
    return new Page(
        status.time(),
        status.standsBy(),
        status.unknown().keySet(),
        drawn.topology,
        status.all(SwitchStatus.class),
        status.all(LinkStatus.class).stream().map(Views.LinkRow::of).toList(),
        policies,
        routes,
        some(status, SessionStatus.class, SessionStatus::headend, up, up),
        Views.states(status, InstanceStatus.class, InstanceStatus::node, each -> true),
        status.all(RelayStatus.class),
        events.stream().map(Views.EventRow::of).toList(),
        sandbox == null ? null : sandbox.faults());
  }

  private static <T extends Record> RowSample some(
      Status status,
      Class<T> kind,
      Function<T, String> node,
      Predicate<T> sound,
      Predicate<T> untroubled) {
    List<T> known = status.all(kind);
    List<T> unknown = status.unconfirmed(kind);
    int total = known.size() + unknown.size();
    Comparator<T> order =
        total <= MOST_ROWS
            ? Comparator.comparing(node)
            : Comparator.comparing(
                row -> !status.unknown().containsKey(node.apply(row)) && untroubled.test(row));
    return new RowSample(
        total,
        known.stream().filter(sound).count(),
        unknown.size(),
        Stream.concat(known.stream(), unknown.stream())
            .sorted(order)
            .limit(MOST_ROWS)
            .map(row -> Views.shown(status, node.apply(row), row))
            .toList());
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
