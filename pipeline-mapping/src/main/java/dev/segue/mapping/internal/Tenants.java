package dev.segue.mapping.internal;

import com.google.common.graph.GraphBuilder;
import com.google.common.graph.Graphs;
import com.google.common.graph.MutableGraph;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.packets.address.Ip6Address;
import java.util.Collections;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/** Which tenant traffic comes from, and which one a last segment delivers it to. */
final class Tenants {
  private final Network network;
  private final MutableGraph<Port> circuits =
      GraphBuilder.undirected().allowsSelfLoops(true).build();

  Tenants(Network network) {
    this.network = network;
    for (Policy policy : network.policies().values()) {
      for (Steering rule : policy.steering()) {
        if (rule instanceof Steering.ByPort by) {
          Inflow inflow = new Inflow(policy.name(), Optional.of(rule));
          policy
              .lists()
              .flatMap(list -> network.sidsAt(inflow.lastSid(list)).stream())
              .flatMap(sid -> circuitEnd(sid).stream())
              .forEach(far -> circuits.putEdge(new Port(policy.headend(), by.port()), far));
        }
      }
    }
  }

  Tenant sourceOf(Inflow inflow) {
    String headend = network.policy(inflow.policy()).headend();
    return inflow
        .rule()
        .map(
            rule ->
                Cases.<Tenant>match(
                    rule,
                    byPrefix -> new Tenant.Table(byPrefix.vrf()),
                    byPort -> circuit(new Port(headend, byPort.port()))))
        .orElse(Tenant.GLOBAL);
  }

  /** Empty for a SID that does not decapsulate, and for one of a router that is not a node. */
  Optional<Tenant> behind(Ip6Address last) {
    Sid sid = network.sidAt(last).orElse(null);
    if (sid == null) {
      return network.nodeAt(last).map(node -> Tenant.GLOBAL);
    }
    return circuitEnd(sid)
        .map(this::circuit)
        .or(() -> Behaviors.innerVrf(sid.behavior()).map(Tenant.Table::new));
  }

  /** Where a static proxy's cache leads, by way of any further ones. Empty for other SIDs. */
  Optional<Tenant> behindCache(Sid first) {
    Set<String> passed = new HashSet<>();
    Sid sid = first;
    while (sid.behavior() instanceof Proxy proxy
        && proxy.cache().isPresent()
        && passed.add(sid.name())) {
      Ip6Address last = proxy.cache().get().segments().reverse().get(0);
      Optional<Sid> next = network.sidAt(last).filter(each -> each.behavior() instanceof Proxy);
      if (next.isEmpty()) {
        return behind(last);
      }
      sid = next.get();
    }
    return Optional.empty();
  }

  private static Optional<Port> circuitEnd(Sid sid) {
    return Behaviors.crossConnect(sid.behavior())
        .filter(dx -> dx.payload() == Payload.ETHERNET)
        .map(dx -> new Port(sid.node(), dx.port()));
  }

  private Tenant circuit(Port port) {
    return new Tenant.Circuit(
        circuits.nodes().contains(port)
            ? Collections.min(Graphs.reachableNodes(circuits, port))
            : port);
  }
}
