package dev.segue.mapping.rules.internal;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Ascii;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import dev.segue.mapping.model.Bfd;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.ReplyPath;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.rules.internal.report.DraftSource;
import dev.segue.mapping.rules.internal.report.ModelSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Warns of paths that are legal but do not go where they were probably meant to. */
final class PathWarnings {

  private final Network network;
  private final DraftSource source;
  private final ForwardingPaths paths;
  private final ReversePaths reversePaths;
  private final Map<String, Map<Segment, ReplyPath>> replies = new HashMap<>();

  PathWarnings(
      Network network, DraftSource source, ForwardingPaths paths, ReversePaths reversePaths) {
    this.network = network;
    this.source = source;
    this.paths = paths;
    this.reversePaths = reversePaths;
  }

  void check(List<Policy> policies) {
    for (Policy policy : policies) {
      policy
          .endpoint()
          .node()
          .ifPresent(
              tail ->
                  ModelSite.forEachList(
                      source, policy, (list, at) -> check(policy, tail, list, at)));
    }
  }

  private void check(Policy policy, String tail, SegmentList list, ModelSite atList) {
    boolean isFinal =
        !(Iterables.getLast(list.segments()) instanceof Segment.Srv6 last)
            || network
                .sidAt(last.address())
                .filter(sid -> sid.behavior().decapsulates())
                .isPresent();
    network
        .lastNode(policy.headend(), list.segments())
        .filter(end -> isFinal && !end.equals(tail))
        .ifPresent(
            end ->
                atList
                    .field("segments")
                    .warn("this list ends at node " + end + ", not at the endpoint, " + tail));
    if (!reversePaths.givenReverse(list, atList.place()).isEmpty()) {
      compare(
          policy,
          tail,
          list,
          list.reverseSegments(),
          "the reverse list",
          atList.field("reverse-segments"));
    }
    if (list.pathSegment().isPresent()
        && policy.bfd().filter(bfd -> bfd.type() == Bfd.Type.S_BFD).isPresent()) {
      ReplyPath reply =
          replies
              .computeIfAbsent(
                  tail, node -> Maps.uniqueIndex(network.replyPaths(node), ReplyPath::pathSegment))
              .get(list.pathSegment().get());
      ProblemSite at = atList.field("path-segment");
      if (reply == null) {
        at.warn(
            "no list of node "
                + tail
                + " has this as its 'reverse-path-segment', so replies will be routed; add one, or write 'path-consistency: auto'");
      } else if (!reply.segments().equals(list.reverseSegments())) {
        compare(
            policy,
            tail,
            list,
            reply.segments(),
            "the list of policy " + reply.policy() + " that answers this path segment",
            at);
      }
    }
  }

  private void compare(
      Policy policy,
      String tail,
      SegmentList list,
      List<Segment> back,
      String what,
      ProblemSite at) {
    List<ForwardingPaths.Step> out =
        paths.steps(policy.headend(), list.segments(), tail).orElse(null);
    List<ForwardingPaths.Step> home = paths.steps(tail, back, policy.headend()).orElse(null);
    // Listing the links of every equal-cost path would take most of a large file's time.
    if (out == null || home == null || paths.mirrors(out, home)) {
      return;
    }
    Set<Link> forward = paths.links(out);
    Set<Link> reverse = paths.links(home);
    if (!forward.equals(reverse)) {
      at.warn(
          what
              + " does not use the same links as the forward list, so a fault on one can take down the other"
              + only("forward", Sets.difference(forward, reverse))
              + only("back", Sets.difference(reverse, forward)));
    }
  }

  private static String only(String way, Set<Link> links) {
    return links.isEmpty()
        ? ""
        : "; only "
            + way
            + ": "
            + Ascii.truncate(
                links.stream().map(Link::name).sorted().collect(joining(", ")), 120, "...");
  }
}
