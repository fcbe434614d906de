package dev.segue.mapping.plan;

import static dev.segue.p4rt.entries.Updates.entity;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.MultimapBuilder;
import com.google.common.collect.Sets;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DomainDestinationTable;
import dev.segue.mapping.bindings.DomainSourceTable;
import dev.segue.mapping.bindings.NextHopsTable;
import dev.segue.mapping.bindings.RouteIpv4Table;
import dev.segue.mapping.bindings.RouteIpv6Table;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.routing.Destination;
import dev.segue.mapping.routing.PrefixMap;
import dev.segue.mapping.routing.Prefixes;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Supplier;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/**
 * The part of a plan that is the same on every node. It is made once and its entries are shared.
 */
final class SharedPlan {
  /** Where an S-BFD request may be sent under labels (RFC 7881, 5.1). */
  static final IpPrefix LOOPBACK_IPV4 = IpPrefix.parse("127.0.0.0/8");

  static final IpPrefix LOOPBACK_IPV6 = IpPrefix.parse("::ffff:7f00:0/104");

  /** A route, as installed on every node that does not own its prefix. */
  record Remote(IpPrefix prefix, Destination destination, Entity route) {}

  final Network network;
  final Prefixes prefixes;
  final Ids<Destination> groups;
  final boolean labelled;

  /** By group id, so that a node's groups come out in order. */
  final List<Destination> destinations;

  private final List<Remote> routes;
  private final ListMultimap<String, Remote> routesByOwner =
      MultimapBuilder.hashKeys().arrayListValues().build();
  private final Map<Destination, TableEntry> matches;
  private final Supplier<List<Entity>> edge = Suppliers.memoize(this::edgeFilter);

  private final Supplier<List<Entity>> lastSegments;

  SharedPlan(Network network) {
    this.network = network;
    lastSegments = Suppliers.memoize(() -> ProxyVrfEntries.lastSegments(network));
    prefixes = new Prefixes(network);
    groups = new Ids<>(prefixes.destinations(), 1, 0xffff, "destinations");
    destinations =
        ImmutableList.sortedCopyOf(Comparator.comparingInt(groups::of), prefixes.destinations());
    labelled = network.nodes().values().stream().anyMatch(node -> !node.labels().isEmpty());
    matches =
        Maps.toMap(destinations, to -> NextHopsTable.match(new NextHopsTable.Key(groups.of(to))));
    routes = remoteRoutes();
    for (Remote remote : routes) {
      Destination to = remote.destination();
      Sets.union(to.active(), to.standby()).forEach(node -> routesByOwner.put(node, remote));
    }
  }

  List<Remote> routes() {
    return routes;
  }

  /** The index of this prefix in {@link #routes}. */
  OptionalInt indexOfRoute(IpPrefix prefix) {
    int place = prefixes.global().keySet().asList().indexOf(prefix);
    return place < 0 ? OptionalInt.empty() : OptionalInt.of(place);
  }

  /** The routes that may end at a node. */
  List<Remote> routesTo(String node) {
    return routesByOwner.get(node);
  }

  /** A group's entry without its action. */
  TableEntry match(Destination to) {
    return requireNonNull(matches.get(to));
  }

  /** The filter that keeps untrusted hosts out of the SR domain (RFC 8754, 5.1). */
  List<Entity> edge() {
    return edge.get();
  }

  /** The VRF behind each SID that decapsulates. */
  List<Entity> lastSegments() {
    return lastSegments.get();
  }

  boolean answersLoopback(Node node) {
    return labelled && node.reflector().isPresent();
  }

  int groupOf(String node) {
    return groups.of(Destination.of(node));
  }

  static <A extends RouteIpv4Table.Action & RouteIpv6Table.Action> Entity route(
      Vrf vrf, IpPrefix prefix, A action) {
    return entity(
        prefix.isIp6()
            ? RouteIpv6Table.entry(new RouteIpv6Table.Key(vrf.id(), prefix), action)
            : RouteIpv4Table.entry(new RouteIpv4Table.Key(vrf.id(), prefix), action));
  }

  private List<Remote> remoteRoutes() {
    List<Remote> all = new ArrayList<>();
    prefixes
        .global()
        .forEach(
            (prefix, to) ->
                all.add(
                    new Remote(
                        prefix,
                        to,
                        route(Vrf.GLOBAL, prefix, new Actions.ToGroup(groups.of(to))))));
    return all;
  }

  private List<Entity> edgeFilter() {
    PrefixMap<Boolean> denied = new PrefixMap<>();
    prefixes.domain().forEach(prefix -> denied.put(prefix, true));
    if (labelled) {
      denied.put(LOOPBACK_IPV6, true);
    }
    // The filter knows no VRFs, so a VRF's subnet must not open part of the domain to everyone.
    for (Host host : network.hosts().values()) {
      for (InterfaceAddress own : host.addresses()) {
        IpPrefix subnet = own.subnet();
        if (host.vrf().isGlobal() && !denied.has(subnet) && denied.covering(subnet).orElse(false)) {
          denied.put(subnet, false);
        }
      }
    }
    for (Node node : network.nodes().values()) {
      for (Sid sid : node.sids()) {
        if (!denied.covering(sid.prefix()).orElse(false)) {
          denied.put(sid.prefix(), true);
        }
      }
    }
    List<Entity> targets = new ArrayList<>();
    List<Entity> sources = new ArrayList<>();
    denied
        .sorted()
        .forEach(
            (prefix, deny) -> {
              boolean isNode =
                  prefix.length() == 128
                      && network.nodeAt((Ip6Address) prefix.address()).isPresent();
              DomainDestinationTable.Action to =
                  isNode
                      ? new Actions.GuardNode()
                      : deny ? new Actions.Deny() : new Actions.Permit();
              DomainSourceTable.Action from = deny ? new Actions.Deny() : new Actions.Permit();
              targets.add(
                  entity(DomainDestinationTable.entry(new DomainDestinationTable.Key(prefix), to)));
              sources.add(entity(DomainSourceTable.entry(new DomainSourceTable.Key(prefix), from)));
            });
    targets.addAll(sources);
    return targets;
  }
}
