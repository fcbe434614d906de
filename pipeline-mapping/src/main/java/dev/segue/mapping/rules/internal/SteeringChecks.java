package dev.segue.mapping.rules.internal;

import com.google.common.collect.Iterables;
import dev.segue.mapping.internal.CacheOwners;
import dev.segue.mapping.internal.Inflow;
import dev.segue.mapping.internal.Tenant;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Peer;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.mapping.routing.Destination;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.TunnelWalks.Dropped;
import dev.segue.mapping.rules.internal.TunnelWalks.Handed;
import dev.segue.mapping.rules.internal.TunnelWalks.Outcome;
import dev.segue.mapping.rules.internal.TunnelWalks.Routed;
import dev.segue.mapping.rules.internal.report.DraftSource;
import dev.segue.mapping.rules.internal.report.ModelSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import dev.segue.packets.address.IpPrefix;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Warns of each steering rule whose traffic cannot arrive, or arrives at another customer. */
final class SteeringChecks {
  private record Rule(Policy policy, Steering.ByPrefix steering) {}

  /** Packets for a prefix, about to be looked up. */
  private record Lookup(Routed table, IpPrefix prefix) {}

  private final Network network;
  private final DraftSource source;
  private final ForwardingPaths paths;
  private final AddressChecks addresses;
  private final TunnelWalks walks;
  private final Map<Routed, PrefixRoutes<Rule>> steered = new HashMap<>();
  private final Map<Vrf, PrefixRoutes<Host>> subnets = new HashMap<>();

  SteeringChecks(
      Network network,
      DraftSource source,
      ForwardingPaths paths,
      ConnectedComponents components,
      AddressChecks addresses) {
    this.network = network;
    this.source = source;
    this.paths = paths;
    this.addresses = addresses;
    walks = new TunnelWalks(network, paths, components);
    for (Policy policy : network.policies().values()) {
      for (Steering.ByPrefix by : Iterables.filter(policy.steering(), Steering.ByPrefix.class)) {
        rulesOf(new Routed(policy.headend(), by.vrf())).add(by.prefix(), new Rule(policy, by));
      }
    }
    for (Host host : network.hosts().values()) {
      if (!host.bridged()) {
        host.addresses().forEach(own -> subnetsOf(host.vrf()).add(own.subnet(), host));
      }
    }
  }

  private PrefixRoutes<Rule> rulesOf(Routed table) {
    return steered.computeIfAbsent(table, key -> new PrefixRoutes<>());
  }

  private PrefixRoutes<Host> subnetsOf(Vrf vrf) {
    return subnets.computeIfAbsent(vrf, key -> new PrefixRoutes<>());
  }

  void check(List<Policy> policies) {
    for (Policy policy : policies) {
      for (int i = 0; i < policy.steering().size(); i++) {
        check(
            policy,
            policy.steering().get(i),
            ModelSite.of(source, policy).item(Place.Kind.STEERING_RULE, i));
      }
    }
  }

  /** The site of the prefix or port that a rule matches. */
  static ProblemSite matchOf(Steering rule, ModelSite atRule) {
    return atRule.field(Cases.match(rule, byPrefix -> "prefix", byPort -> "port"));
  }

  private void check(Policy policy, Steering rule, ModelSite atRule) {
    ProblemSite serviceSid = atRule.field("service-sid");
    if (rule.serviceSid().orElse(null) instanceof Segment.Srv6 sid
        && !addresses.reaches(sid.address())) {
      serviceSid.warn("no node or host has " + sid + ", and no route leads to it");
      return;
    }
    ProblemSite at = matchOf(rule, atRule);
    Set<Outcome> seen = new HashSet<>();
    FrameSizes sizes = new FrameSizes(network, paths);
    ModelSite.forEachList(
        source,
        policy,
        (list, atList) -> {
          if (CacheOwners.of(network)
              .bar(new Inflow(policy.name(), Optional.of(rule)), list)
              .isPresent()) {
            // The headend drops this traffic, and ChainWarnings warns of that.
            return;
          }
          TunnelWalks.Walk walk = walks.of(policy, list, rule);
          for (Outcome outcome : walk.outcomes()) {
            if (!seen.add(outcome)) {
              continue;
            }
            if (outcome instanceof Dropped dropped) {
              ProblemSite last = atList.item(Place.Kind.SEGMENT, list.segments().size() - 1);
              (rule.serviceSid().isPresent() ? serviceSid : last).warn(dropped.why());
            } else {
              fault(policy, rule, outcome).ifPresent(at::warn);
            }
          }
          if (rule instanceof Steering.ByPort) {
            sizes.add(walk);
          }
        });
    if (rule instanceof Steering.ByPort by
        && network.peer(new Port(policy.headend(), by.port())).orElse(null)
            instanceof Peer.OfHost from) {
      sizes.warning(from.host()).ifPresent(at::warn);
    }
  }

  private Optional<String> fault(Policy policy, Steering rule, Outcome outcome) {
    return Cases.match(
        rule,
        byPrefix -> prefixFault(new Rule(policy, byPrefix), outcome),
        byPort -> portFault(new Port(policy.headend(), byPort.port()), outcome));
  }

  private static Optional<String> portFault(Port from, Outcome outcome) {
    return outcome instanceof Handed to && to.host().port().equals(from)
        ? Optional.of(
            "these frames go back to "
                + to.host().name()
                + ", which sent them; end with the far port's SID")
        : Optional.empty();
  }

