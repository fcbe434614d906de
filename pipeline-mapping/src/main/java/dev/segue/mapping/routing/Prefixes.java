package dev.segue.mapping.routing;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Multimaps;
import com.google.common.collect.SetMultimap;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.StaticRoute;
import dev.segue.mapping.model.Vrf;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.IpPrefix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** What an IGP would advertise: each prefix of the network, and the nodes that it leads to. */
public final class Prefixes {
  /** A prefix that a node sends to one of its hosts. */
  public record Attached(IpPrefix prefix, Host host) {}

  private record Subnet(Vrf vrf, IpPrefix prefix) {}

  private final PrefixMap<Destination> global = new PrefixMap<>();
  private final ImmutableSortedMap<IpPrefix, Destination> sorted;
  private final ImmutableSortedSet<IpPrefix> domain;
  private final ImmutableSet<Destination> destinations;
  private final Map<String, List<Attached>> attached = new HashMap<>();

  public Prefixes(Network network) {
    attach(network);
    SetMultimap<IpPrefix, String> owners = MultimapBuilder.hashKeys().hashSetValues().build();
    attached.forEach(
        (node, routes) ->
            routes.stream()
                .filter(route -> route.host().vrf().isGlobal())
                .forEach(route -> owners.put(route.prefix(), node)));
    Set<IpPrefix> inside = new TreeSet<>();
    List<Sid> sids = new ArrayList<>();
    for (Node node : network.nodes().values()) {
      List<IpPrefix> own = new ArrayList<>(List.of(node.address().hostPrefix()));
      node.locator().ifPresent(own::add);
      own.forEach(prefix -> owners.put(prefix, node.name()));
      inside.addAll(own);
      sids.addAll(node.sids());
    }
    owners.asMap().forEach((prefix, nodes) -> global.put(prefix, Destination.of(nodes)));

    // Shortest first, so that each SID is compared with the route that would otherwise take it.
    sids.sort(Comparator.comparingInt(sid -> sid.prefix().length()));
    Multimaps.index(sids, Sid::prefix)
        .asMap()
        .forEach(
            (prefix, sameSid) -> {
              Destination destination = Destination.ofOwners(sameSid);
              if (!global.covering(prefix).equals(Optional.of(destination))
                  || !sameSid.stream().allMatch(sid -> isInLocator(network, sid))) {
                global.put(prefix, destination);
                inside.add(prefix);
              }
            });
    for (Host host : network.hosts().values()) {
      host.sids().values().forEach(sid -> inside.add(sid.hostPrefix()));
    }

    sorted = ImmutableSortedMap.copyOfSorted(global.sorted());
    domain = ImmutableSortedSet.copyOf(inside);
    ImmutableSet.Builder<Destination> all = ImmutableSet.builder();
    network.nodes().keySet().forEach(node -> all.add(Destination.of(node)));
    destinations = all.addAll(sorted.values()).build();
  }

  private static boolean isInLocator(Network network, Sid sid) {
    return network.node(sid.node()).locator().filter(own -> own.contains(sid.prefix())).isPresent();
  }

  private void attach(Network network) {
    SetMultimap<Subnet, String> members = MultimapBuilder.hashKeys().hashSetValues().build();
    List<Host> routed = network.hosts().values().stream().filter(host -> !host.bridged()).toList();
    for (Host host : routed) {
      host.addresses()
          .forEach(own -> members.put(new Subnet(host.vrf(), own.subnet()), host.name()));
    }
    for (Host host : routed) {
      for (InterfaceAddress own : host.addresses()) {
        attach(own.subnet(), host);
        // A port has one peer, so hosts that share a subnet need a route each.
        if (members.get(new Subnet(host.vrf(), own.subnet())).size() > 1) {
          attach(own.address().hostPrefix(), host);
        }
      }
    }
    for (Node node : network.nodes().values()) {
      for (StaticRoute route : node.routes()) {
        attach(route.prefix(), route.via());
      }
    }
  }

  private void attach(IpPrefix prefix, Host host) {
    attached
        .computeIfAbsent(host.port().node(), node -> new ArrayList<>())
        .add(new Attached(prefix, host));
  }

  /** The global table. A VRF is not advertised: its sites reach each other through policies. */
  public ImmutableSortedMap<IpPrefix, Destination> global() {
    return sorted;
  }

  /** Where the global table leads an address. */
  public Optional<Destination> lookUp(IpAddress address) {
    return global.covering(address.hostPrefix());
  }

  /** The locators, the nodes' addresses, and the SIDs that have a route of their own. */
  public ImmutableSortedSet<IpPrefix> domain() {
    return domain;
  }

  /** Each node, and each set of nodes that shares a prefix. */
  public ImmutableSet<Destination> destinations() {
    return destinations;
  }

  /**
   * A node's subnets and then its static routes, in every VRF. Of equal prefixes the first wins.
   */
  public ImmutableList<Attached> attachedTo(String node) {
    return ImmutableList.copyOf(attached.getOrDefault(node, List.of()));
  }
}
