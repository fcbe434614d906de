package dev.segue.mapping.file;

import com.google.common.collect.Iterables;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Bfd;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Checks that each monitored list's probe can be built, and can come back. */
final class ProbeChecks {
  private record Reply(List<Segment> segments, Value at) {}

  private final Scope scope;
  private final Network network;
  private final Map<List<Object>, Reply> replies = new HashMap<>();

  ProbeChecks(Scope scope, Network network) {
    this.scope = scope;
    this.network = network;
  }

  void check(List<PolicySource> policies) {
    for (PolicySource source : policies) {
      Policy policy = source.policy();
      source.forEachList(
          (list, map) -> {
            checkPathSegments(policy, list, map);
            if (policy.dataPlane() == Policy.DataPlane.SRV6) {
              policy.bfd().ifPresent(bfd -> checkProbe(policy, bfd, list, map));
            }
          });
    }
  }

  private void checkPathSegments(Policy policy, SegmentList list, Mapping map) {
    if (list.reversePathSegment().isPresent()) {
      Value at = map.get("reverse-path-segment");
      checkUnused(policy.headend(), list.reversePathSegment().get(), at);
      checkReply(policy, policy.headend(), list.reversePathSegment().get(), list.segments(), at);
    }
    if (list.pathSegment().isPresent() && policy.endpoint().node().isPresent()) {
      String tail = policy.endpoint().node().get();
      Value at = map.get("path-segment");
      checkUnused(tail, list.pathSegment().get(), at);
      if (policy.autoConsistent() && !list.reverseSegments().isEmpty()) {
        checkReply(policy, tail, list.pathSegment().get(), list.reverseSegments(), at);
      }
    }
  }

  private void checkUnused(String node, Segment segment, Value at) {
    if (segment instanceof Segment.Mpls mpls) {
      network
          .labelAt(node, mpls.label())
          .ifPresent(
              label ->
                  at.error(
                      "node "
                          + node
                          + " pops this path label, and there "
                          + mpls
                          + " is "
                          + label.name()
                          + "; choose another"));
    }
  }

  private void checkReply(
      Policy policy, String node, Segment pathSegment, List<Segment> over, Value at) {
    Reply first = replies.putIfAbsent(List.of(node, pathSegment), new Reply(over, at));
    if (first != null && !first.segments().equals(over)) {
      at.error(
          "node "
              + node
              + " already answers "
              + pathSegment
              + " over another list, on line "
              + first.at().line()
              + "; give each path its own");
    } else if (policy.dataPlane() == Policy.DataPlane.SRV6) {
      int entries = size(policy, over) + (endsAtSid(over) ? 0 : 1);
      scope.within(
          node, entries, scope.profile(node).maxPushedSegments(), "SRH entries in a reply", at);
    }
  }

  private void checkProbe(Policy policy, Bfd bfd, SegmentList list, Mapping map) {
    Value at = map.get("segments");
    Value last = Iterables.getLast(at.list());
    Sid end = lastSid(list.segments()).orElse(null);
    boolean tunnel = bfd.encapsulation() == Bfd.Encapsulation.TUNNEL;
    boolean echo = bfd.type() == Bfd.Type.U_BFD;
    boolean returns = echo && !list.reverseSegments().isEmpty();
    if (end != null && end.behavior().decapsulates()) {
      String what = end.name() + " is " + end.behavior().name();
      if (echo && (!tunnel || returns)) {
        last.error(
            what
                + ", so a U-BFD packet cannot go on from it to the headend; make it the 'service-sid', or use "
                + (returns ? "S-BFD" : "tunnel mode"));
      } else if (tunnel
          && !(end.behavior() instanceof Behavior.EndDt table
              && table.ipv6()
              && table.vrf().isGlobal())) {
        last.error(
            what
                + ", which cannot deliver a tunnelled probe; make it the 'service-sid', or use transport-mode S-BFD");
      }
    }
    if (returns && !tunnel) {
      lastSid(list.reverseSegments())
          .filter(sid -> sid.behavior().decapsulates())
          .ifPresent(
              sid ->
                  map.get("reverse-segments")
                      .error(
                          sid.name()
                              + " is "
                              + sid.behavior().name()
                              + ", so a U-BFD packet cannot go on from it to the headend; remove it"));
    }

    List<Ip6Address> readers = new ArrayList<>(Segment.addresses(list.segments()));
    boolean closed =
        endsAtSid(list.segments()) || (tunnel && end != null && end.behavior().flavors().usd());
    int entries = size(policy, list.segments());
    if (returns) {
      readers.addAll(Segment.addresses(list.reverseSegments()));
      int back = size(policy, list.reverseSegments()) + 1;
      boolean second = bfd.reverseIn() == Bfd.ReverseIn.SECOND_SRH;
      entries = second ? Math.max(entries, back) : entries + back;
      if (second) {
        for (Ip6Address address : Segment.addresses(list.reverseSegments())) {
          network
              .sidsAt(address)
              .forEach(sid -> scope.needs(sid.node(), TargetProfile.Feature.SECOND_SRH, at));
        }
        scope.needs(policy.headend(), TargetProfile.Feature.SECOND_SRH, at);
      }
    } else if (!closed || (echo && !tunnel)) {
      entries++;
    }
    if (!echo && list.pathSegment().isPresent()) {
      entries++;
      int penultimate = list.segments().size() - (closed ? 2 : 1);
      if (penultimate >= 0) {
        lastSid(list.segments().subList(0, penultimate + 1))
            .filter(sid -> sid.behavior().flavors().psp())
            .ifPresent(
                sid ->
                    at.list()
                        .get(penultimate)
                        .error(
                            sid.name()
                                + " has PSP, which removes the path segment before the tail sees it; use a SID without PSP"));
      }
    }
    scope.readable(network, readers, entries, "SRH entries in a probe", at);
  }

  private int size(Policy policy, List<Segment> segments) {
    return policy.compressed()
        ? network.compress(Segment.addresses(segments)).size()
        : segments.size();
  }

  private Optional<Sid> lastSid(List<Segment> segments) {
    return network.sidAt(((Segment.Srv6) Iterables.getLast(segments)).address());
  }

  /**
   * Whether the last segment belongs to the node where the list ends, so no address need follow.
   */
  private boolean endsAtSid(List<Segment> segments) {
    Ip6Address last = ((Segment.Srv6) Iterables.getLast(segments)).address();
    return network.nodeAt(last).isPresent()
        || network
            .sidAt(last)
            .map(Sid::behavior)
            .filter(each -> !(each instanceof Behavior.EndX || each instanceof Behavior.Binding))
            .isPresent();
  }
}
