package dev.segue.mapping.model.internal;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import dev.segue.mapping.internal.Itinerary;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Bfd;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.ProbePath;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.ReplyPath;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Srh;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The rules of draft-liu-spring-bfd-srv6-policy-encap and of the path consistency draft. */
final class Srv6Probes {
  /** A place on the list that a probe of one form cannot pass. */
  private record Obstacle(String place, String remedy) {}

  private final Network network;
  private final Policy policy;
  private final Ip6Address headend;
  private final Ip6Address tail;
  private final Optional<String> tailNode;
  private final boolean echo;
  private final boolean tunnel;
  private final List<Ip6Address> written;
  private final List<Ip6Address> reverse;
  private final Optional<Segment> pathSegment;

  // Filled in while the probe is built.
  private final List<Ip6Address> readers = new ArrayList<>();
  private boolean amended;
  private @Nullable Obstacle obstacle;

  /**
   * @param lastResort a tunnel with a routed return, which any node's address can end
   */
  private Srv6Probes(Network network, Policy policy, SegmentList list, boolean lastResort) {
    Bfd bfd = policy.bfd().orElseThrow();
    this.network = network;
    this.policy = policy;
    headend = network.node(policy.headend()).address();
    tailNode = Probe.tailNode(network, policy, list);
    tail =
        policy.endpoint().tail().isUnspecified()
            ? tailNode.map(node -> network.node(node).address()).orElse(Ip6Address.UNSPECIFIED)
            : policy.endpoint().tail();
    echo = bfd.type() == Bfd.Type.U_BFD;
    tunnel = lastResort || bfd.encapsulation() == Bfd.Encapsulation.TUNNEL;
    written = Segment.addresses(list.segments());
    reverse = echo && !lastResort ? Segment.addresses(list.reverseSegments()) : List.of();
    pathSegment = echo || lastResort ? Optional.empty() : list.pathSegment();
    amended = lastResort;
  }

  static Probe request(Network network, Policy policy, SegmentList list) {
    Srv6Probes asked = new Srv6Probes(network, policy, list, false);
    ProbePath path = asked.build();
    Obstacle obstacle = asked.obstacle;
    if (obstacle == null) {
      return new Probe(path, asked.amended, Optional.empty());
    }
    Srv6Probes plain = new Srv6Probes(network, policy, list, true);
    path = plain.build();
    if (plain.obstacle != null) {
      return Probe.none(asked.headend, plain.obstacle.place(), plain.obstacle.remedy());
    }
    return new Probe(
        path,
        true,
        Optional.of(
            "a probe of this form would miss %s, so it is sent in a tunnel to the tail and routed back; %s"
                .formatted(obstacle.place(), obstacle.remedy())));
  }

  static ProbePath reply(Network network, ReplyPath over, Ip6Address initiator) {
    List<Ip6Address> path = new ArrayList<>(Segment.addresses(over.segments()));
    if (!Segments.isExit(network, last(path))) {
      path.add(initiator);
    }
    Srh header = Srh.ofPath(over.compressed() ? network.compress(path) : path);
    return new ProbePath.Srv6(
        header.activeSegment().orElseThrow(),
        ImmutableList.of(header),
        false,
        Segments.expand(network, last(path)));
  }

  private ProbePath build() {
    ProbePath.Srv6 path;
    if (!echo) {
      path = toReflector();
    } else {
      path = tunnel && reverse.isEmpty() ? inOneHeader(packed(toTail()), headend) : thereAndBack();
    }
    // The file is refused when the drafts' own form does not fit.
    if (amended && obstacle == null) {
      checkFit(path);
    }
    return path;
  }

  private ProbePath.Srv6 toReflector() {
    List<Ip6Address> path = toTail();
    Ip6Address receiver = tunnel ? tail : Segments.expand(network, last(path));
    List<Ip6Address> packed = packed(path);
    if (pathSegment.orElse(null) instanceof Segment.Srv6 named) {
      List<Ip6Address> entries = new ArrayList<>(Srh.ofPath(packed).segments());
      entries.add(named.address());
      Srh header = new Srh(packed.size() - 1, network.pathSegmentFlag(), 0, entries, Bytes.EMPTY);
      return new ProbePath.Srv6(packed.get(0), ImmutableList.of(header), tunnel, receiver);
    }
    return inOneHeader(packed, receiver);
  }

