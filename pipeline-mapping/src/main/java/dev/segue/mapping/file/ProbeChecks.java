package dev.segue.mapping.file;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.Bfd;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.ProbePath;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.ReplyPath;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.NextCsid;
import dev.segue.packets.wire.Srh;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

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
      Policy policy, String node, Segment pathSegment, ImmutableList<Segment> over, Value at) {
    Reply first = replies.putIfAbsent(List.of(node, pathSegment), new Reply(over, at));
    ReplyPath reply = new ReplyPath(pathSegment, over, policy.compressed(), policy.name());
    if (first != null && !first.segments().equals(over)) {
      at.error(
          "node "
              + node
              + " already answers "
              + pathSegment
              + " over another list, on line "
              + first.at().line()
              + "; give each path its own");
    } else if (ProbePath.reply(network, reply, Ip6Address.UNSPECIFIED)
        instanceof ProbePath.Srv6 path) {
      String what = "SRH entries in a reply";
      scope.readable(network, Segment.addresses(over), entries(path), what, at);
      // Otherwise the controller builds the reply, and the switch pushes nothing.
      if (scope.profile(node).has(TargetProfile.Feature.SWITCH_REFLECTOR)) {
        scope.within(node, entries(path), scope.profile(node).maxPushedSegments(), what, at);
      }
    }
  }

  private void checkProbe(Policy policy, Bfd bfd, SegmentList list, Mapping map) {
    Value at = map.get("segments");
    List<Ip6Address> forward = Segment.addresses(list.segments());
    boolean echo = bfd.type() == Bfd.Type.U_BFD;
    // A reverse list takes over before the last segment, unless that is the only one.
    boolean turnsBefore = !list.reverseSegments().isEmpty() && forward.size() > 1;
    if (echo
        && (bfd.encapsulation() == Bfd.Encapsulation.TRANSPORT
            || (!list.reverseSegments().isEmpty() && !turnsBefore))) {
      ListChecks.mustBeLast(network, ListChecks.last(forward))
          .ifPresent(
              what ->
                  ListChecks.last(at.list())
                      .error(
                          what
                              + " cannot pass a U-BFD packet on to the headend; make it the 'service-sid' after an End SID, or use S-BFD"));
    }
    if (!(ProbePath.of(network, policy, list).orElseThrow() instanceof ProbePath.Srv6 probe)) {
      return;
    }
    List<Ip6Address> readers = new ArrayList<>(forward);
    if (echo) {
      readers.addAll(Segment.addresses(list.reverseSegments()));
    }
    scope.readable(network, readers, entries(probe), "SRH entries in a probe", at);
    for (Ip6Address address : probe.tunnel() ? readers : List.<Ip6Address>of()) {
      for (Sid sid : network.sidsAt(address)) {
        if (sid.behavior() instanceof Proxy proxy
            && proxy.inner().orElse(Payload.IPV6) == Payload.IPV6) {
          scope.needs(sid.node(), TargetProfile.Feature.PROXIED_TUNNEL_PROBES, at);
        }
      }
    }
    if (probe.headers().size() > 1) {
      scope.needs(policy.headend(), TargetProfile.Feature.SECOND_SRH, at);
      for (Ip6Address address : Segment.addresses(list.reverseSegments())) {
        network
            .sidsAt(address)
            .forEach(sid -> scope.needs(sid.node(), TargetProfile.Feature.SECOND_SRH, at));
      }
    }
    if (!echo && list.pathSegment().isPresent()) {
      checkPenultimate(probe.headers().get(0), forward, at);
    }
  }

  private void checkPenultimate(Srh header, List<Ip6Address> forward, Value written) {
    if (header.segmentsLeft() > 0) {
      Ip6Address penultimate = lastOf(header.segments().get(1));
      int index = forward.lastIndexOf(penultimate);
      Value at = index < 0 ? written : written.list().get(index);
      network.sidsAt(penultimate).stream()
          .filter(sid -> sid.behavior().flavors().psp())
          .forEach(
              sid ->
                  at.error(
                      sid.name()
                          + " has PSP, which removes the path segment before the tail sees it; use a SID without PSP"));
    }
  }

  private static int entries(ProbePath.Srv6 path) {
    return path.headers().stream().mapToInt(header -> header.segments().size()).max().orElse(0);
  }

  /** In a container, it is the last CSID that reads the SRH. */
  private Ip6Address lastOf(Ip6Address entry) {
    Ip6Address current = entry;
    while (true) {
      Sid sid = network.sidAt(current).orElse(null);
      if (sid == null || !sid.behavior().flavors().nextCsid() || sid.address().equals(current)) {
        return current;
      }
      current =
          NextCsid.expand(
              current, List.of(new NextCsid(sid.prefix(), sid.behavior().flavors().blockBits())));
    }
  }
}
