package dev.segue.mapping.plan;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Sets;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.routing.ShortestPaths;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import p4.v1.P4RuntimeOuterClass.Entity;

/** Plans, for two live states, just the entries that depend on what differs between them. */
final class DeltaPlanner {
  private final Planner planner;
  private final Network network;
  private final LiveState before;
  private final LiveState after;
  private final ListMultimap<String, Entity> was =
      MultimapBuilder.hashKeys().arrayListValues().build();
  private final ListMultimap<String, Entity> is =
      MultimapBuilder.hashKeys().arrayListValues().build();

  DeltaPlanner(Planner planner, LiveState before, LiveState after) {
    this.planner = planner;
    network = planner.network();
    this.before = before;
    this.after = after;
  }

  ImmutableMap<String, Delta> find() {
    for (String name : after.policiesChangedSince(before)) {
      Policy policy = network.policies().get(name);
      if (policy != null) {
        choice(policy);
      }
    }
    boolean rerouted = !before.outages().equals(after.outages());
    if (rerouted) {
      network.nodes().keySet().forEach(this::routes);
    }
    Set<String> services = after.servicesChangedSince(before);
    if (rerouted || !services.isEmpty()) {
      services(word -> rerouted || word.dependsOn(services));
    }
    after.portsChangedSince(before).stream()
        .map(Port::node)
        .distinct()
        .filter(network.nodes()::containsKey)
        .forEach(this::neighbours);

    ImmutableMap.Builder<String, Delta> deltas = ImmutableMap.builder();
    for (String node : new TreeSet<>(Sets.union(was.keySet(), is.keySet()))) {
      Delta delta = Delta.between(was.get(node), is.get(node));
      if (!delta.isEmpty()) {
        deltas.put(node, delta);
      }
    }
    return deltas.buildOrThrow();
  }

  private void choice(Policy policy) {
    NodePlan plan = planner.plan(policy.headend());
    both(policy.headend(), (state, out) -> plan.policies.addActivePaths(policy, state, out));
    if (PolicyEntries.isInvalid(policy, before) != PolicyEntries.isInvalid(policy, after)) {
      both(policy.headend(), (state, out) -> plan.steering.addRules(policy, state, out));
    }
  }

  private void routes(String node) {
    NodePlan plan = planner.plan(node);
    ShortestPaths old = planner.reachability(before).paths();
    ShortestPaths now = planner.reachability(after).paths();
    plan.routes.addChanges(old, now, was.get(node), is.get(node));
    plan.endpoints.addStandby(old, was.get(node));
    plan.endpoints.addStandby(now, is.get(node));
  }

  private void services(Predicate<ServiceStateEntry> affected) {
    for (String node : network.nodes().keySet()) {
      for (ServiceStateEntry word : planner.plan(node).proxies.words()) {
        if (affected.test(word)) {
          both(node, (state, out) -> out.add(word.entry(state, planner.reachability(state))));
        }
      }
    }
  }

  private void neighbours(String node) {
    both(node, planner.plan(node).ports::addAll);
    both(node, planner.plan(node).proxies::addChoices);
  }

  private void both(String node, BiConsumer<LiveState, List<Entity>> part) {
    part.accept(before, was.get(node));
    part.accept(after, is.get(node));
  }
}
