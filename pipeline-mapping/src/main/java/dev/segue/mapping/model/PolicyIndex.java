package dev.segue.mapping.model;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Indexes what policies need of other nodes than their headends: reply paths and affinities. */
final class PolicyIndex {
  private final Map<String, Map<Segment, ReplyPath>> replyPaths = new HashMap<>();
  private final Map<String, Set<Segment>> pathSegments = new HashMap<>();
  private final Map<String, Map<Integer, Affinity>> affinities = new HashMap<>();

  PolicyIndex(Collection<Policy> policies, SidIndex sids) {
    for (Policy policy : policies) {
      policy.lists().forEach(list -> noteAtHeadend(policy, list, sids));
    }
    // Second, so that a tail's own list wins over one derived for it.
    for (Policy policy : policies) {
      policy
          .endpoint()
          .node()
          .ifPresent(tail -> policy.lists().forEach(list -> noteAtTail(tail, policy, list)));
    }
  }

  private void noteAtHeadend(Policy policy, SegmentList list, SidIndex sids) {
    list.reversePathSegment()
        .ifPresent(segment -> reply(policy.headend(), segment, list.segments(), policy));
    for (Segment segment : list.segments()) {
      if (segment instanceof Segment.Srv6 srv6) {
        for (Sid sid : sids.at(srv6.address())) {
          if (sid.behavior() instanceof Proxy proxy) {
            Affinity.ofArgument(srv6.address().low() ^ sid.address().low())
                .ifPresent(
                    affinity ->
                        affinities
                            .computeIfAbsent(proxy.service(), key -> new TreeMap<>())
                            .put(affinity.argument(), affinity));
          }
        }
      }
    }
  }

  private void noteAtTail(String tail, Policy policy, SegmentList list) {
    if (list.pathSegment().isPresent()) {
      ends(tail, list.pathSegment().get());
      if (policy.autoConsistent() && !list.reverseSegments().isEmpty()) {
        reply(tail, list.pathSegment().get(), list.reverseSegments(), policy);
      }
    }
  }

  private void reply(String node, Segment segment, ImmutableList<Segment> over, Policy policy) {
    ends(node, segment);
    replyPaths
        .computeIfAbsent(node, key -> new LinkedHashMap<>())
        .putIfAbsent(segment, new ReplyPath(segment, over, policy.compressed(), policy.name()));
  }

  private void ends(String node, Segment segment) {
    pathSegments.computeIfAbsent(node, key -> new LinkedHashSet<>()).add(segment);
  }

  ImmutableList<ReplyPath> replyPaths(String node) {
    return ImmutableList.copyOf(replyPaths.getOrDefault(node, Map.of()).values());
  }

  ImmutableSet<Segment> pathSegments(String node) {
    return ImmutableSet.copyOf(pathSegments.getOrDefault(node, Set.of()));
  }

  ImmutableList<Affinity> affinities(String service) {
    return ImmutableList.copyOf(affinities.getOrDefault(service, Map.of()).values());
  }
}
