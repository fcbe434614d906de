package dev.segue.mapping.rules.internal.parts;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ListMultimap;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.StaticRoute;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.rules.internal.report.PartSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.IpPrefix;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;

/** Rules for the addresses of routed hosts, and for the static routes that lead to them. */
public final class HostRules {
  private record VrfAddress(Vrf vrf, IpAddress address) {}

  private record RouteKey(String node, Vrf vrf, IpPrefix prefix) {}

  private final UniqueValues<VrfAddress> addresses = new UniqueValues<>();
  private final UniqueValues<RouteKey> prefixes = new UniqueValues<>();
  private final ListMultimap<IpAddress, Host> byAddress = ArrayListMultimap.create();
  private final ListMultimap<String, StaticRoute> routes = ArrayListMultimap.create();

  HostRules() {}

  public static void checkSidsAllowed(
      boolean trusted, boolean inVrf, boolean hasSids, PartSite host) {
    if (!trusted || inVrf) {
      host.forbid(
          "sids", hasSids, "only a host with 'trusted: true' and no VRF is in the SR domain");
    }
  }

  /**
   * Takes a host's addresses and subnets, and adds a route to each of its SIDs. A bridged host has
   * none of these.
   */
  public void add(
      Host host,
      Function<InterfaceAddress, ProblemSite> addressSite,
      Function<String, ProblemSite> sidSite) {
    if (!host.bridged()) {
      host.addresses().forEach(address -> claim(host, address, addressSite.apply(address)));
      host.sids().forEach((name, sid) -> claimRoute(host, sid.hostPrefix(), sidSite.apply(name)));
    }
  }

  private void claim(Host host, InterfaceAddress address, ProblemSite at) {
    IpAddress own = address.address();
    String owner = "host " + host.name();
    if (FieldRules.leavesGateway(address, at)
        && addresses.claim(new VrfAddress(host.vrf(), own), at, own.toString(), owner)) {
      byAddress.put(own, host);
    }
    // Hosts may share a subnet, but a static route may not repeat one.
    RouteKey subnet = new RouteKey(host.port().node(), host.vrf(), address.subnet());
    if (!prefixes.has(subnet)) {
      prefixes.claim(subnet, at, "subnet " + address.subnet(), owner);
    }
  }

  public void addRoute(String node, IpPrefix prefix, Host via, PartSite route) {
    if (!via.port().node().equals(node)) {
      route
          .field("via")
          .error(
              "host " + via.name() + " is on node " + via.port().node() + "; move the route there");
    } else if (via.bridged()) {
      route
          .field("via")
          .error("host " + via.name() + " is bridged, so nothing can be routed to it");
    } else {
      claimRoute(via, prefix, route.field("prefix"));
    }
  }

  private void claimRoute(Host via, IpPrefix prefix, ProblemSite at) {
    String node = via.port().node();
    if (prefixes.claim(new RouteKey(node, via.vrf(), prefix), at, "prefix " + prefix, "a route")) {
      routes.put(node, new StaticRoute(prefix, via));
    }
  }

  /** Subnets may nest, so one host's gateway can be another host's own address. */
  public void checkGateways(Collection<Host> hosts, Function<String, ProblemSite> hostSite) {
    for (Host host : hosts) {
      for (InterfaceAddress gateway : host.gateways()) {
        for (Host other : byAddress.get(gateway.address())) {
          if (other.vrf().equals(host.vrf())) {
            hostSite
                .apply(other.name())
                .error(
                    "host %s has %s, the gateway of host %s; choose another"
                        .formatted(other.name(), gateway.address(), host.name()));
          }
        }
      }
    }
  }

  /** The routed hosts that have the address, in any VRF. */
  public List<Host> withAddress(IpAddress address) {
    return byAddress.get(address);
  }

  public ImmutableList<StaticRoute> routesOf(String node) {
    return ImmutableList.copyOf(routes.get(node));
  }
}
