package dev.segue.mapping.file;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ListMultimap;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Macs;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.StaticRoute;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.IpPrefix;
import dev.segue.packets.address.MacAddress;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Reads the hosts, and the static routes that lead to them. */
final class HostReader {
  private final Scope scope;
  private final Map<String, Map<InterfaceAddress, Value>> written = new HashMap<>();
  private final ListMultimap<String, StaticRoute> routes = ArrayListMultimap.create();

  private final ListMultimap<IpAddress, Host> byAddress = ArrayListMultimap.create();
  private final Claims<List<Object>> addresses = new Claims<>();
  private final Claims<List<Object>> prefixes = new Claims<>();

  HostReader(Scope scope, Value section) {
    this.scope = scope;
    for (Value.Entry entry : section.entries()) {
      scope.declareMachine(scope.hosts, entry, "a host");
      read(entry).ifPresent(host -> scope.hosts.define(host.name(), host));
    }
  }

  private Optional<Host> read(Value.Entry entry) {
    String name = entry.name();
    Mapping map =
        entry
            .value()
            .mapping("a host", "port", "addresses", "mac", "vrf", "mtu", "trusted", "sids");
    Value at = map.require("port");
    Optional<Port> port = scope.port(at).filter(each -> scope.claim(each, at, "host " + name));
    port.ifPresent(each -> scope.hostPorts.put(each, name));
    Map<InterfaceAddress, Value> own = new LinkedHashMap<>();
    for (Value item : map.get("addresses").list()) {
      item.parse(InterfaceAddress::parse)
          .filter(address -> Fields.routable(address.address(), item))
          .ifPresent(address -> own.put(address, item));
    }
    written.put(name, own);
    MacAddress mac = Fields.mac(map.get("mac")).orElseGet(() -> Macs.of(name));
    Optional<Vrf> vrf = scope.vrf(map.get("vrf"));
    int mtu = Fields.mtu(map.get("mtu"));
    boolean trusted = map.get("trusted").bool().orElse(false);
    ImmutableMap<String, Ip6Address> sids = sids(map.get("sids"));
    if (!trusted || map.has("vrf")) {
      map.forbid("only a host with 'trusted: true' and no VRF is in the SR domain", "sids");
    }
    if (port.isEmpty() || vrf.isEmpty() || scope.nodes.get(port.get().node()).isEmpty()) {
      return Optional.empty();
    }
    if (!vrf.get().isGlobal()) {
      scope.needs(port.get().node(), TargetProfile.Feature.VRFS, map.get("vrf"));
    }
    ImmutableList<InterfaceAddress> list = ImmutableList.copyOf(own.keySet());
    return Optional.of(
        new Host(
            name, port.get(), mac, map.has("mac"), list, vrf.get(), mtu, trusted, false, sids));
  }

  private ImmutableMap<String, Ip6Address> sids(Value section) {
    Map<String, Ip6Address> sids = new TreeMap<>();
    for (Value.Entry entry : section.entries()) {
      if (scope.declareUniqueSegment(entry)) {
        Fields.address(entry.value())
            .ifPresent(
                address -> {
                  sids.put(entry.name(), address);
                  scope.segments.define(entry.name(), new Segment.Srv6(address));
                });
      }
    }
    return ImmutableMap.copyOf(sids);
  }

  /** Settles which hosts are routed, now that SIDs and policies have said which are bridged. */
  void finish() {
    for (Host host : List.copyOf(scope.hosts.values())) {
      if (scope.bridgedPorts.contains(host.port())) {
        scope.hosts.define(host.name(), bridged(host));
      } else {
        requireNonNull(written.get(host.name())).forEach((address, at) -> claim(host, address, at));
        host.sids()
            .forEach((name, sid) -> route(host, sid.hostPrefix(), scope.segments.place(name)));
      }
    }
    scope.nodeBodies.forEach(
        (node, body) -> body.get("routes").list().forEach(item -> route(node, item)));
    for (Host host : scope.hosts.values()) {
      for (InterfaceAddress gateway : host.gateways()) {
        // Subnets may nest, so one host's gateway can be another's own address.
        byAddress.get(gateway.address()).stream()
            .filter(other -> other.vrf().equals(host.vrf()))
            .forEach(
                other ->
                    scope
                        .hosts
                        .place(other.name())
                        .error(
                            "host "
                                + other.name()
                                + " has "
                                + gateway.address()
                                + ", the gateway of host "
                                + host.name()
                                + "; choose another"));
      }
    }
  }

  private void claim(Host host, InterfaceAddress address, Value at) {
    IpAddress own = address.address();
    if (Fields.leavesGateway(address, at)
        && addresses.claim(List.of(host.vrf(), own), at, own.toString(), "host " + host.name())) {
      byAddress.put(own, host);
    }
    List<Object> subnet = List.of(host.port().node(), host.vrf(), address.subnet());
    if (!prefixes.has(subnet)) {
      prefixes.claim(subnet, at, "subnet " + address.subnet(), "host " + host.name());
    }
  }

  private static Host bridged(Host host) {
    return new Host(
        host.name(),
        host.port(),
        host.mac(),
        host.macGiven(),
        host.addresses(),
        host.vrf(),
        host.mtu(),
        host.trusted(),
        true,
        host.sids());
  }

  private void route(String node, Value item) {
    Mapping map = item.mapping("a route", "prefix", "via");
    Optional<IpPrefix> prefix = Fields.prefix(map.require("prefix"));
    Value via = map.require("via");
    Host host = nextHop(node, via).orElse(null);
    if (host == null || prefix.isEmpty()) {
      return;
    }
    if (!host.port().node().equals(node)) {
      via.error(
          "host " + host.name() + " is on node " + host.port().node() + "; move the route there");
    } else if (host.bridged()) {
      via.error("host " + host.name() + " is bridged, so nothing can be routed to it");
    } else {
      route(host, prefix.get(), map.get("prefix"));
    }
  }

  private void route(Host host, IpPrefix prefix, Value at) {
    String node = host.port().node();
    if (prefixes.claim(List.of(node, host.vrf(), prefix), at, "prefix " + prefix, "a route")) {
      routes.put(node, new StaticRoute(prefix, host));
    }
  }

  private Optional<Host> nextHop(String node, Value via) {
    String text = via.text().orElse(null);
    if (text == null) {
      return Optional.empty();
    } else if (scope.hosts.isDeclared(text) || !(text.contains(":") || text.matches("[0-9.]+"))) {
      return scope.hosts.lookup(via);
    }
    Optional<IpAddress> address = via.parse(IpAddress::parse);
    List<Host> found =
        address.map(byAddress::get).orElse(List.of()).stream()
            .filter(host -> host.port().node().equals(node))
            .toList();
    if (address.isPresent() && found.size() != 1) {
      via.error(text + " is not the address of one host on node " + node + "; write a host's name");
      return Optional.empty();
    }
    return found.stream().findFirst();
  }

  ImmutableList<StaticRoute> routesOf(String node) {
    return ImmutableList.sortedCopyOf(
        Comparator.comparing(StaticRoute::prefix).thenComparingInt(route -> route.via().vrf().id()),
        routes.get(node));
  }
}