  private Optional<String> prefixFault(Rule steering, Outcome outcome) {
    return OutcomeCases.match(
        outcome,
        // A network with no hosts yet has no traffic to lose.
        routed ->
            network.hosts().isEmpty()
                ? Optional.empty()
                : deadEnd(steering, routed).or(() -> otherCustomer(steering.steering(), routed)),
        handed -> otherHost(steering.steering(), handed.host()),
        dropped -> Optional.empty(),
        unknown -> Optional.empty());
  }

  /** A rule may lead into another VRF on purpose, but probably not for a subnet that both have. */
  private Optional<String> otherCustomer(Steering.ByPrefix rule, Routed table) {
    return subnetsOf(rule.vrf())
        .covering(rule.prefix())
        .filter(own -> !table.vrf().equals(rule.vrf()))
        .filter(own -> subnetsOf(table.vrf()).covering(rule.prefix()).isPresent())
        .map(
            own ->
                "traffic for %s leaves the tunnel in %s, though %s has that subnet in %s; end with a SID of %4$s"
                    .formatted(
                        rule.prefix(),
                        new Tenant.Table(table.vrf()),
                        own.getValue().name(),
                        new Tenant.Table(rule.vrf())));
  }

  /** A host may be a router, so it is wrong only when another host has the prefix. */
  private Optional<String> otherHost(Steering.ByPrefix rule, Host host) {
    boolean has =
        host.addresses().stream().anyMatch(own -> own.subnet().overlaps(rule.prefix()))
            || network.node(host.port().node()).routes().stream()
                .anyMatch(
                    route ->
                        route.via().name().equals(host.name())
                            && route.prefix().overlaps(rule.prefix()));
    if (has) {
      return otherCustomer(rule, new Routed(host.port().node(), host.vrf()));
    }
    return subnetsOf(rule.vrf())
        .covering(rule.prefix())
        .filter(owner -> !host.trusted())
        .map(
            owner ->
                "traffic for %s is handed to %s, though %s has that subnet; end with a SID that leads there"
                    .formatted(rule.prefix(), host.name(), owner.getValue().name()));
  }

  /** Follows routes and other rules from the tunnel's end, until some of the prefix arrives. */
  private Optional<String> deadEnd(Rule rule, Routed end) {
    IpPrefix whole = rule.steering().prefix();
    Set<Lookup> seen = new HashSet<>();
    Deque<Lookup> open = new ArrayDeque<>(List.of(new Lookup(end, whole)));
    boolean loops = false;
    while (!open.isEmpty()) {
      Lookup lookup = open.remove();
      if (!seen.add(lookup)) {
        continue;
      }
      PrefixRoutes<Rule> rules = rulesOf(lookup.table());
      if (isDelivered(lookup, rules)) {
        return Optional.empty();
      }
      for (Map.Entry<IpPrefix, Rule> next : rules.overlapping(lookup.prefix()).toList()) {
        loops |= next.getValue().equals(rule);
        if (steer(next.getValue(), narrower(next.getKey(), lookup.prefix()), open)) {
          return Optional.empty();
        }
      }
      if (rules.covering(lookup.prefix()).isEmpty() && route(lookup, open)) {
        return Optional.empty();
      }
    }
    String start = "traffic for " + whole + " leaves the tunnel at node " + end.node();
    return Optional.of(
        loops
            ? start
                + ", and comes back to this rule in a loop; end with a SID of the node that has the prefix"
            : start
                + ", from where no route of "
                + new Tenant.Table(end.vrf())
                + " takes it to a host; end with another SID, or add a route");
  }

  /** A node's own route wins over a rule for a wider prefix, and over no other. */
  private boolean isDelivered(Lookup lookup, PrefixRoutes<Rule> rules) {
    return paths
        .attached(lookup.table().node(), lookup.table().vrf())
        .overlapping(lookup.prefix())
        .map(Map.Entry::getKey)
        .anyMatch(
            own ->
                rules
                    .covering(narrower(own, lookup.prefix()))
                    .filter(rule -> rule.getKey().length() >= own.length())
                    .isEmpty());
  }

  /** Adds the lookups at the ends of a rule's tunnels, or returns true if one needs none. */
  private boolean steer(Rule rule, IpPrefix prefix, Deque<Lookup> open) {
    for (SegmentList list : rule.policy().lists().toList()) {
      for (Outcome outcome : walks.of(rule.policy(), list, rule.steering()).outcomes()) {
        boolean needsNoLookup =
            OutcomeCases.match(
                outcome,
                routed -> {
                  open.add(new Lookup(routed, prefix));
                  return false;
                },
                handed -> true,
                dropped -> false,
                unknown -> true);
        if (needsNoLookup) {
          return true;
        }
      }
    }
    return false;
  }

  /** Adds the lookups at the next hops, or returns true if the prefix is this node's own. */
  private boolean route(Lookup lookup, Deque<Lookup> open) {
    if (!lookup.table().vrf().isGlobal()) {
      return false;
    }
    String node = lookup.table().node();
    for (Map.Entry<IpPrefix, Destination> route :
        paths.global().overlapping(lookup.prefix()).toList()) {
      if (route.getValue().active().contains(node)) {
        return true;
      }
      for (String next : paths.nextHops(node, route.getValue())) {
        open.add(
            new Lookup(new Routed(next, Vrf.GLOBAL), narrower(route.getKey(), lookup.prefix())));
      }
    }
    return false;
  }

  private static IpPrefix narrower(IpPrefix one, IpPrefix other) {
    return one.length() > other.length() ? one : other;
  }
}
