package dev.segue.simulator.walks;

import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;

/**
 * Computes, from the faults alone, the expected outcome of a packet on {@link
 * ServiceWalkTest#chain}. It uses none of the planner's routing.
 */
record ChainOracle(Network network, LiveState faults, List<String> methods) {
  static final String BYPASS = "bypass";

  /** The services that the packet passes on its way to H2, or empty if it cannot arrive. */
  Optional<List<String>> expected() {
    Set<String> reached = connectedToIngress();
    if (!reached.contains("Egress")) {
      return Optional.empty();
    }
    if (!reached.contains("SFF1")) {
      return reached.contains("SFF2") && works("SF", "SFF2")
          ? Optional.of(List.of("SF"))
          : Optional.empty();
    }
    if (works("SF", "SFF1")) {
      return Optional.of(List.of("SF"));
    }
    for (String method : methods) {
      if (method.equals(BYPASS)) {
        return Optional.of(List.of());
      }
      String node = method.contains("X2") ? "SFF2" : "SFF3";
      String service = method.contains("X2") ? "SF" : "Spare";
      if (reached.contains(node)
          && works(service, node)
          && (!method.contains("via") || reached.contains("SFF2"))) {
        return Optional.of(List.of(service));
      }
    }
    return Optional.empty();
  }

  private boolean works(String service, String node) {
    return faults.instance(network.service(service).attachmentsAt(node).get(0)) == InstanceState.UP;
  }

  private Set<String> connectedToIngress() {
    Set<String> reached = new HashSet<>(Set.of("Ingress"));
    for (int round = 0; round < network.nodes().size(); round++) {
      for (Link link : network.links()) {
        if (faults.isUp(link)
            && (reached.contains(link.a().node()) || reached.contains(link.b().node()))) {
          reached.addAll(List.of(link.a().node(), link.b().node()));
        }
      }
    }
    return reached;
  }

  /** Some of the three methods, each backup with or without a detour. */
  static List<String> randomMethods(Random random) {
    List<String> methods = new ArrayList<>();
    for (String backup : List.of("backup-sff, sid: X2", "backup-sf, sid: X3")) {
      if (random.nextInt(4) > 0) {
        methods.add("{method: " + backup + (random.nextBoolean() ? ", via: [C]}" : "}"));
      }
    }
    Collections.shuffle(methods, random);
    if (random.nextInt(3) == 0) {
      methods.add(BYPASS);
    }
    return methods;
  }
}
