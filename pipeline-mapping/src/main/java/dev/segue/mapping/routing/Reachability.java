package dev.segue.mapping.routing;

import com.google.common.collect.ImmutableSet;
import dev.segue.mapping.live.Outages;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.packets.address.Ip6Address;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Where packets can get to, given what is down. Immutable and safe to share. */
public final class Reachability {
  private final Network network;
  private final Prefixes prefixes;
  private final Outages outages;
  private final ShortestPaths paths;

  public Reachability(Network network, Prefixes prefixes, Outages outages) {
    this.network = network;
    this.prefixes = prefixes;
    this.outages = outages;
    paths = new ShortestPaths(network, outages);
  }

  public ShortestPaths paths() {
    return paths;
  }

  public boolean reaches(String from, String to) {
    return !paths.nearest(from, Destination.of(to)).isEmpty();
  }

  /**
   * The first segment that a packet from {@code headend} could not get through (RFC 9256, 5.1).
   * Segments after the packet has left the known nodes cannot be checked, and pass.
   */
  public Optional<Segment> firstUnreachable(String headend, List<? extends Segment> segments) {
    Set<String> at = Set.of(headend);
    for (Segment segment : segments) {
      Optional<Set<String>> next = step(at, segment);
      if (next.isEmpty()) {
        return Optional.of(segment);
      }
      at = next.get();
    }
    return Optional.empty();
  }

  /** The owners that a packet may arrive at by way of {@code via}; none if it may be lost. */
  public ImmutableSet<String> arrivals(String from, List<Ip6Address> via, Destination to) {
    Set<String> at = Set.of(from);
    for (Ip6Address segment : via) {
      Optional<Set<String>> next = step(at, new Segment.Srv6(segment));
      if (next.isEmpty()) {
        return ImmutableSet.of();
      }
      // A detour that leaves the known nodes is taken to come back where it left.
      at = next.get().isEmpty() ? at : next.get();
    }
    ImmutableSet.Builder<String> owners = ImmutableSet.builder();
    for (String node : at) {
      Set<String> nearest = paths.nearest(node, to);
      if (nearest.isEmpty()) {
        return ImmutableSet.of();
      }
      owners.addAll(nearest);
    }
    return owners.build();
  }

  /** The known nodes that may have the packet after a segment, or empty if it may be lost. */
  private Optional<Set<String>> step(Set<String> at, Segment segment) {
    Set<String> next = new HashSet<>();
    for (String node : at) {
      boolean passes =
          Cases.match(
              segment,
              srv6 -> route(node, srv6.address(), next),
              mpls -> switchLabel(node, mpls.label(), next));
      if (!passes) {
        return Optional.empty();
      }
    }
    return Optional.of(next);
  }

  private boolean route(String from, Ip6Address address, Set<String> next) {
    Set<String> owners =
        prefixes.lookUp(address).map(to -> paths.nearest(from, to)).orElse(ImmutableSet.of());
    return !owners.isEmpty() && owners.stream().allMatch(owner -> execute(owner, address, next));
  }

  private boolean execute(String node, Ip6Address address, Set<String> next) {
    Sid sid = network.sidAt(node, address).orElse(null);
    if (sid != null) {
      return Cases.match(
          sid.behavior(),
          end -> stay(node, next),
          endX -> cross(new Port(node, endX.port()), next),
          endT -> !endT.vrf().isGlobal() || stay(node, next),
          endDt -> stay(node, next),
          endDx -> stay(node, next),
          binding -> enter(binding.policy(), next),
          proxy -> stay(node, next));
    }
    if (network.node(node).address().equals(address)
        || network.hostsOf(node).stream().anyMatch(host -> host.sids().containsValue(address))) {
      return stay(node, next);
    }
    // Unless a host has it, it is an unused address of the locator.
    return prefixes.attachedTo(node).stream().anyMatch(to -> to.prefix().contains(address));
  }

  private boolean switchLabel(String node, int value, Set<String> next) {
    Label label = network.labelAt(node, value).orElse(null);
    if (label == null) {
      next.add(node);
      return value == 0
          || value == 2
          || network.pathSegments(node).contains(new Segment.Mpls(value));
    }
    return Cases.match(
        label.action(),
        adjacency -> cross(new Port(node, adjacency.port()), next),
        toNode -> travel(node, label.node(), next),
        binding -> enter(binding.policy(), next),
        toVrf -> travel(node, label.node(), next));
  }

  // Each of these adds the node that has the packet next, and says whether the packet gets there.

  private static boolean stay(String node, Set<String> next) {
    next.add(node);
    return true;
  }

  private boolean travel(String from, String to, Set<String> next) {
    next.add(to);
    return reaches(from, to);
  }

  private boolean enter(String policy, Set<String> next) {
    network.policy(policy).endpoint().node().ifPresent(next::add);
    return true;
  }

  private boolean cross(Port port, Set<String> next) {
    Optional<Link> link = network.linkAt(port);
    link.ifPresent(found -> next.add(found.other(port).node()));
    return link.map(outages::carries).orElse(true);
  }
}
