package dev.segue.mapping.plan;

import static dev.segue.p4rt.entries.Updates.entity;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.SteerIpv4Table;
import dev.segue.mapping.bindings.SteerIpv6Table;
import dev.segue.mapping.internal.BestEffort;
import dev.segue.mapping.internal.Inflow;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.mapping.routing.PrefixMap;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import p4.v1.P4RuntimeOuterClass.Entity;

/** What a headend steers into each policy, and where that goes while the policy is invalid. */
final class SteeringEntries {
  private final SharedPlan shared;
  private final List<Policy> policies;
  private final PolicyEntries targets;

  SteeringEntries(SharedPlan shared, String node, PolicyEntries targets) {
    this.shared = shared;
    this.targets = targets;
    policies = shared.network.policiesOf(node);
  }

  void addAll(LiveState state, RouteEntries routes, List<Entity> out) {
    Map<Vrf, PrefixMap<Policy>> steered = new HashMap<>();
    for (Policy policy : policies) {
      addRules(policy, state, out);
      for (Steering steering : policy.steering()) {
        if (steering instanceof Steering.ByPrefix by) {
          steered.computeIfAbsent(by.vrf(), unused -> new PrefixMap<>()).put(by.prefix(), policy);
        }
      }
    }
    // A short steered prefix must not match this node's own prefixes, nor tunnels in transit.
    Set<Entity> exempt = new LinkedHashSet<>();
    BiConsumer<Vrf, IpPrefix> exemptIfCovered =
        (vrf, prefix) -> {
          PrefixMap<Policy> table = steered.get(vrf);
          if (table != null && !table.has(prefix) && table.covering(prefix).isPresent()) {
            exempt.add(steering(vrf, prefix, new Actions.RouteInstead()));
          }
        };
    routes.forEachOwn(exemptIfCovered);
    for (IpPrefix wide : steered.getOrDefault(Vrf.GLOBAL, new PrefixMap<>()).sorted().keySet()) {
      // The prefixes inside one follow it in order.
      shared.prefixes.domain().tailSet(wide).stream()
          .takeWhile(wide::contains)
          .forEach(prefix -> exemptIfCovered.accept(Vrf.GLOBAL, prefix));
    }
    out.addAll(exempt);
  }

  /** Of the live state, these depend only on whether the policy is invalid. */
  void addRules(Policy policy, LiveState state, List<Entity> out) {
    for (Steering rule : policy.steering()) {
      Actions.Steer steer = steer(policy, rule, state);
      out.add(
          Cases.match(
              rule,
              byPrefix -> steering(byPrefix.vrf(), byPrefix.prefix(), steer),
              byPort ->
                  PortEntries.anyVlan(
                      byPort.port(),
                      new Actions.L2Port(steer.policy(), steer.reduced(), steer.serviceSid()))));
    }
  }

  private Actions.Steer steer(Policy policy, Steering rule, LiveState state) {
    Optional<BestEffort> instead =
        PolicyEntries.isInvalid(policy, state)
            ? BestEffort.of(shared.network, policy, rule)
            : Optional.empty();
    if (instead.isPresent()) {
      return new Actions.Steer(targets.idOf(instead.get()), false, Ip6Address.UNSPECIFIED);
    }
    return new Actions.Steer(
        targets.idOf(new Inflow(policy.name(), Optional.of(rule))),
        PolicyEntries.isReduced(policy),
        rule.serviceSid().map(SegmentListEntries::asBits128).orElse(Ip6Address.UNSPECIFIED));
  }

  private static <A extends SteerIpv4Table.Action & SteerIpv6Table.Action> Entity steering(
      Vrf vrf, IpPrefix prefix, A action) {
    return entity(
        prefix.isIp6()
            ? SteerIpv6Table.entry(new SteerIpv6Table.Key(vrf.id(), prefix), action)
            : SteerIpv4Table.entry(new SteerIpv4Table.Key(vrf.id(), prefix), action));
  }
}
