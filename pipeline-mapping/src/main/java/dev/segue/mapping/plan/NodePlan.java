package dev.segue.mapping.plan;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Multiset;
import dev.segue.mapping.bindings.ActivePathTable;
import dev.segue.mapping.bindings.Meters;
import dev.segue.mapping.bindings.MySidTable;
import dev.segue.mapping.bindings.NextHopsTable;
import dev.segue.mapping.bindings.ProxyChoiceTable;
import dev.segue.mapping.bindings.ProxyVrfTable;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.bindings.SegmentListTable;
import dev.segue.mapping.bindings.ServiceStateTable;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.PuntKind;
import dev.segue.mapping.model.Rate;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.routing.Reachability;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.MeterConfig;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** The parts of one node's plan. They hold ids and little else: entries are made on demand. */
final class NodePlan {
  private final SharedPlan shared;
  private final Node node;
  private final ReflectorEntries reflector;
  final RouteEntries routes;
  final PolicyEntries policies;
  final SteeringEntries steering;
  final ProxyEntries proxies;
  final PortEntries ports;
  final EndpointEntries endpoints;

  NodePlan(SharedPlan shared, Node node) {
    this.shared = shared;
    this.node = node;
    reflector = new ReflectorEntries(shared, node);
    routes = new RouteEntries(shared, node);
    policies = new PolicyEntries(shared, node);
    steering = new SteeringEntries(shared, node.name(), policies);
    proxies = new ProxyEntries(shared, node);
    ports = new PortEntries(shared.network.interfacesOf(node.name()), proxies);
    endpoints = new EndpointEntries(shared, node, policies, proxies);
  }

  ImmutableList<Entity> entries(LiveState state, Reachability reachability) {
    List<Entity> out = allButGroups(state, reachability);
    routes.addGroups(reachability.paths(), out);
    return ImmutableList.copyOf(out);
  }

  /** The most entries that each table holds in any state, by table id. */
  Multiset<Integer> tableUse(Reachability healthy) {
    Multiset<Integer> use = HashMultiset.create();
    List<Entity> entries = allButGroups(LiveState.HEALTHY, healthy);
    // Counted a run at a time, since a table's entries mostly come together.
    for (int start = 0, end = 0; start < entries.size(); start = end) {
      int table = entries.get(start).getTableEntry().getTableId();
      while (end < entries.size() && entries.get(end).getTableEntry().getTableId() == table) {
        end++;
      }
      use.add(table, end - start);
    }
    // Counted without working out the shortest paths.
    use.add(NextHopsTable.ID, (int) routes.groupCount());
    // A standby's SIDs are installed only at a failover, and need room then.
    use.add(MySidTable.ID, (int) node.sids().stream().filter(Sid::standby).count());
    return use;
  }

  private List<Entity> allButGroups(LiveState state, Reachability reachability) {
    List<Entity> out = new ArrayList<>();
    ports.addAll(state, out);
    if (ports.isEdge()) {
      out.addAll(shared.edge());
    }
    routes.addRoutes(reachability.paths(), out);
    policies.addAll(state, out);
    steering.addAll(state, routes, out);
    proxies.addAll(state, reachability, out);
    ProxyVrfEntries.addAll(shared, node, proxies.ids, out);
    endpoints.addAll(reachability.paths(), out);
    reflector.addAll(out);
    for (PuntKind kind : PuntKind.values()) {
      out.add(
          Meters.PUNT_METER.entry(
              PuntReason.valueOf(kind.name()).value(), meter(node.rateLimits().punt(kind))));
    }
    return out;
  }

  /** With equal rates, RFC 2698's meter is one token bucket. */
  private static MeterConfig meter(Rate rate) {
    return MeterConfig.newBuilder()
        .setCir(rate.perSecond())
        .setCburst(rate.burst())
        .setPir(rate.perSecond())
        .setPburst(rate.burst())
        .build();
  }

  Optional<String> subject(TableEntry entry) {
    return switch (entry.getTableId()) {
      case ActivePathTable.ID ->
          policies.ids.describe(ActivePathTable.key(entry).policy()).map(name -> "policy " + name);
      case SegmentListTable.ID -> {
        int path = SegmentListTable.key(entry).path();
        yield policies
            .paths
            .describe(path)
            .or(() -> reflector.paths.describe(path))
            .or(() -> proxies.paths.describe(path));
      }
      case NextHopsTable.ID ->
          shared.groups.describe(NextHopsTable.key(entry).group()).map(name -> "to " + name);
      case ServiceStateTable.ID ->
          proxies
              .services
              .describe(ServiceStateTable.key(entry).service())
              .map(name -> "service " + name);
      case ProxyChoiceTable.ID ->
          proxies.ids.describe(ProxyChoiceTable.key(entry).proxy()).map(name -> "SID " + name);
      case ProxyVrfTable.ID ->
          proxies.ids.describe(ProxyVrfTable.key(entry).proxy()).map(name -> "SID " + name);
      default -> Optional.empty();
    };
  }
}
