package dev.segue.mapping.rules.internal;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.ImmutableList;
import com.google.common.hash.Hashing;
import dev.segue.mapping.model.Bfd;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.Copies;
import dev.segue.mapping.rules.internal.report.DraftSource;
import dev.segue.mapping.rules.internal.report.ModelSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** {@code path-consistency: auto}: derives reverse lists and path segments from the topology. */
final class ReversePaths {
  private static final int FIRST_PATH_LABEL = 900_000;
  private static final int PATH_LABELS = (int) Bounds.LABEL.max() + 1 - FIRST_PATH_LABEL;

  private final Network network;
  private final DraftSource source;
  private final ForwardingPaths paths;
  // How to leave by a port, and how to reach a node, in each data plane.
  private final Map<List<Object>, Segment> segments = new HashMap<>();
  private final Set<List<Object>> pathLabels = new HashSet<>();
  private final Set<Place> listsWithDerivedReverse = new HashSet<>();

  ReversePaths(Network network, DraftSource source, ForwardingPaths paths) {
    this.network = network;
    this.source = source;
    this.paths = paths;
  }

  List<Policy> derive(List<Policy> policies) {
    network.nodes().values().forEach(this::index);
    // By name, so that the order given does not decide which of two lists gets a path label.
    return policies.stream()
        .sorted(Comparator.comparing(Policy::name))
        .map(policy -> policy.autoConsistent() ? complete(policy) : policy)
        .toList();
  }

  /** The list's reverse segments, unless they were derived, in which case they need no check. */
  List<Segment> givenReverse(SegmentList list, Place place) {
    return list.reverseSegments().isEmpty() || listsWithDerivedReverse.contains(place)
        ? List.of()
        : list.reverseSegments();
  }

  private void index(Node node) {
    for (Sid sid : node.sids()) {
      // PSP would strip the SRH that a second list or a path segment needs.
      if (network.sidsNamed(sid.name()).size() == 1 && !sid.behavior().flavors().psp()) {
        Segment segment = new Segment.Srv6(sid.address());
        Behaviors.adjacencyPort(sid.behavior())
            .ifPresent(
                port ->
                    segments.putIfAbsent(
                        List.of(Policy.DataPlane.SRV6, new Port(node.name(), port)), segment));
        if (Behaviors.isEnd(sid.behavior())) {
          segments.putIfAbsent(List.of(Policy.DataPlane.SRV6, node.name()), segment);
        }
      }
    }
    for (Label label : node.labels()) {
      Segment segment = new Segment.Mpls(label.value());
      Optional<Object> leadsTo =
          Cases.match(
              label.action(),
              adjacency -> Optional.of(new Port(node.name(), adjacency.port())),
              toNode -> Optional.of(node.name()),
              binding -> Optional.empty(),
              toVrf -> Optional.empty());
      leadsTo.ifPresent(to -> segments.putIfAbsent(List.of(Policy.DataPlane.MPLS, to), segment));
    }
    network
        .pathSegments(node.name())
        .forEach(segment -> pathLabels.add(List.of(node.name(), segment)));
  }

  private Policy complete(Policy policy) {
    ImmutableList.Builder<CandidatePath> completed = ImmutableList.builder();
    for (CandidatePath path : policy.candidatePaths()) {
      ImmutableList.Builder<SegmentList> lists = ImmutableList.builder();
      ModelSite.of(source, policy)
          .forEachList(path, (list, at) -> lists.add(complete(policy, list, at)));
      completed.add(path.withLists(lists.build()));
    }
    return Copies.withPaths(policy, completed.build());
  }

  private SegmentList complete(Policy policy, SegmentList list, ModelSite atList) {
    ProblemSite at = atList.field("segments");
    String tail = policy.endpoint().node().orElse(null);
    if (tail == null) {
      at.error(
          "the way back can be derived only from a tail that is a node of this file; remove 'path-consistency', and write 'reverse-segments'");
      return list;
    }
    ImmutableList<Segment> reverse = list.reverseSegments();
    if (reverse.isEmpty()) {
      reverse = reverse(policy, tail, list, at);
      listsWithDerivedReverse.add(atList.place());
    }
    Optional<Segment> path = list.pathSegment();
    if (path.isEmpty()
        && !reverse.isEmpty()
        && policy.bfd().orElseThrow().type() == Bfd.Type.S_BFD) {
      path = Optional.of(pathSegment(policy, network.node(tail), list, reverse));
    }
    return new SegmentList(
        list.name(), list.segments(), list.weight(), path, reverse, list.reversePathSegment());
  }

