package dev.segue.mapping.rules.internal;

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
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.TargetRules;
import dev.segue.mapping.rules.internal.report.DraftSource;
import dev.segue.mapping.rules.internal.report.ModelSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Srh;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/** Checks that each monitored list's probe can be built, and can come back. */
final class ProbeChecks {
  private record Reply(List<Segment> segments, ProblemSite at) {}

  private final Network network;
  private final DraftSource source;
  private final TargetRules targets;
  private final Map<List<Object>, Reply> replies = new HashMap<>();

  ProbeChecks(Network network, DraftSource source) {
    this.network = network;
    this.source = source;
    this.targets = TargetRules.of(network);
  }

  void check(List<Policy> policies) {
    for (Policy policy : policies) {
      ModelSite.forEachList(
          source,
          policy,
          (list, atList) -> {
            checkPathSegments(policy, list, atList);
            if (policy.bfd().isPresent()) {
              Probe probe = Probe.of(network, policy, list);
              probe.warning().ifPresent(atList.field("segments")::warn);
              if (policy.dataPlane() == Policy.DataPlane.SRV6) {
                checkProbe(policy.bfd().get(), policy, list, probe, atList);
              }
            }
          });
      for (int i = 0; policy.bfd().isPresent() && i < policy.steering().size(); i++) {
        ProblemSite at =
            ModelSite.of(source, policy).item(Place.Kind.STEERING_RULE, i).field("service-sid");
        policy.steering().get(i).serviceSid().ifPresent(sid -> checkServiceSid(policy, sid, at));
      }
    }
  }

  /** Probes leave the service SID out, so they prove nothing about a node past the tail. */
  private void checkServiceSid(Policy policy, Segment sid, ProblemSite at) {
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

  private void checkPathSegments(Policy policy, SegmentList list, ModelSite atList) {
    if (list.reversePathSegment().isPresent()) {
      ProblemSite at = atList.field("reverse-path-segment");
      checkUnused(policy.headend(), list.reversePathSegment().get(), at);
      checkReply(policy, policy.headend(), list.reversePathSegment().get(), list.segments(), at);
    }
    if (list.pathSegment().isPresent() && policy.endpoint().node().isPresent()) {
      String tail = policy.endpoint().node().get();
      ProblemSite at = atList.field("path-segment");
      checkUnused(tail, list.pathSegment().get(), at);
      if (policy.autoConsistent() && !list.reverseSegments().isEmpty()) {
        checkReply(policy, tail, list.pathSegment().get(), list.reverseSegments(), at);
      }
    }
  }

  private void checkUnused(String node, Segment segment, ProblemSite at) {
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
      Policy policy,
      String node,
      Segment pathSegment,
      ImmutableList<Segment> over,
      ProblemSite at) {
    Reply first = replies.putIfAbsent(List.of(node, pathSegment), new Reply(over, at));
    ReplyPath reply = new ReplyPath(pathSegment, over, policy.compressed(), policy.name());
    if (first != null && !first.segments().equals(over)) {
      at.error(
          "node "
              + node
              + " already answers "
              + pathSegment
              + " over another list, "
              + first.at().reference()
              + "; give each path its own");
    } else if (ProbePath.reply(network, reply, Ip6Address.UNSPECIFIED)
        instanceof ProbePath.Srv6 path) {
      String what = "SRH entries in a reply";
      targets.checkReaders(network, Segment.addresses(over), entries(path), what, at);
      // Otherwise the controller builds the reply, and the switch pushes nothing.
      if (targets.profile(node).has(TargetProfile.Feature.SWITCH_REFLECTOR)) {
        targets.within(node, entries(path), TargetProfile::maxPushedSegments, what, at);
      }
    }
  }

  private void checkProbe(Bfd bfd, Policy policy, SegmentList list, Probe probe, ModelSite atList) {
    List<Ip6Address> forward = Segment.addresses(list.segments());
    boolean echo = bfd.type() == Bfd.Type.U_BFD;
    // A reverse list takes over before the last segment, unless that is the only one.
    boolean turnsBefore = !list.reverseSegments().isEmpty() && forward.size() > 1;
    Ip6Address last = forward.get(forward.size() - 1);
    if (echo
        && (bfd.encapsulation() == Bfd.Encapsulation.TRANSPORT
            || (!list.reverseSegments().isEmpty() && !turnsBefore))
        && Segments.mustBeLast(network, last)) {
      atList
          .item(Place.Kind.SEGMENT, forward.size() - 1)
          .error(
              ListChecks.describeLast(network, last)
                  + " cannot pass a U-BFD packet on to the headend; make it the 'service-sid' after an End SID, or use S-BFD");
    }
    if (!(probe.path() instanceof ProbePath.Srv6 path)) {
      return;
    }
    if (!probe.amended()) {
      checkFit(policy, list, echo, path, atList.field("segments"));
    }
    if (!path.headers().isEmpty() && path.headers().get(0).flags() != 0) {
      checkPenultimate(
          path.headers().get(0),
          forward,
          atList,
          probe.amended() ? ProblemSite::warn : ProblemSite::error);
    }
  }

  private void checkFit(
      Policy policy, SegmentList list, boolean echo, ProbePath.Srv6 probe, ProblemSite at) {
    List<Ip6Address> readers = new ArrayList<>(Segment.addresses(list.segments()));
    if (echo) {
      readers.addAll(Segment.addresses(list.reverseSegments()));
    }
    targets.checkReaders(network, readers, entries(probe), "SRH entries in a probe", at);
    for (Ip6Address address : probe.tunnel() ? readers : List.<Ip6Address>of()) {
      for (Sid sid : network.sidsAt(address)) {
        if (Probe.takesForData(sid)) {
          targets.needs(sid.node(), TargetProfile.Feature.PROXIED_TUNNEL_PROBES, at);
        }
      }
    }
    if (probe.headers().size() > 1) {
      targets.needs(policy.headend(), TargetProfile.Feature.SECOND_SRH, at);
      for (Ip6Address address : Segment.addresses(list.reverseSegments())) {
        network
            .sidsAt(address)
            .forEach(sid -> targets.needs(sid.node(), TargetProfile.Feature.SECOND_SRH, at));
      }
    }
  }

  private void checkPenultimate(
      Srh header,
      List<Ip6Address> forward,
      ModelSite atList,
      BiConsumer<ProblemSite, String> report) {
    if (header.segmentsLeft() > 0) {
      Ip6Address penultimate = Segments.expand(network, header.segments().get(1));
      int index = forward.lastIndexOf(penultimate);
      ProblemSite at =
          index < 0 ? atList.field("segments") : atList.item(Place.Kind.SEGMENT, index);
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
