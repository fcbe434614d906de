package dev.segue.mapping.model;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Srh;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The rules of draft-liu-spring-bfd-srv6-policy-encap and of the path consistency draft. */
final class ProbePaths {
  private final Network network;
  private final Policy policy;
  private final Bfd bfd;
  private final SegmentList list;
  private final Ip6Address headend;
  private final boolean echo;
  private final boolean tunnel;

  ProbePaths(Network network, Policy policy, Bfd bfd, SegmentList list) {
    this.network = network;
    this.policy = policy;
    this.bfd = bfd;
    this.list = list;
    headend = network.node(policy.headend()).address();
    echo = bfd.type() == Bfd.Type.U_BFD;
    tunnel = bfd.encapsulation() == Bfd.Encapsulation.TUNNEL;
  }

  static ProbePath reply(Network network, ReplyPath over, Ip6Address initiator) {
    if (over.pathSegment() instanceof Segment.Mpls) {
      return new ProbePath.Mpls(Segment.labels(over.segments()), initiator);
    }
    List<Ip6Address> path = new ArrayList<>(Segment.addresses(over.segments()));
    if (!mustBeLast(network, last(path))) {
      path.add(initiator);
    }
    Srh header = Srh.ofPath(over.compressed() ? network.compress(path) : path);
    return new ProbePath.Srv6(
        header.activeSegment().orElseThrow(), ImmutableList.of(header), false, last(path));
  }

  ProbePath build() {
    if (policy.dataPlane() == Policy.DataPlane.MPLS) {
      return labelled();
    }
    return echo ? thereAndBack() : toReflector();
  }

  private ProbePath labelled() {
    List<Segment> stack = new ArrayList<>(list.segments());
    stack.addAll(echo ? list.reverseSegments() : list.pathSegment().stream().toList());
    return new ProbePath.Mpls(Segment.labels(stack), echo ? headend : policy.endpoint().tail());
  }

  private ProbePath toReflector() {
    Ip6Address tail = policy.endpoint().tail();
    List<Ip6Address> path = endingAt(list.segments(), tail);
    Ip6Address receiver = tunnel ? tail : last(path);
    List<Ip6Address> packed = packed(path);
    if (list.pathSegment().orElse(null) instanceof Segment.Srv6 pathSegment) {
      List<Ip6Address> entries = new ArrayList<>(Srh.ofPath(packed).segments());
      entries.add(pathSegment.address());
      Srh header = new Srh(packed.size() - 1, network.pathSegmentFlag(), 0, entries, Bytes.EMPTY);
      return new ProbePath.Srv6(packed.get(0), ImmutableList.of(header), tunnel, receiver);
    }
    return inOneHeader(packed, receiver);
  }

  private ProbePath thereAndBack() {
    boolean routedBack = list.reverseSegments().isEmpty();
    if (tunnel && routedBack) {
      return inOneHeader(packed(endingAt(list.segments(), policy.endpoint().tail())), headend);
    }
    List<Ip6Address> there = new ArrayList<>(Segment.addresses(list.segments()));
    if (!routedBack && there.size() > 1 && mustBeLast(network, last(there))) {
      // It would end the packet at the tail, where the reverse list starts in any case.
      there.remove(there.size() - 1);
    }
    List<Ip6Address> back = routedBack ? List.of(headend) : wayBack();
    Ip6Address receiver = tunnel ? headend : last(back);
    List<Ip6Address> first = packed(there);
    List<Ip6Address> second = packed(back);
    if (routedBack || bfd.reverseIn() == Bfd.ReverseIn.SAME_SRH) {
      return inOneHeader(ImmutableList.copyOf(Iterables.concat(first, second)), receiver);
    }
    // The first header runs out one node early, so the second starts past its Last Entry.
    return new ProbePath.Srv6(
        first.get(0),
        ImmutableList.of(Srh.ofPath(first), Srh.ofPath(second).withSegmentsLeft(second.size())),
        tunnel,
        receiver);
  }

  private static Ip6Address last(List<Ip6Address> path) {
    return path.get(path.size() - 1);
  }

  private List<Ip6Address> wayBack() {
    return endingAt(list.reverseSegments(), headend);
  }

  private ProbePath inOneHeader(List<Ip6Address> path, Ip6Address receiver) {
    ImmutableList<Srh> headers;
    if (!policy.reduced()) {
      headers = ImmutableList.of(Srh.ofPath(path));
    } else {
      headers = path.size() == 1 ? ImmutableList.of() : ImmutableList.of(Srh.reducedOfPath(path));
    }
    return new ProbePath.Srv6(path.get(0), headers, tunnel, receiver);
  }

  /** The segments, followed by {@code end} unless the last of them delivers the probe there. */
  private List<Ip6Address> endingAt(List<Segment> segments, Ip6Address end) {
    List<Ip6Address> path = new ArrayList<>(Segment.addresses(segments));
    Ip6Address last = last(path);
    Optional<Sid> sid = network.sidAt(last);
    if (last.equals(end) || sid.filter(each -> delivers(each, end)).isPresent()) {
      return path;
    }
    if (mustBeLast(network, last)) {
      // Nothing can follow it and it does not take the probe, so the address stands in for it.
      path.remove(path.size() - 1);
    }
    if (!end.isUnspecified()) {
      path.add(end);
    }
    return path.isEmpty() ? List.of(last) : path;
  }

  private boolean delivers(Sid sid, Ip6Address end) {
    Behavior behavior = sid.behavior();
    boolean ownedByEnd =
        network.sidsAt(sid.address()).stream()
            .allMatch(owner -> network.node(owner.node()).address().equals(end));
    if (!tunnel) {
      return ownedByEnd
          && (behavior instanceof Behavior.End
              || behavior instanceof Behavior.EndT
              || behavior.decapsulates());
    }
    boolean opens =
        behavior instanceof Behavior.EndDt table
            ? table.ipv6() && table.vrf().equals(Vrf.GLOBAL)
            : behavior.flavors().usd() && !(behavior instanceof Behavior.EndT);
    // A path segment goes with the outer header, so only the reflector's node may take that off.
    boolean keepsPathSegment = ownedByEnd && !(behavior instanceof Behavior.EndX);
    return opens && (echo || list.pathSegment().isEmpty() || keepsPathSegment);
  }

  private List<Ip6Address> packed(List<Ip6Address> path) {
    return policy.compressed() ? network.compress(path) : path;
  }

  /** A decapsulating SID or a node's address drops a packet that has segments left. */
  private static boolean mustBeLast(Network network, Ip6Address segment) {
    return network.nodeAt(segment).isPresent()
        || network.sidAt(segment).filter(sid -> sid.behavior().decapsulates()).isPresent();
  }
}
