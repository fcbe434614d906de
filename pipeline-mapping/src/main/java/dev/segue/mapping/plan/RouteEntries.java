package dev.segue.mapping.plan;

import static dev.segue.p4rt.entries.Updates.entity;

import com.google.common.collect.Iterables;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.NextHopsTable;
import dev.segue.mapping.bindings.internal.NextHopsVisitor;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.routing.Destination;
import dev.segue.mapping.routing.Prefixes;
import dev.segue.mapping.routing.ShortestPaths;
import dev.segue.packets.address.IpPrefix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.TableAction;

/** A node's routes and groups. Only the groups, and a standby's own prefixes, follow failures. */
final class RouteEntries {
  private static final int MAX_PORTS = 8;

  private record Key(Vrf vrf, IpPrefix prefix) {}

  private final SharedPlan shared;
  private final Node node;
  private final Map<Key, Entity> own = new LinkedHashMap<>();
  private final List<SharedPlan.Remote> standingBy;

  /** The indexes in {@link SharedPlan#routes} of the routes that differ on this node. */
  private final BitSet special = new BitSet();

  RouteEntries(SharedPlan shared, Node node) {
    this.shared = shared;
    this.node = node;
    for (Host host : shared.network.hostsOf(node.name())) {
      host.gateways().forEach(gateway -> toSelf(host.vrf(), gateway.address().hostPrefix()));
    }
    toSelf(Vrf.GLOBAL, node.address().hostPrefix());
    if (shared.answersLoopback(node)) {
      toSelf(Vrf.GLOBAL, SharedPlan.LOOPBACK_IPV4);
      toSelf(Vrf.GLOBAL, SharedPlan.LOOPBACK_IPV6);
    }
    for (Prefixes.Attached route : shared.prefixes.attachedTo(node.name())) {
      Host host = route.host();
      own.putIfAbsent(
          new Key(host.vrf(), route.prefix()),
          SharedPlan.route(host.vrf(), route.prefix(), new Actions.ToPort(host.port().number())));
    }
    standingBy = shared.routesTo(node.name()).stream().filter(this::standsBy).toList();
    shared.routesTo(node.name()).forEach(remote -> markSpecial(remote.prefix()));
    own.keySet().stream()
        .filter(key -> key.vrf().isGlobal())
        .forEach(key -> markSpecial(key.prefix()));
  }

  private void markSpecial(IpPrefix prefix) {
    shared.indexOfRoute(prefix).ifPresent(special::set);
  }

  private void toSelf(Vrf vrf, IpPrefix prefix) {
    own.put(new Key(vrf, prefix), SharedPlan.route(vrf, prefix, new Actions.ToSelf()));
  }

  private boolean standsBy(SharedPlan.Remote remote) {
    return remote.destination().standby().contains(node.name()) && !isOwn(remote);
  }

  private boolean isOwn(SharedPlan.Remote remote) {
    return own.containsKey(new Key(Vrf.GLOBAL, remote.prefix()));
  }

  /** Visits the node's addresses, subnets and static routes. */
  void forEachOwn(BiConsumer<Vrf, IpPrefix> visitor) {
    own.keySet().forEach(key -> visitor.accept(key.vrf(), key.prefix()));
  }

  void addRoutes(ShortestPaths paths, List<Entity> out) {
    out.addAll(own.values());
    for (int i = 0; i < shared.routes().size(); i++) {
      SharedPlan.Remote remote = shared.routes().get(i);
      if (!special.get(i)) {
        out.add(remote.route());
      } else if (!isOwn(remote) && owns(remote.destination())) {
        out.add(arrival(remote));
      }
    }
    addStandby(paths, out);
  }

  void addGroups(ShortestPaths paths, List<Entity> out) {
    // Hundreds of groups have the same few actions, and each takes far longer to make than to find.
    Map<List<Integer>, TableAction> actions = new HashMap<>();
    for (Destination to : shared.destinations) {
      if (!owns(to)) {
        TableAction action =
            actions.computeIfAbsent(
                ports(paths, to), ports -> group(to, ports).getTableEntry().getAction());
        out.add(entity(shared.match(to).toBuilder().setAction(action).build()));
      }
    }
  }

  long groupCount() {
    return shared.destinations.stream().filter(to -> !owns(to)).count();
  }

  /** Adds the entries that may differ, as each topology has them. */
  void addChanges(ShortestPaths before, ShortestPaths after, List<Entity> was, List<Entity> is) {
    addStandby(before, was);
    addStandby(after, is);
    for (Destination to :
        Iterables.filter(shared.destinations, before.mayDiffer(node.name(), after)::test)) {
      List<Integer> old = ports(before, to);
      List<Integer> now = ports(after, to);
      if (!old.equals(now)) {
        was.add(group(to, old));
        is.add(group(to, now));
      }
    }
  }

  private void addStandby(ShortestPaths paths, List<Entity> out) {
    for (SharedPlan.Remote remote : standingBy) {
      out.add(paths.endsAt(node.name(), remote.destination()) ? arrival(remote) : remote.route());
    }
  }

  private boolean owns(Destination to) {
    return to.active().contains(node.name());
  }

  private static Entity arrival(SharedPlan.Remote remote) {
    return SharedPlan.route(Vrf.GLOBAL, remote.prefix(), new Actions.ToSelf());
  }

  /** The ports of a group. With too many to hold, each destination leaves out different ones. */
  List<Integer> ports(ShortestPaths paths, Destination to) {
    List<Integer> ports = paths.ports(node.name(), to);
    return ports.size() <= MAX_PORTS
        ? ports
        : ports.stream()
            .sorted(Comparator.comparingLong(port -> Ids.hash(port + ":" + to)))
            .limit(MAX_PORTS)
            .sorted()
            .toList();
  }

  private Entity group(Destination to, List<Integer> ports) {
    return entity(NextHopsTable.entry(new NextHopsTable.Key(shared.groups.of(to)), action(ports)));
  }

  private NextHopsTable.Action action(List<Integer> ports) {
    if (ports.size() <= 1) {
      return ports.isEmpty() ? new Actions.NoNextHop() : new Actions.OnePort(ports.get(0));
    }
    int[] p = new int[MAX_PORTS];
    Arrays.setAll(p, i -> i < ports.size() ? ports.get(i) : 0);
    long seed = (Ids.hash(node.name()) & 0xffff_ffffL) | 1;
    return new Actions.Spread(ports.size(), seed, p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7]);
  }

  /** The inverse of {@link #action}. */
  static List<Integer> portsOf(NextHopsTable.Action action) {
    return new NextHopsVisitor<List<Integer>>() {
      @Override
      public List<Integer> onePort(Actions.OnePort one) {
        return List.of(one.port());
      }

      @Override
      public List<Integer> spread(Actions.Spread s) {
        return List.of(
                s.port0(), s.port1(), s.port2(), s.port3(), s.port4(), s.port5(), s.port6(),
                s.port7())
            .subList(0, Math.min(s.count(), MAX_PORTS));
      }

      @Override
      public List<Integer> noNextHop(Actions.NoNextHop none) {
        return List.of();
      }
    }.visit(action);
  }
}
