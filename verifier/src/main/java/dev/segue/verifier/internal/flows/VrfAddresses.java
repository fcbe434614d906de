package dev.segue.verifier.internal.flows;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.StaticRoute;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.routing.PrefixMap;
import dev.segue.mapping.routing.Prefixes;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.IpPrefix;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What one VRF's hosts have or route, across all nodes. */
final class VrfAddresses {
  private final List<Host> hosts;
  private final PrefixMap<IpPrefix> attached = new PrefixMap<>();
  private final SetMultimap<IpPrefix, Host> routed = LinkedHashMultimap.create();
  private final Map<IpAddress, FlowTarget> targets = new LinkedHashMap<>();

  VrfAddresses(Network network, Prefixes prefixes, Vrf vrf, SampleAddresses samples) {
    hosts =
        network.hosts().values().stream()
            .filter(host -> !host.bridged() && host.vrf().equals(vrf))
            .toList();
    SetMultimap<IpAddress, Host> owners = LinkedHashMultimap.create();
    hosts.forEach(host -> host.addresses().forEach(own -> owners.put(own.address(), host)));
    for (String node : network.nodes().keySet()) {
      prefixes.attachedTo(node).stream()
          .filter(route -> route.host().vrf().equals(vrf))
          .forEach(route -> routed.put(route.prefix(), route.host()));
    }
    routed.keySet().forEach(prefix -> attached.put(prefix, prefix));
    owners.asMap().forEach((address, all) -> targets.put(address, FlowTarget.of(address, all)));
    for (Node node : network.nodes().values()) {
      for (StaticRoute route : node.routes()) {
        if (route.via().vrf().equals(vrf)) {
          Set<Host> via = routed.get(route.prefix());
          samples
              .in(
                  route.prefix(),
                  address ->
                      !owners.containsKey(address)
                          && longestPrefix(address).equals(Optional.of(route.prefix())))
              .ifPresent(address -> targets.putIfAbsent(address, FlowTarget.of(address, via)));
        }
      }
    }
  }

  List<Host> hosts() {
    return hosts;
  }

  /** Each host's addresses, and one address of each static route. */
  Collection<FlowTarget> targets() {
    return targets.values();
  }

  /** The hosts that the VRF's longest prefix for an address leads to. */
  Set<Host> hostsFor(IpAddress address) {
    return longestPrefix(address).map(routed::get).orElse(Set.of());
  }

  /** Whether the address is in a subnet or static route other than a default route. */
  boolean claims(IpAddress address) {
    return longestPrefix(address).filter(prefix -> prefix.length() > 0).isPresent();
  }

  private Optional<IpPrefix> longestPrefix(IpAddress address) {
    return attached.covering(address.hostPrefix());
  }
}