  private ProbePath.Srv6 thereAndBack() {
    List<Ip6Address> there = withoutExit(travelled());
    boolean turnsAtTail =
        (!there.isEmpty() && visitsTail(last(there)))
            || (!reverse.isEmpty() && isOfTail(reverse.get(0)));
    if (!turnsAtTail || there.isEmpty()) {
      passTail(there);
    }
    List<Ip6Address> back = wayBack();
    Ip6Address receiver = tunnel ? headend : Segments.expand(network, last(back));
    List<Ip6Address> first = packed(there);
    List<Ip6Address> second = packed(back);
    if (reverse.isEmpty()
        || first.isEmpty()
        || policy.bfd().orElseThrow().reverseIn() == Bfd.ReverseIn.SAME_SRH) {
      return inOneHeader(ImmutableList.copyOf(Iterables.concat(first, second)), receiver);
    }
    // The node of the first SRH's last segment goes on to the second SRH and decrements its
    // Segments Left, which therefore starts at Last Entry + 1.
    return new ProbePath.Srv6(
        first.get(0),
        ImmutableList.of(Srh.ofPath(first), Srh.ofPath(second).withSegmentsLeft(second.size())),
        tunnel,
        receiver);
  }

  /** The list, and the waypoints that a static proxy's cache adds at its end. */
  private List<Ip6Address> travelled() {
    List<Ip6Address> path = new ArrayList<>(written);
    for (int i = 0; i < written.size(); i++) {
      if (behavior(path.get(i)) instanceof Proxy proxy && proxy.cache().isPresent()) {
        List<Ip6Address> cached = Itinerary.onward(proxy.cache().get());
        List<Ip6Address> rest = path.subList(i + 1, path.size());
        if (Collections.indexOfSubList(cached, rest) == 0) {
          List<Ip6Address> more = new ArrayList<>(cached.subList(rest.size(), cached.size()));
          more.removeIf(segment -> Segments.isExit(network, segment));
          amended |= path.addAll(more);
        }
      }
    }
    return path;
  }

  /** The list, followed by the tail's address unless its last segment delivers the probe there. */
  private List<Ip6Address> toTail() {
    List<Ip6Address> path = travelled();
    Ip6Address end = tail;
    if (tunnel && tailNode.isPresent() && !endsTunnel(tail)) {
      end = network.node(tailNode.get()).address();
      amended = true;
    }
    Ip6Address last = last(path);
    if (last.equals(end) || end.isUnspecified() || delivers(last, end)) {
      return path;
    }
    path = withoutExit(path);
    path.add(end);
    return path;
  }

  private boolean delivers(Ip6Address last, Ip6Address end) {
    if (!tunnel) {
      return accepts(last, end);
    } else if (echo) {
      // Its inner packet is for the headend, and turns round wherever the tunnel ends.
      return endsTunnel(last) && visitsTail(last);
    }
    // A path segment goes with the outer header, so only the reflector's node may take that off.
    return endsTunnel(last) && (pathSegment.isEmpty() || accepts(last, end));
  }

  /** Whether the segment hands UDP to the node that has the address {@code receiver}. */
  private boolean accepts(Ip6Address segment, Ip6Address receiver) {
    Behavior behavior = behavior(segment);
    return behavior != null
        && Cases.match(
            behavior,
            end -> true,
            endX -> false,
            endT -> true,
            endDt -> true,
            endDx -> true,
            binding -> false,
            proxy -> false)
        && Segments.owners(network, Segments.expand(network, segment)).stream()
            .allMatch(owner -> network.node(owner).address().equals(receiver));
  }

  /** Whether the segment ends a tunnel, and routes its IPv6 packet in the global table. */
  private boolean endsTunnel(Ip6Address segment) {
    Behavior behavior = behavior(segment);
    if (behavior == null) {
      return network.nodeAt(segment).isPresent();
    }
    boolean byUsd = behavior.flavors().usd() && !Segments.isExit(network, segment);
    return Cases.match(
        behavior,
        end -> byUsd,
        endX -> byUsd,
        endT -> false,
        endDt -> endDt.ipv6() && endDt.vrf().isGlobal(),
        endDx -> false,
        binding -> false,
        proxy -> false);
  }

  /** Nothing can follow an exit. The probe must still pass its node, unless that is the tail. */
  private List<Ip6Address> withoutExit(List<Ip6Address> path) {
    if (!Segments.isExit(network, last(path))) {
      return path;
    }
    Ip6Address exit = path.remove(path.size() - 1);
    // Of a container that the file spells out, only the last CSID goes.
    for (var next = Segments.shift(network, exit);
        next.isPresent();
        next = Segments.shift(network, exit)) {
      path.add(network.sidAt(exit).orElseThrow().address());
      exit = next.get();
      amended = true;
    }
    amended |= !Segments.mustBeLast(network, exit);
    List<String> owners = Segments.owners(network, exit);
    boolean onTheWay =
        exit.equals(tail)
            || owners.stream()
                .anyMatch(
                    node ->
                        tailNode
                            .map(node::equals)
                            .orElseGet(() -> Segments.isBehind(network, node, tail)));
    if (!onTheWay && (path.isEmpty() || !Segments.visits(network, last(path), owners.get(0)))) {
      pass(owners.get(0), path);
    }
    return path;
  }