  /** Empty when the list is one shortest path, which plain routing retraces. */
  private ImmutableList<Segment> reverse(
      Policy policy, String tail, SegmentList list, ProblemSite at) {
    List<ForwardingPaths.Step> steps =
        paths.steps(policy.headend(), list.segments(), tail).orElse(null);
    if (steps == null) {
      at.error(
          "the way back cannot be derived past a binding, anycast or unknown segment; write 'reverse-segments'");
      return ImmutableList.of();
    }
    Policy.DataPlane plane = policy.dataPlane();
    ImmutableList.Builder<Segment> reverse = ImmutableList.builder();
    for (int i = steps.size() - 1; i >= 0; i--) {
      ForwardingPaths.Step step = steps.get(i);
      // Metrics are symmetric, so routing back to a node takes the links that routing from it took.
      // The headend's address does that at the end, and so does an End.X SID before its own link.
      boolean implied =
          i == 0
              || (plane == Policy.DataPlane.SRV6
                  && steps.get(i - 1).port().isPresent()
                  && across(plane, steps.get(i - 1)).isPresent());
      if (step.port().isEmpty() && implied) {
        continue;
      }
      List<Segment> back = step.port().isPresent() ? backAcross(plane, step) : backTo(plane, step);
      if (back.isEmpty()) {
        String kind =
            plane == Policy.DataPlane.MPLS ? "an adjacency label" : "an End.X SID without PSP";
        String node = plane == Policy.DataPlane.MPLS ? "a node label" : "an End SID without PSP";
        at.error(
            "the way back needs "
                + step.port()
                    .map(port -> kind + " for port " + paths.far(port))
                    .orElse(node + " on node " + step.from())
                + "; add one, or write 'reverse-segments'");
        return ImmutableList.of();
      }
      reverse.addAll(back);
    }
    return reverse.build();
  }

  private Optional<Segment> across(Policy.DataPlane plane, ForwardingPaths.Step step) {
    return step.port().map(port -> segments.get(List.of(plane, paths.far(port))));
  }

  private List<Segment> backAcross(Policy.DataPlane plane, ForwardingPaths.Step step) {
    return across(plane, step).stream().toList();
  }

  /** The node's own segment, or failing that each adjacency of the one shortest path to it. */
  private List<Segment> backTo(Policy.DataPlane plane, ForwardingPaths.Step step) {
    Segment direct = segments.get(List.of(plane, step.from()));
    if (direct != null) {
      return List.of(direct);
    }
    List<Port> ports = paths.ports(step.to(), step.from());
    boolean single = ports.stream().map(Port::node).distinct().count() == ports.size();
    return single && ports.stream().allMatch(port -> segments.containsKey(List.of(plane, port)))
        ? ports.stream().map(port -> requireNonNull(segments.get(List.of(plane, port)))).toList()
        : List.of();
  }

  /** A hash of the path, so that a change elsewhere in the network does not change it. */
  private Segment pathSegment(Policy policy, Node tail, SegmentList list, List<Segment> reverse) {
    long hash =
        Hashing.farmHashFingerprint64()
            .hashString(policy.name() + list.segments() + reverse, StandardCharsets.UTF_8)
            .asLong();
    if (policy.dataPlane() == Policy.DataPlane.SRV6) {
      Ip6Address base = (Ip6Address) tail.locator().map(IpPrefix::address).orElse(tail.address());
      return new Segment.Srv6(new Ip6Address(base.high(), hash));
    }
    int offset = Math.floorMod(hash, PATH_LABELS);
    for (int tried = 0; tried < PATH_LABELS; tried++) {
      int label = FIRST_PATH_LABEL + (offset + tried) % PATH_LABELS;
      if (network.labelAt(tail.name(), label).isEmpty()
          && pathLabels.add(List.of(tail.name(), new Segment.Mpls(label)))) {
        return new Segment.Mpls(label);
      }
    }
    // Every label is taken. ProbeChecks reports this one as used twice.
    return new Segment.Mpls(FIRST_PATH_LABEL + offset);
  }
}
