package dev.segue.mapping.rules.internal;

import com.google.common.base.Suppliers;
import com.google.common.collect.Lists;
import dev.segue.mapping.live.Outages;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.mapping.routing.Destination;
import dev.segue.mapping.routing.Prefixes;
import dev.segue.mapping.routing.ShortestPaths;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Where segment lists and routed packets go while every link is up. */
final class ForwardingPaths {
  /** One step of a list: over {@code port}, or by the shortest paths when there is none. */
  record Step(String from, String to, Optional<Port> port) {}

  private final Network network;
  private final ShortestPaths shortest;
  private final Supplier<Prefixes> prefixes;
  private final Supplier<PrefixRoutes<Destination>> global = Suppliers.memoize(this::globalTable);
  private final Map<List<Object>, PrefixRoutes<Host>> attached = new HashMap<>();

  ForwardingPaths(Network network) {
    this.network = network;
    this.shortest = new ShortestPaths(network, Outages.NONE);
    this.prefixes = Suppliers.memoize(() -> new Prefixes(network));
  }

  /** The routes that every node has. */
  PrefixRoutes<Destination> global() {
    return global.get();
  }

  private PrefixRoutes<Destination> globalTable() {
    PrefixRoutes<Destination> table = new PrefixRoutes<>();
    prefixes.get().global().forEach(table::add);
    return table;
  }

  /** A node's subnets and static routes in one VRF. */
  PrefixRoutes<Host> attached(String node, Vrf vrf) {
    return attached.computeIfAbsent(
        List.of(node, vrf),
        key -> {
          PrefixRoutes<Host> table = new PrefixRoutes<>();
          prefixes.get().attachedTo(node).stream()
              .filter(route -> route.host().vrf().equals(vrf))
              .forEach(route -> table.add(route.prefix(), route.host()));
          return table;
        });
  }

  /** Where the global table leads an address that is a SID, a node's own, or behind a host. */
  Optional<Destination> destination(Ip6Address address) {
    Optional<Destination> node = network.nodeAt(address).map(own -> Destination.of(own.name()));
    List<Sid> sids = network.sidsAt(address);
    if (node.isPresent() || sids.isEmpty()) {
      return node.or(() -> prefixes.get().lookUp(address));
    }
    return Optional.of(Destination.ofOwners(sids));
  }

  /** The owners that packets go to, or all the active ones if no links lead to any. */
  Set<String> nearest(String from, Destination to) {
    boolean single = to.active().size() == 1 && to.standby().isEmpty();
    Set<String> nearest = single ? Set.of() : shortest.nearest(from, to);
    return nearest.isEmpty() ? to.active() : nearest;
  }

  List<String> nextHops(String from, Destination to) {
    return Lists.transform(shortest.ports(from, to), port -> far(new Port(from, port)).node());
  }

  /** Empty when a segment is a binding, anycast, or not of this network. */
  Optional<List<Step>> steps(String from, List<Segment> segments, String to) {
    List<Step> steps = new ArrayList<>();
    String at = from;
    for (Segment segment : segments) {
      String next = network.nodeAfter(at, segment).orElse(null);
      if (next == null) {
        return Optional.empty();
      }
      Optional<Port> port = Optional.empty();
      if (segment instanceof Segment.Mpls mpls) {
        Label label = network.labelAt(at, mpls.label()).orElseThrow();
        if (label.action() instanceof Label.Binding) {
          return Optional.empty();
        }
        port =
            Cases.match(
                label.action(),
                adjacency -> Optional.of(new Port(label.node(), adjacency.port())),
                toNode -> Optional.empty(),
                binding -> Optional.empty(),
                toVrf -> Optional.empty());
      } else {
        Ip6Address address = ((Segment.Srv6) segment).address();
        Sid sid =
            network
                .sidAt(at, address)
                .filter(own -> !own.standby())
                .or(() -> network.sidAt(address))
                .orElse(null);
        if (sid != null) {
          if (Behaviors.binding(sid.behavior()).isPresent()) {
            return Optional.empty();
          }
          port =
              Behaviors.adjacencyPort(sid.behavior()).map(number -> new Port(sid.node(), number));
        }
      }
      route(at, port.map(Port::node).orElse(next), steps);
      if (port.isPresent()) {
        steps.add(new Step(port.get().node(), next, port));
      }
      at = next;
    }
    route(at, to, steps);
    return Optional.of(steps);
  }

  private static void route(String from, String to, List<Step> steps) {
    if (!from.equals(to)) {
      steps.add(new Step(from, to, Optional.empty()));
    }
  }

  /** Whether one is the other backwards. They then use the same links, as metrics are symmetric. */
  boolean mirrors(List<Step> forward, List<Step> back) {
    List<Step> mirrored = new ArrayList<>();
    for (Step step : Lists.reverse(forward)) {
      mirrored.add(new Step(step.to(), step.from(), step.port().map(this::far)));
    }
    return mirrored.equals(back);
  }

  /** Every link that some flow crosses. */
  Set<Link> links(List<Step> steps) {
    Set<Link> links = new HashSet<>();
    for (Step step : steps) {
      for (Port port : ports(step)) {
        links.add(network.linkAt(port).orElseThrow());
      }
    }
    return links;
  }

  List<Port> ports(Step step) {
    return step.port().map(List::of).orElseGet(() -> ports(step.from(), step.to()));
  }

  /** The ports by which the shortest paths leave each node on them, nearest first. */
  List<Port> ports(String from, String to) {
    Destination destination = Destination.of(to);
    List<Port> ports = new ArrayList<>();
    Set<String> seen = new HashSet<>(Set.of(from));
    Deque<String> queue = new ArrayDeque<>(seen);
    while (!queue.isEmpty()) {
      String at = queue.remove();
      for (int number : shortest.ports(at, destination)) {
        Port port = new Port(at, number);
        ports.add(port);
        String next = far(port).node();
        if (seen.add(next)) {
          queue.add(next);
        }
      }
    }
    return ports;
  }

  /** The other end of the link at a port. */
  Port far(Port port) {
    return network.linkAt(port).orElseThrow().other(port);
  }
}
