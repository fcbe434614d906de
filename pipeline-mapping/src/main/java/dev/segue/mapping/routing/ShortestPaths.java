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
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntToLongFunction;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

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

  /** Most destinations are one node, and are found here without hashing a set. */
  private final AtomicReferenceArray<long @Nullable []> distancesToNodes;

  public ShortestPaths(Network network, Outages outages) {
    distancesToNodes = new AtomicReferenceArray<>(network.nodes().size());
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
    Set<String> owners = owners(node, to);
    List<Integer> ports = new ArrayList<>(2);
    // For one owner, this reads the distances from the node and its neighbours. They are the same
    // few arrays for all of a node's routes, and so stay in the processor's cache.
    int owner = owners.size() == 1 ? index(owners.iterator().next()) : -1;
    IntToLongFunction distance =
        at -> owner >= 0 ? distancesTo(at)[owner] : distancesTo(owners)[at];
    long least = distance.applyAsLong(node);
    if (least != FAR) {
      for (Edge edge : edges.get(node)) {
        if (distance.applyAsLong(edge.to) + edge.metric == least) {
          ports.add(edge.port);
        }
      }
    }
    return ports;
  }

  /**
   * Whether {@link #ports} may differ between this and other paths of the same network, for a
   * destination from this node. It is far quicker than to compare the ports.
   */
  public Predicate<Destination> mayDiffer(String from, ShortestPaths other) {
    int node = index(from);
    if (!edges.get(node).equals(other.edges.get(node))) {
      return to -> true;
    }
    BitSet moved = new BitSet();
    long[] here = distancesTo(node);
    long[] otherHere = other.distancesTo(node);
    for (Edge edge : edges.get(node)) {
      long[] beyond = distancesTo(edge.to);
      long[] otherBeyond = other.distancesTo(edge.to);
      for (int to = 0; to < here.length; to++) {
        if ((here[to] - beyond[to] == edge.metric)
            != (otherHere[to] - otherBeyond[to] == edge.metric)) {
          moved.set(to);
        }
      }
    }
    return to ->
        to.active().size() != 1 || !to.standby().isEmpty() || moved.get(index(to.active().first()));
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
    if (owners.size() == 1) {
      return distancesTo(index(owners.iterator().next()));
    }
    long[] known = distances.get(owners);
    return known != null
        ? known
        : distances.computeIfAbsent(
            owners, key -> dijkstra(key.stream().mapToInt(this::index).toArray()));
  }

  private long[] distancesTo(int node) {
    long[] known = distancesToNodes.get(node);
    if (known == null) {
      known = dijkstra(node);
      distancesToNodes.set(node, known);
    }
    return known;
  }

  private long[] dijkstra(int... owners) {
    long[] distance = new long[edges.size()];
    Arrays.fill(distance, FAR);
    PriorityQueue<Visit> queue = new PriorityQueue<>();
    for (int owner : owners) {
      distance[owner] = 0;
      queue.add(new Visit(0, owner));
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
