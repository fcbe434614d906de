package dev.segue.mapping.rules.internal.draft;

import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.StaticRoute;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.FieldRules;
import dev.segue.mapping.rules.internal.parts.HostRules;
import dev.segue.mapping.rules.internal.parts.PartRules;
import dev.segue.mapping.rules.internal.report.ModelSite;
import dev.segue.packets.address.IpPrefix;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Checks a draft's hosts, and the static routes that lead to them. */
final class DraftHosts {
  private final DraftContext context;
  private final PartRules rules;
  private final Map<String, Host> accepted = new LinkedHashMap<>();

  DraftHosts(DraftContext context) {
    this.context = context;
    rules = context.rules;
  }

  void check(Host host) {
    int errors = context.source.errorCount();
    ModelSite at = siteOf(host.name());
    rules.names.claimHost(host.name(), at);
    if (context.isPort(host.port(), at.field("port"))) {
      rules.ports.claimForHost(host.port(), host.name(), at.field("port"));
    }
    host.addresses().forEach(each -> FieldRules.routable(each.address(), at.field("addresses")));
    FieldRules.unicast(host.mac(), at.field("mac"));
    if (context.isVrf(host.vrf(), at.field("vrf"))) {
      rules.targets.needsVrf(host.port().node(), host.vrf(), at.field("vrf"));
    }
    Bounds.MTU.check(host.mtu(), at.field("mtu"));
    host.sids()
        .forEach(
            (name, address) -> {
              rules.names.claimSegment(name, at.child(Place.Kind.SID, name));
              FieldRules.routable(address, at.child(Place.Kind.SID, name));
            });
    HostRules.checkSidsAllowed(host.trusted(), !host.vrf().isGlobal(), !host.sids().isEmpty(), at);
    if (context.source.errorCount() == errors) {
      accepted.put(host.name(), host);
    }
  }

  /** Checks addresses and routes, once the SIDs and policies have said which hosts are bridged. */
  Collection<Host> complete(List<Node> nodes) {
    accepted.replaceAll((name, host) -> rules.ports.withBridging(host));
    for (Host host : accepted.values()) {
      ModelSite at = siteOf(host.name());
      rules.hosts.add(host, address -> at.field("addresses"), sid -> at.child(Place.Kind.SID, sid));
    }
    for (Node node : nodes) {
      node.routes().forEach(route -> checkRoute(node.name(), route));
    }
    rules.hosts.checkGateways(accepted.values(), this::siteOf);
    return accepted.values();
  }

  /** A route holds a copy of its host. The draft's host of that name takes the copy's place. */
  private void checkRoute(String node, StaticRoute route) {
    ModelSite at =
        context.site(Place.Kind.NODE, node).child(Place.Kind.ROUTE, route.prefix().toString());
    context
        .host(route.via().name(), at.field("via"))
        .map(host -> accepted.get(host.name()))
        .filter(host -> !isDerived(node, route.prefix(), host))
        .ifPresent(host -> rules.hosts.addRoute(node, route.prefix(), host, at));
  }

  /** Whether it is the route to one of the host's SIDs, which has been added with the host. */
  private static boolean isDerived(String node, IpPrefix prefix, Host host) {
    return !host.bridged()
        && host.port().node().equals(node)
        && host.sids().values().stream().anyMatch(sid -> sid.hostPrefix().equals(prefix));
  }

  private ModelSite siteOf(String host) {
    return context.site(Place.Kind.HOST, host);
  }
}
