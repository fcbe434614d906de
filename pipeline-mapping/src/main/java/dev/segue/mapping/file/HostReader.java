package dev.segue.mapping.file;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Macs;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.rules.internal.parts.FieldRules;
import dev.segue.mapping.rules.internal.parts.HostRules;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.IpPrefix;
import dev.segue.packets.address.MacAddress;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Reads the hosts, and the static routes that lead to them. */
final class HostReader {
  private final ReaderContext context;
  private final HostRules rules;
  private final Map<String, Map<InterfaceAddress, Value>> written = new HashMap<>();

  HostReader(ReaderContext context, Value section) {
    this.context = context;
    this.rules = context.rules.hosts;
    for (Value.Entry entry : section.entries()) {
      context.hosts.declare(entry);
      context.rules.names.claimHost(entry.name(), context.site(entry.key()));
      read(entry).ifPresent(host -> context.hosts.define(host.name(), host));
    }
  }

  private Optional<Host> read(Value.Entry entry) {
    String name = entry.name();
    Mapping map =
        entry
            .value()
            .mapping("a host", "port", "addresses", "mac", "vrf", "mtu", "trusted", "sids");
    Value at = map.require("port");
    Optional<Port> port =
        context
            .port(at)
            .filter(each -> context.rules.ports.claimForHost(each, name, context.site(at)));
    Map<InterfaceAddress, Value> own = new LinkedHashMap<>();
    for (Value item : map.get("addresses").list()) {
      item.parse(InterfaceAddress::parse)
          .filter(address -> FieldRules.routable(address.address(), context.site(item)))
          .ifPresent(address -> own.put(address, item));
    }
    written.put(name, own);
    MacAddress mac = context.mac(map.get("mac")).orElseGet(() -> Macs.of(name));
    Optional<Vrf> vrf = context.vrf(map.get("vrf"));
    int mtu = CommonValues.mtu(map.get("mtu"));
    boolean trusted = map.get("trusted").bool().orElse(false);
    ImmutableMap<String, Ip6Address> sids = sids(map.get("sids"));
    HostRules.checkSidsAllowed(trusted, map.has("vrf"), map.has("sids"), context.site(map));
    if (port.isEmpty() || vrf.isEmpty() || context.nodes.get(port.get().node()).isEmpty()) {
      return Optional.empty();
    }
    context.rules.targets.needsVrf(port.get().node(), vrf.get(), context.site(map.get("vrf")));
    ImmutableList<InterfaceAddress> list = ImmutableList.copyOf(own.keySet());
    return Optional.of(
        new Host(
            name, port.get(), mac, map.has("mac"), list, vrf.get(), mtu, trusted, false, sids));
  }

  private ImmutableMap<String, Ip6Address> sids(Value section) {
    Map<String, Ip6Address> sids = new TreeMap<>();
    for (Value.Entry entry : section.entries()) {
      if (context.declareSegment(entry)) {
        context
            .routable(entry.value())
            .ifPresent(
                address -> {
                  sids.put(entry.name(), address);
                  context.segments.define(entry.name(), new Segment.Srv6(address));
                });
      }
    }
    return ImmutableMap.copyOf(sids);
  }

  /**
   * Checks addresses and reads routes, once the SIDs and policies have said which hosts are
   * bridged.
   */
  void finish() {
    for (Host read : List.copyOf(context.hosts.values())) {
      Host host = context.rules.ports.withBridging(read);
      context.hosts.define(host.name(), host);
      Map<InterfaceAddress, Value> addresses = requireNonNull(written.get(host.name()));
      rules.add(
          host,
          address -> context.site(requireNonNull(addresses.get(address))),
          sid -> context.site(context.segments.key(sid)));
    }
    context.nodeBodies.forEach(
        (node, body) -> body.get("routes").list().forEach(item -> route(node, item)));
    rules.checkGateways(context.hosts.values(), host -> context.site(context.hosts.key(host)));
  }

  private void route(String node, Value item) {
    Mapping map = item.mapping("a route", "prefix", "via");
    Optional<IpPrefix> prefix = CommonValues.prefix(map.require("prefix"));
    Optional<Host> via = nextHop(node, map.require("via"));
    if (prefix.isPresent() && via.isPresent()) {
      rules.addRoute(node, prefix.get(), via.get(), context.site(map));
    }
  }

  /** A host, by name or by address. */
  private Optional<Host> nextHop(String node, Value via) {
    String text = via.text().orElse(null);
    if (text == null) {
      return Optional.empty();
    } else if (context.hosts.isDeclared(text) || !(text.contains(":") || text.matches("[0-9.]+"))) {
      return context.hosts.lookup(via);
    }
    Optional<IpAddress> address = via.parse(IpAddress::parse);
    List<Host> found =
        address.map(rules::withAddress).orElse(List.of()).stream()
            .filter(host -> host.port().node().equals(node))
            .toList();
    if (address.isPresent() && found.size() != 1) {
      via.error(text + " is not the address of one host on node " + node + "; write a host's name");
      return Optional.empty();
    }
    return found.stream().findFirst();
  }
}
