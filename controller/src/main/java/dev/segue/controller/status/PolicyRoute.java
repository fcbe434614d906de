package dev.segue.controller.status;

import dev.segue.controller.status.internal.Topology;
import dev.segue.mapping.live.InstanceState;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.live.PathChoice;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Protection;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.mapping.routing.Destination;
import dev.segue.mapping.routing.Prefixes;
import dev.segue.mapping.routing.ShortestPaths;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The links that a policy's traffic takes now, for the page to draw. */
final class PolicyRoute {
  /** One direction of an edge of the {@link Topology}. */
  record Step(String link, String from, String to) {}

  private final Network network;
  private final LiveState state;
  private final Prefixes prefixes;
  private final ShortestPaths paths;
  private final Set<Step> steps = new LinkedHashSet<>();
  private final Set<String> entered = new HashSet<>();

  PolicyRoute(Network network, LiveState state, Prefixes prefixes, ShortestPaths paths) {
    this.network = network;
    this.state = state;
    this.prefixes = prefixes;
    this.paths = paths;
  }

  List<Step> of(Policy policy) {
    enter(policy);
    return List.copyOf(steps);
  }

  /** Each method returns the nodes that may have the packet next: none if that is unknown. */
  private Set<String> enter(Policy policy) {
    Set<String> ends = new HashSet<>();
    PathChoice choice = state.choice(policy.name()).orElseGet(() -> PathChoice.best(policy));
    if (!(choice instanceof PathChoice.Active active) || !entered.add(policy.name())) {
      return ends;
    }
    List<SegmentList> lists =
        policy.candidatePaths().stream()
            .filter(path -> path.name().equals(active.candidatePath()))
            .flatMap(path -> path.lists().stream())
            .filter(list -> active.lists().contains(list.name()))
            .toList();
    for (SegmentList list : lists) {
      Set<String> at = follow(Set.of(policy.headend()), list.segments());
      Optional<String> tail = policy.endpoint().node();
      at.forEach(
          node -> ends.addAll(tail.map(t -> route(node, Destination.of(t))).orElse(Set.of(node))));
    }
    entered.remove(policy.name());
    return ends;
  }

  private Set<String> follow(Set<String> start, List<? extends Segment> segments) {
    Set<String> at = start;
    for (Segment segment : segments) {
      Set<String> next = new HashSet<>();
      for (String node : at) {
        next.addAll(
            Cases.match(
                segment, srv6 -> visit(node, srv6.address()), mpls -> visit(node, mpls.label())));
      }
      at = next;
    }
    return at;
  }

  private Set<String> visit(String from, Ip6Address address) {
    Set<String> next = new HashSet<>();
    for (String owner : prefixes.lookUp(address).map(to -> route(from, to)).orElse(Set.of())) {
      next.addAll(
          network
              .sidAt(owner, address)
              .map(sid -> execute(owner, sid.behavior()))
              .orElse(Set.of(owner)));
    }
    return next;
  }

  private Set<String> execute(String node, Behavior behavior) {
    return Cases.match(
        behavior,
        end -> Set.of(node),
        endX -> cross(new Port(node, endX.port())),
        endT -> Set.of(node),
        endDt -> Set.of(node),
        endDx -> Set.of(node),
        binding -> enter(network.policy(binding.policy())),
        proxy -> serve(node, proxy));
  }

  private Set<String> visit(String from, int value) {
    Label label = network.labelAt(from, value).orElse(null);
    if (label == null) {
      return Set.of();
    }
    return Cases.match(
        label.action(),
        adjacency -> cross(new Port(from, adjacency.port())),
        toNode -> route(from, Destination.of(label.node())),
        binding -> enter(network.policy(binding.policy())),
        toVrf -> route(from, Destination.of(label.node())));
  }

  private Set<String> serve(String node, Proxy proxy) {
    List<Attachment> usable = usable(node, proxy);
    for (Attachment each : usable) {
      String machine = Topology.nameOf(each.service(), each.instance());
      steps.add(new Step(each.out().toString(), node, machine));
      steps.add(new Step(each.in().toString(), machine, node));
    }
    if (!usable.isEmpty()) {
      return Set.of(node);
    }
    for (Protection method : proxy.protection()) {
      if (!(method instanceof Protection.Backup backup)) {
        return Set.of(node);
      }
      if (network.sidsAt(backup.sid()).stream().anyMatch(sid -> works(node, sid))) {
        Set<String> at =
            follow(Set.of(node), backup.via().stream().map(Segment.Srv6::new).toList());
        return follow(at, List.of(new Segment.Srv6(backup.sid())));
      }
    }
    return Set.of();
  }

  private boolean works(String from, Sid backup) {
    return backup.behavior() instanceof Proxy proxy
        && !usable(backup.node(), proxy).isEmpty()
        && !paths.nearest(from, Destination.of(backup.node())).isEmpty();
  }

  private List<Attachment> usable(String node, Proxy proxy) {
    return network.service(proxy.service()).attachmentsAt(node).stream()
        .filter(
            each ->
                Set.of(InstanceState.UP, InstanceState.OVERLOADED).contains(state.instance(each)))
        .toList();
  }

  /** Every shortest path. */
  private Set<String> route(String from, Destination to) {
    Set<String> seen = new HashSet<>(Set.of(from));
    Deque<String> open = new ArrayDeque<>(seen);
    while (!open.isEmpty()) {
      String node = open.remove();
      for (int port : paths.ports(node, to)) {
        cross(new Port(node, port)).stream().filter(seen::add).forEach(open::add);
      }
    }
    return paths.nearest(from, to);
  }

  private Set<String> cross(Port port) {
    Link link = network.linkAt(port).orElse(null);
    if (link == null) {
      return Set.of();
    }
    String far = link.other(port).node();
    steps.add(new Step(link.name(), port.node(), far));
    return Set.of(far);
  }
}
