package dev.segue.mapping.rules.internal;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.graph.Traverser;
import dev.segue.mapping.internal.Itinerary;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Protection;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.rules.internal.parts.Copies;
import dev.segue.packets.address.Ip6Address;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Gives {@code drop-upon-invalid} its default. Routing an invalid chain's traffic would take it
 * around the firewall, also when that lies behind a binding SID or in a static cache.
 */
final class RequiredServices {
  private final Network network;

  /** For each address, SID and policy name, those that send packets to it. */
  private final SetMultimap<Object, Object> senders = HashMultimap.create();

  private RequiredServices(Network network) {
    this.network = network;
  }

  /** {@code kept} names the policies that have chosen for themselves. */
  static List<Policy> setDefaults(Network network, List<Policy> policies, Set<String> kept) {
    Set<Object> passing = new RequiredServices(network).passingOne();
    return policies.stream()
        .map(
            policy ->
                passing.contains(policy.name()) && !kept.contains(policy.name())
                    ? Copies.droppingUponInvalid(policy)
                    : policy)
        .toList();
  }

  /** The addresses, SIDs and policy names whose packets reach a service that has no bypass. */
  private Set<Object> passingOne() {
    Set<Object> required = new HashSet<>();
    network.hosts().values().forEach(host -> required.addAll(host.sids().values()));
    if (required.isEmpty() && network.services().isEmpty()) {
      return required;
    }
    for (Node node : network.nodes().values()) {
      for (Sid sid : node.sids()) {
        Behaviors.binding(sid.behavior()).ifPresent(binding -> senders.put(binding.policy(), sid));
        if (sid.behavior() instanceof Proxy proxy && !sid.standby()) {
          proxy.cache().ifPresent(cache -> sends(sid, Itinerary.onward(cache)));
          if (!proxy.protection().contains(new Protection.Bypass())) {
            required.add(sid);
          }
        }
      }
    }
    for (Policy policy : network.policies().values()) {
      if (policy.dataPlane() == Policy.DataPlane.SRV6) {
        policy.lists().forEach(list -> sends(policy.name(), Segment.addresses(list.segments())));
      }
    }
    Set<Object> passing = new HashSet<>();
    Traverser.forGraph(senders::get).breadthFirst(required).forEach(passing::add);
    return passing;
  }

  private void sends(Object sender, List<Ip6Address> segments) {
    for (Ip6Address address : segments) {
      senders.put(address, sender);
      network.sidsAt(address).forEach(sid -> senders.put(sid, sender));
    }
  }
}
