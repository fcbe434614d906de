package dev.segue.mapping.file;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.Bfd;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.ProbePath;
import dev.segue.mapping.model.ReplyPath;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.model.internal.Probe;
import dev.segue.mapping.model.internal.Segments;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Srh;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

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
            if (policy.bfd().isPresent()) {
              Probe probe = Probe.of(network, policy, list);
              probe.warning().ifPresent(map.get("segments")::warn);
              if (policy.dataPlane() == Policy.DataPlane.SRV6) {
                checkProbe(policy.bfd().get(), policy, list, probe, map.get("segments"));
              }
            }
          });
      for (int i = 0; policy.bfd().isPresent() && i < policy.steering().size(); i++) {
        Value at = source.steering().get(i).get("service-sid");
        policy.steering().get(i).serviceSid().ifPresent(sid -> checkServiceSid(policy, sid, at));
      }
    }
  }

  /** Probes leave the service SID out, so they prove nothing about a node past the tail. */
  private void checkServiceSid(Policy policy, Segment sid, Value at) {
    List<String> owners =
        sid instanceof Segment.Srv6 srv6
            ? Segments.owners(network, Segments.expand(network, srv6.address()))
            : network.nodeAfter("", sid).stream().toList();
    policy
        .lists()
        .flatMap(list -> Probe.tailNode(network, policy, list).stream())
        .filter(tail -> !owners.isEmpty() && !owners.contains(tail))
        .findFirst()
        .ifPresent(
            tail ->
                at.warn(
                    "this traffic goes on to node %1$s, but probes end at node %2$s and would not see it fail; make %1$s the endpoint or the probes' 'tail'"
                        .formatted(owners.get(0), tail)));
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

  private void checkProbe(Bfd bfd, Policy policy, SegmentList list, Probe probe, Value at) {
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
    if (!(probe.path() instanceof ProbePath.Srv6 path)) {
      return;
    }
    if (!probe.amended()) {
      checkFit(policy, list, echo, path, at);
    }
    if (!path.headers().isEmpty() && path.headers().get(0).flags() != 0) {
      checkPenultimate(
          path.headers().get(0), forward, at, probe.amended() ? Value::warn : Value::error);
    }
  }

  private void checkFit(
      Policy policy, SegmentList list, boolean echo, ProbePath.Srv6 probe, Value at) {
    List<Ip6Address> readers = new ArrayList<>(Segment.addresses(list.segments()));
    if (echo) {
      readers.addAll(Segment.addresses(list.reverseSegments()));
    }
    scope.readable(network, readers, entries(probe), "SRH entries in a probe", at);
    for (Ip6Address address : probe.tunnel() ? readers : List.<Ip6Address>of()) {
      for (Sid sid : network.sidsAt(address)) {
        if (Probe.takesForData(sid)) {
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
  }

  private void checkPenultimate(
      Srh header, List<Ip6Address> forward, Value written, BiConsumer<Value, String> report) {
    if (header.segmentsLeft() > 0) {
      Ip6Address penultimate = Segments.expand(network, header.segments().get(1));
      int index = forward.lastIndexOf(penultimate);
      Value at = index < 0 ? written : written.list().get(index);
      network.sidsAt(penultimate).stream()
          .filter(sid -> sid.behavior().flavors().psp())
          .forEach(
              sid ->
                  report.accept(
                      at,
                      sid.name()
                          + " has PSP, which removes the path segment before the tail sees it; use a SID without PSP"));
    }
  }

  private static int entries(ProbePath.Srv6 path) {
    return path.headers().stream().mapToInt(header -> header.segments().size()).max().orElse(0);
  }
}
