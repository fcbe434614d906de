package dev.segue.mapping.routing;

import static com.google.common.collect.ImmutableSet.toImmutableSet;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableSet;
import dev.segue.mapping.live.Outages;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Shortest paths over the links that are up. Each destination's are worked out when first asked
 * for, by one run of Dijkstra's algorithm outward from it, since a link has one metric both ways.
 */
public final class ShortestPaths {
  private static final long FAR = Long.MAX_VALUE;

  private record Edge(int port, int to, int metric) {}

  private record Visit(long distance, int node) implements Comparable<Visit> {
    @Override
    public int compareTo(Visit other) {
      return Long.compare(distance, other.distance);
    }
  }

  private final Map<String, Integer> indexes = new HashMap<>();
  private final List<List<Edge>> edges = new ArrayList<>();
  private final Map<Set<String>, long[]> distances = new ConcurrentHashMap<>();

  public ShortestPaths(Network network, Outages outages) {
    for (String node : network.nodes().keySet()) {
      indexes.put(node, edges.size());
      edges.add(new ArrayList<>());
    }
    for (Link link : network.links()) {
      if (outages.carries(link)) {
        for (Port end : List.of(link.a(), link.b())) {
          edges
              .get(index(end.node()))
              .add(new Edge(end.number(), index(link.other(end).node()), link.metric()));
        }
      }
    }
    edges.forEach(own -> own.sort(Comparator.comparingInt(Edge::port)));
  }

  /** The ports that start a shortest path, ascending. Empty at the destination, or with no path. */
  public List<Integer> ports(String from, Destination to) {
    int node = index(from);
    long[] distance = distancesTo(owners(node, to));
    List<Integer> ports = new ArrayList<>(2);
    if (distance[node] != FAR) {
      for (Edge edge : edges.get(node)) {
        if (distance[edge.to] + edge.metric == distance[node]) {
          ports.add(edge.port);
        }
      }
    }
    return ports;
  }

  /** The nodes at which a packet may arrive: none without a path, and several on a tie. */
  public ImmutableSet<String> nearest(String from, Destination to) {
    int node = index(from);
    Set<String> owners = owners(node, to);
    long least = distancesTo(owners)[node];
    return least == FAR
        ? ImmutableSet.of()
        : owners.stream()
            .filter(owner -> distancesTo(ImmutableSet.of(owner))[node] == least)
            .collect(toImmutableSet());
  }

  /** Whether the node is itself the owner that its packets for the destination go to. */
  public boolean endsAt(String node, Destination to) {
    return owners(index(node), to).contains(node);
  }

  private Set<String> owners(int from, Destination to) {
    return to.standby().isEmpty() || distancesTo(to.active())[from] != FAR
        ? to.active()
        : to.standby();
  }

  private long[] distancesTo(Set<String> owners) {
    long[] known = distances.get(owners);
    return known != null ? known : distances.computeIfAbsent(owners, this::dijkstra);
  }

  private long[] dijkstra(Set<String> owners) {
    long[] distance = new long[edges.size()];
    Arrays.fill(distance, FAR);
    PriorityQueue<Visit> queue = new PriorityQueue<>();
    for (String owner : owners) {
      distance[index(owner)] = 0;
      queue.add(new Visit(0, index(owner)));
    }
    while (!queue.isEmpty()) {
      Visit visit = queue.remove();
      if (visit.distance == distance[visit.node]) {
        for (Edge edge : edges.get(visit.node)) {
          long further = visit.distance + edge.metric;
          if (further < distance[edge.to]) {
            distance[edge.to] = further;
            queue.add(new Visit(further, edge.to));
          }
        }
      }
    }
    return distance;
  }

  private int index(String node) {
    return requireNonNull(indexes.get(node), node);
  }
}
