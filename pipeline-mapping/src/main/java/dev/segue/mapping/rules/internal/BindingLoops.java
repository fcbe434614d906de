package dev.segue.mapping.rules.internal;

import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.rules.internal.report.DraftSource;
import dev.segue.mapping.rules.internal.report.ModelSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Refuses a policy that leads back into itself through binding SIDs or labels. */
final class BindingLoops {
  private record Use(String policy, ProblemSite at) {}

  private BindingLoops() {}

  static void check(Network network, DraftSource source, List<Policy> policies) {
    Map<String, List<Use>> uses = new LinkedHashMap<>();
    for (Policy policy : policies) {
      ModelSite.forEachList(
          source,
          policy,
          (list, at) -> {
            for (String bound : bound(network, policy.headend(), list.segments())) {
              uses.computeIfAbsent(policy.name(), key -> new ArrayList<>())
                  .add(new Use(bound, at.field("segments")));
            }
          });
    }
    // Depth first, without recursion: bindings nest to any depth.
    Set<String> seen = new HashSet<>();
    Set<String> open = new HashSet<>();
    Deque<Map.Entry<String, Iterator<Use>>> stack = new ArrayDeque<>();
    Consumer<String> enter =
        policy -> {
          if (seen.add(policy)) {
            open.add(policy);
            stack.push(Map.entry(policy, uses.getOrDefault(policy, List.of()).iterator()));
          }
        };
    for (String root : uses.keySet()) {
      enter.accept(root);
      while (!stack.isEmpty()) {
        if (!stack.getFirst().getValue().hasNext()) {
          open.remove(stack.pop().getKey());
          continue;
        }
        Use use = stack.getFirst().getValue().next();
        if (open.contains(use.policy())) {
          use.at()
              .error(
                  "this list binds to policy "
                      + use.policy()
                      + ", which leads back to it; remove the binding segment");
        }
        enter.accept(use.policy());
      }
    }
  }

  private static List<String> bound(Network network, String headend, List<Segment> segments) {
    List<String> policies = new ArrayList<>();
    String at = headend;
    for (Segment segment : segments) {
      if (segment instanceof Segment.Srv6 srv6) {
        for (Sid sid : network.sidsAt(srv6.address())) {
          Behaviors.binding(sid.behavior()).ifPresent(binding -> policies.add(binding.policy()));
        }
      } else {
        Label.Action action =
            network.labelAt(at, ((Segment.Mpls) segment).label()).map(Label::action).orElse(null);
        if (action instanceof Label.Binding binding) {
          policies.add(binding.policy());
        }
        at = network.nodeAfter(at, segment).orElse("");
      }
    }
    return policies;
  }
}
