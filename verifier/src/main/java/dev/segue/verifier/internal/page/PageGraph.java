package dev.segue.verifier.internal.page;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import dev.segue.controller.status.internal.Topology;
import dev.segue.mapping.internal.text.Words;
import dev.segue.simulator.testbed.End;
import dev.segue.simulator.testbed.Fault;
import dev.segue.verifier.internal.faults.FaultClass;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.faults.FaultSets;
import dev.segue.verifier.internal.result.RunScope;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The topology and the parts of it that can fail, numbered so that the page's data stays small. */
final class PageGraph {
  private final Topology topology;
  private final Set<FaultSet> fullRun;
  private final Map<Fault, Integer> parts = new LinkedHashMap<>();
  private final Map<List<End>, Integer> steps = new HashMap<>();
  private final SetMultimap<End, Integer> edgesAt = LinkedHashMultimap.create();

  PageGraph(RunScope scope) {
    topology = Topology.of(scope.network());
    FaultSets sets = new FaultSets(scope.network(), scope.linkNames());
    sets.parts().forEach(part -> parts.put(part, parts.size()));
    fullRun = Set.copyOf(sets.each(EnumSet.allOf(FaultClass.class), 1));
    for (int i = 0; i < topology.edges().size(); i++) {
      Topology.Edge edge = topology.edges().get(i);
      End a = new End(edge.a(), edge.aPort());
      End b = new End(edge.b(), edge.bPort());
      steps.put(List.of(a, b), 2 * i);
      steps.put(List.of(b, a), 2 * i + 1);
      edgesAt.put(a, i);
      edgesAt.put(b, i);
    }
  }

  int part(Fault fault) {
    return requireNonNull(parts.get(fault));
  }

  /** Twice the number of the edge, and one more for the way from its {@code b} to its {@code a}. */
  int step(End from, End to) {
    return requireNonNull(steps.get(List.of(from, to)));
  }

  ObjectNode json() {
    ObjectNode json = JsonNodeFactory.instance.objectNode();
    ArrayNode vertices = json.putArray("vertices");
    for (Topology.Vertex vertex : topology.vertices()) {
      vertices.addObject().put("name", vertex.name()).put("kind", Words.spelling(vertex.kind()));
    }
    ArrayNode edges = json.putArray("edges");
    for (Topology.Edge edge : topology.edges()) {
      edges
          .addObject()
          .put("a", edge.a())
          .put("aPort", edge.aPort())
          .put("b", edge.b())
          .put("bPort", edge.bPort());
    }
    ArrayNode faults = json.putArray("parts");
    for (Fault part : parts.keySet()) {
      ArrayNode lost =
          faults
              .addObject()
              .put("name", part.name())
              .put("kind", Words.spelling(part.kind()))
              .put("label", part.toString())
              .put("inFullRun", fullRun.contains(FaultSet.of(part)))
              .putArray("edges");
      part.ends().stream().flatMap(end -> edgesAt.get(end).stream()).distinct().forEach(lost::add);
    }
    return json;
  }
}
