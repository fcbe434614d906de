package dev.segue.mapping.rules.internal;

import static java.util.stream.Collectors.joining;

import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.routing.PrefixMap;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.report.DraftSource;
import dev.segue.mapping.rules.internal.report.ModelSite;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** The groups of nodes that links join, or static routes through a router outside the file. */
final class ConnectedComponents {
  private final List<Set<String>> components = new ArrayList<>();
  private final Map<String, Integer> numbers = new HashMap<>();

  ConnectedComponents(Network network) {
    MutableGraph<String> graph = GraphBuilder.undirected().allowsSelfLoops(true).build();
    PrefixMap<String> owners = new PrefixMap<>();
    for (Node node : network.nodes().values()) {
      graph.addNode(node.name());
      owners.put(node.address().hostPrefix(), node.name());
      node.locator().ifPresent(locator -> owners.put(locator, node.name()));
    }
    network.links().forEach(link -> graph.putEdge(link.a().node(), link.b().node()));
    for (Node node : network.nodes().values()) {
      node.routes().stream()
          .filter(route -> route.via().vrf().isGlobal())
          .flatMap(route -> owners.covering(route.prefix()).stream())
          .forEach(other -> graph.putEdge(node.name(), other));
    }
    for (String node : network.nodes().keySet()) {
      if (!numbers.containsKey(node)) {
        Set<String> component = new TreeSet<>(Graphs.reachableNodes(graph, node));
        component.forEach(member -> numbers.put(member, components.size()));
        components.add(component);
      }
    }
  }

  boolean joins(String one, String other) {
    return Objects.equals(numbers.get(one), numbers.get(other));
  }

  /** Warns at the first node of each component but the largest. */
  void check(DraftSource source) {
    Set<String> largest = Collections.max(components, Comparator.comparingInt(Set::size));
    for (Set<String> component : components) {
      if (!component.equals(largest)) {
        ModelSite.of(source, Place.Kind.NODE, component.iterator().next())
            .field("address")
            .warn(
                "the network is in pieces: no link joins %s to %s; add one"
                    .formatted(names(component), names(largest)));
      }
    }
  }

  private static String names(Set<String> component) {
    return component.stream()
            .limit(4)
            .collect(joining(", ", component.size() == 1 ? "node " : "nodes ", ""))
        + (component.size() > 4 ? " and " + (component.size() - 4) + " more" : "");
  }
}
