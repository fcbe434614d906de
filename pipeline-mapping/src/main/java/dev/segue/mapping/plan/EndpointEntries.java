package dev.segue.mapping.plan;

import static dev.segue.p4rt.entries.Updates.entity;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.TopLabelTable;
import dev.segue.mapping.internal.Inflow;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Flavors;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.mapping.routing.Destination;
import dev.segue.mapping.routing.ShortestPaths;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import p4.v1.P4RuntimeOuterClass.Entity;

/** What a node does with packets for itself: its SIDs, its addresses and its labels. */
final class EndpointEntries {
  /** IPv4 and IPv6 Explicit NULL (RFC 3032, 2.1; RFC 4182). */
  private static final ImmutableList<Integer> EXPLICIT_NULLS = ImmutableList.of(0, 2);

  private final SharedPlan shared;
  private final Node node;
  private final PolicyEntries policies;
  private final ProxyEntries proxies;

  EndpointEntries(SharedPlan shared, Node node, PolicyEntries policies, ProxyEntries proxies) {
    this.shared = shared;
    this.node = node;
    this.policies = policies;
    this.proxies = proxies;
  }

  void addAll(ShortestPaths paths, List<Entity> out) {
    Map<MySidTable.Key, MySidTable.Action> own = new LinkedHashMap<>();
    for (Host host : shared.network.hostsOf(node.name())) {
      for (InterfaceAddress gateway : host.gateways()) {
        if (gateway.address() instanceof Ip6Address address) {
          own.put(key(host.vrf(), address.hostPrefix()), new Actions.GatewayAddress());
        }
      }
    }
    own.put(key(Vrf.GLOBAL, node.address().hostPrefix()), new Actions.NodeAddress());
    if (shared.answersLoopback(node)) {
      own.put(key(Vrf.GLOBAL, SharedPlan.LOOPBACK_IPV6), new Actions.NodeAddress());
    }
    for (Sid sid : node.sids()) {
      if (!sid.standby()) {
        own.put(key(Vrf.GLOBAL, sid.prefix()), action(sid));
      }
    }
    own.forEach((key, action) -> out.add(entity(MySidTable.entry(key, action))));
    addStandby(paths, out);
    addLabels(out);
  }

  /**
   * A standby owner has its SID installed only while no active owner can be reached. Otherwise it
   * would take the packets that merely pass through it on their way to the active owner.
   */
  void addStandby(ShortestPaths paths, List<Entity> out) {
    for (Sid sid : node.sids()) {
      if (sid.standby()
          && paths.endsAt(
              node.name(), Destination.ofOwners(shared.network.sidsNamed(sid.name())))) {
        out.add(entity(MySidTable.entry(key(Vrf.GLOBAL, sid.prefix()), action(sid))));
      }
    }
  }

  private static MySidTable.Key key(Vrf vrf, IpPrefix prefix) {
    return new MySidTable.Key(vrf.id(), prefix);
  }

  private MySidTable.Action action(Sid sid) {
    Flavors f = sid.behavior().flavors();
    return Cases.match(
        sid.behavior(),
        end -> new Actions.End(f.psp(), f.usp(), f.usd(), f.blockBits(), f.csidBits()),
        endX ->
            new Actions.EndX(endX.port(), f.psp(), f.usp(), f.usd(), f.blockBits(), f.csidBits()),
        endT ->
            new Actions.EndT(
                endT.vrf().id(), f.psp(), f.usp(), f.usd(), f.blockBits(), f.csidBits()),
        EndpointEntries::tableLookup,
        EndpointEntries::crossConnect,
        binding -> encapsulation(sid, binding),
        proxy -> proxies.action(sid));
  }

  private static MySidTable.Action tableLookup(Behavior.EndDt dt) {
    int vrf = dt.vrf().id();
    if (dt.ipv4() && dt.ipv6()) {
      return new Actions.EndDt46(vrf);
    }
    return dt.ipv4() ? new Actions.EndDt4(vrf) : new Actions.EndDt6(vrf);
  }

  private static MySidTable.Action crossConnect(Behavior.EndDx dx) {
    return switch (dx.payload()) {
      case IPV4 -> new Actions.EndDx4(dx.port(), dx.vrf().id());
      case IPV6 -> new Actions.EndDx6(dx.port(), dx.vrf().id());
      case ETHERNET -> new Actions.EndDx2(dx.port());
    };
  }

  private MySidTable.Action encapsulation(Sid sid, Behavior.Binding binding) {
    int policy = policies.idOf(new Inflow(binding.policy(), Optional.empty()));
    return binding.relay().isPresent()
        ? new Actions.EndB6EncapsRelay(policy, binding.reduced(), sid.address())
        : new Actions.EndB6Encaps(policy, binding.reduced());
  }

  private void addLabels(List<Entity> out) {
    Map<Integer, TopLabelTable.Action> labels = new TreeMap<>();
    if (shared.labelled) {
      EXPLICIT_NULLS.forEach(value -> labels.put(value, new Actions.PopToVrf(Vrf.GLOBAL.id())));
    }
    for (Label label : shared.network.nodeLabels()) {
      labels.put(
          label.value(), new Actions.SwapToGroup(label.value(), shared.groupOf(label.node())));
    }
    for (Segment segment : shared.network.pathSegments(node.name())) {
      if (segment instanceof Segment.Mpls path) {
        labels.put(path.label(), new Actions.PopPathLabel());
      }
    }
    node.labels().forEach(label -> labels.put(label.value(), action(label.action())));
    labels.forEach(
        (value, action) ->
            out.add(entity(TopLabelTable.entry(new TopLabelTable.Key(value), action))));
  }

  private TopLabelTable.Action action(Label.Action action) {
    return Cases.match(
        action,
        adjacency -> new Actions.PopToPort(adjacency.port()),
        toNode -> new Actions.PopToVrf(Vrf.GLOBAL.id()),
        binding -> new Actions.PopToPolicy(policies.ids.of(binding.policy())),
        toVrf -> new Actions.PopToVrf(toVrf.vrf().id()));
  }
}
