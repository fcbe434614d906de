package dev.segue.mapping.file;

import com.google.common.collect.Lists;
import dev.segue.mapping.live.Outages;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.routing.Destination;
import dev.segue.mapping.routing.ShortestPaths;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Where a segment list goes while every link is up. */
final class Routes {
  /** A stretch of a list: over {@code port}, or by the shortest paths when there is none. */
  record Step(String from, String to, Optional<Port> port) {}

  private final Network network;
  private final ShortestPaths shortest;

  Routes(Network network) {
    this.network = network;
    this.shortest = new ShortestPaths(network, Outages.NONE);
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
        } else if (label.action() instanceof Label.Adjacency adjacency) {
          port = Optional.of(new Port(label.node(), adjacency.port()));
        }
      } else {
        Ip6Address address = ((Segment.Srv6) segment).address();
        Sid sid =
            network
                .sidAt(at, address)
                .filter(own -> !own.standby())
                .or(() -> network.sidAt(address))
                .orElse(null);
        if (sid != null && sid.behavior() instanceof Behavior.Binding) {
          return Optional.empty();
        } else if (sid != null && sid.behavior() instanceof Behavior.EndX adjacency) {
          port = Optional.of(new Port(sid.node(), adjacency.port()));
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
      for (Port port : step.port().map(List::of).orElseGet(() -> ports(step.from(), step.to()))) {
        links.add(network.linkAt(port).orElseThrow());
      }
    }
    return links;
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