  private boolean visitsTail(Ip6Address segment) {
    if (tailNode.isPresent()) {
      return Segments.visits(network, segment, tailNode.get());
    }
    // What happens past the file's nodes cannot be known, and is taken to lead to the tail.
    Segment step = new Segment.Srv6(segment);
    Behavior behavior = behavior(segment);
    boolean leaves =
        behavior != null
            && (Behaviors.adjacencyPort(behavior).isPresent()
                || Behaviors.binding(behavior).isPresent());
    return tail.isUnspecified()
        || isOfTail(segment)
        || (leaves && network.nodeAfter(policy.headend(), step).isEmpty());
  }

  private boolean isOfTail(Ip6Address segment) {
    List<String> owners = Segments.owners(network, segment);
    return segment.equals(tail)
        || tailNode
            .map(node -> owners.equals(List.of(node)))
            .orElseGet(() -> owners.isEmpty() && !isOfOtherHost(segment));
  }

  private boolean isOfOtherHost(Ip6Address segment) {
    return network.hosts().values().stream()
        .filter(host -> host.sids().containsValue(segment))
        .anyMatch(host -> host.addresses().stream().noneMatch(own -> own.address().equals(tail)));
  }

  private void passTail(List<Ip6Address> path) {
    if (tailNode.isPresent()) {
      pass(tailNode.get(), path);
    } else if (Optional.ofNullable(behavior(tail)).filter(Behaviors::isEnd).isPresent()) {
      path.add(tail);
      amended = true;
    } else {
      obstacle = new Obstacle(tail.toString(), "end the list with one of that router's SIDs");
    }
  }

  /** Adds an End SID of the node. An End.X would make the session depend on one more link. */
  private void pass(String node, List<Ip6Address> path) {
    amended = true;
    network.node(node).sids().stream()
        .filter(sid -> Behaviors.isEnd(sid.behavior()))
        .filter(sid -> network.sidsAt(sid.address()).size() == 1)
        .min(Comparator.comparing(sid -> sid.behavior().flavors().psp()))
        .ifPresentOrElse(
            sid -> path.add(sid.address()),
            () -> obstacle = new Obstacle("node " + node, "give node " + node + " an End SID"));
  }

  /** The reverse list, and then the headend's address unless its last segment does as well. */
  private List<Ip6Address> wayBack() {
    List<Ip6Address> path = new ArrayList<>(reverse);
    if (!path.isEmpty()) {
      Ip6Address last = last(path);
      if (last.equals(headend) || (tunnel ? endsTunnel(last) : accepts(last, headend))) {
        return path;
      } else if (Segments.isExit(network, last)) {
        path.remove(path.size() - 1);
      }
    }
    path.add(headend);
    return path;
  }

  private ProbePath.Srv6 inOneHeader(List<Ip6Address> path, Ip6Address receiver) {
    ImmutableList<Srh> headers;
    if (!policy.reduced()) {
      headers = ImmutableList.of(Srh.ofPath(path));
    } else {
      headers = path.size() == 1 ? ImmutableList.of() : ImmutableList.of(Srh.reducedOfPath(path));
    }
    return new ProbePath.Srv6(path.get(0), headers, tunnel, receiver);
  }

  private List<Ip6Address> packed(List<Ip6Address> path) {
    readers.addAll(path);
    return policy.compressed() ? network.compress(path) : path;
  }

  private void checkFit(ProbePath.Srv6 path) {
    int entries = path.headers().stream().mapToInt(srh -> srh.segments().size()).max().orElse(0);
    for (Sid sid : readers.stream().flatMap(each -> network.sidsAt(each).stream()).toList()) {
      TargetProfile profile = network.node(sid.node()).target().profile();
      String place = "node " + sid.node();
      if (entries > profile.maxSrhEntries()) {
        obstacle =
            new Obstacle(
                place,
                "shorten the list, since "
                    + place
                    + " reads "
                    + profile.maxSrhEntries()
                    + " SRH entries and the probe needs "
                    + entries);
      } else if (path.headers().size() > 1 && !profile.has(TargetProfile.Feature.SECOND_SRH)) {
        obstacle = new Obstacle(place, "remove 'reverse-in'");
      } else if (tunnel
          && Probe.takesForData(sid)
          && !profile.has(TargetProfile.Feature.PROXIED_TUNNEL_PROBES)) {
        obstacle = new Obstacle(sid.name(), "use transport mode, and give the tail an End SID");
      }
    }
  }

  /** For a container, that of its last CSID. */
  private @Nullable Behavior behavior(Ip6Address segment) {
    return network.nodeAt(segment).isPresent()
        ? null
        : network.sidAt(Segments.expand(network, segment)).map(Sid::behavior).orElse(null);
  }

  private static Ip6Address last(List<Ip6Address> path) {
    return path.get(path.size() - 1);
  }
}
