package dev.segue.verifier.internal.flows;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import dev.segue.mapping.internal.Inflow;
import dev.segue.mapping.internal.Itinerary;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.routing.Prefixes;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Where a steering rule's traffic is meant to come out of its policy, by what the file says. */
final class RuleEnds {
  private RuleEnds() {}

  /** The VRFs in which the best candidate path delivers the traffic. */
  static Set<Vrf> vrfs(Network network, Policy policy, Steering rule) {
    Set<Vrf> vrfs = new LinkedHashSet<>();
    lastSids(network, policy, rule)
        .forEach(sid -> Behaviors.innerVrf(sid.behavior()).ifPresent(vrfs::add));
    if (policy.dataPlane() == Policy.DataPlane.MPLS) {
      for (SegmentList list : policy.candidatePaths().get(0).lists()) {
        List<Segment> labels = new Inflow(policy.name(), Optional.of(rule)).segments(list);
        network
            .lastNode(policy.headend(), labels.subList(0, labels.size() - 1))
            .flatMap(node -> network.labelAt(node, Segment.labels(labels).reverse().get(0)))
            .ifPresent(
                label ->
                    vrfs.add(label.action() instanceof Label.ToVrf to ? to.vrf() : Vrf.GLOBAL));
      }
    }
    return vrfs;
  }

  /** The hosts that the best candidate path cross-connects the traffic to. */
  static List<Host> crossConnects(Network network, Policy policy, Steering rule) {
    return lastSids(network, policy, rule)
        .flatMap(
            sid ->
                Behaviors.crossConnect(sid.behavior())
                    .map(dx -> new Port(sid.node(), dx.port()))
                    .stream())
        .distinct()
        .flatMap(port -> hostAt(network, port).stream())
        .toList();
  }

  static Optional<Host> hostAt(Network network, Port port) {
    return network.hostsOf(port.node()).stream().filter(host -> host.port().equals(port)).findAny();
  }

  /** The policy's endpoint, or the nodes that have a route to an endpoint outside the file. */
  static ImmutableSet<String> exits(Prefixes prefixes, Policy policy) {
    return policy
        .endpoint()
        .node()
        .map(ImmutableSet::of)
        .or(
            () ->
                prefixes
                    .lookUp(policy.endpoint().tail())
                    .map(to -> ImmutableSet.copyOf(to.active())))
        .orElse(ImmutableSet.of());
  }

  private static Stream<Sid> lastSids(Network network, Policy policy, Steering rule) {
    if (policy.dataPlane() != Policy.DataPlane.SRV6) {
      return Stream.empty();
    }
    Inflow inflow = new Inflow(policy.name(), Optional.of(rule));
    return policy.candidatePaths().get(0).lists().stream()
        .map(
            list ->
                Iterables.getLast(Itinerary.of(network, inflow.segments(list), inflow.payload())))
        .flatMap(last -> network.sidsAt(((Segment.Srv6) last).address()).stream());
  }
}
