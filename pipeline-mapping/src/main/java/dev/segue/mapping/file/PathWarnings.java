package dev.segue.mapping.file;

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
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Warns of paths that are legal but do not go where they were probably meant to. */
final class PathWarnings {

  private final Network network;
  private final Routes routes;
  private final Map<String, Map<Segment, ReplyPath>> replies = new HashMap<>();

  PathWarnings(Network network, Routes routes) {
    this.network = network;
    this.routes = routes;
  }

  void check(List<PolicySource> policies) {
    for (PolicySource source : policies) {
      Policy policy = source.policy();
      source.forEachList(
          (list, map) -> {
            policy.endpoint().node().ifPresent(tail -> checkWays(policy, tail, list, map));
          });
    }
  }

  private void checkWays(Policy policy, String tail, SegmentList list, Mapping map) {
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
                map.get("segments")
                    .warn("this list ends at node " + end + ", not at the endpoint, " + tail));
    if (map.has("reverse-segments")) {
      compare(
          policy,
          tail,
          list,
          list.reverseSegments(),
          "the reverse list",
          map.get("reverse-segments"));
    }
    if (list.pathSegment().isPresent()
        && policy.bfd().filter(bfd -> bfd.type() == Bfd.Type.S_BFD).isPresent()) {
      ReplyPath reply =
          replies
              .computeIfAbsent(
                  tail, node -> Maps.uniqueIndex(network.replyPaths(node), ReplyPath::pathSegment))
              .get(list.pathSegment().get());
      Value at = map.get("path-segment");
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
      Policy policy, String tail, SegmentList list, List<Segment> back, String what, Value at) {
    List<Routes.Step> out = routes.steps(policy.headend(), list.segments(), tail).orElse(null);
    List<Routes.Step> home = routes.steps(tail, back, policy.headend()).orElse(null);
    // Listing the links of every equal-cost path would take most of a large file's time.
    if (out == null || home == null || routes.mirrors(out, home)) {
      return;
    }
    Set<Link> forward = routes.links(out);
    Set<Link> reverse = routes.links(home);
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
