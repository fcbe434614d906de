package dev.segue.mapping.plan;

import static dev.segue.p4rt.entries.Updates.entity;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Lists;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.ReflectorTable;
import dev.segue.mapping.bindings.ReversePathTable;
import dev.segue.mapping.bindings.SegmentListTable;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.ProbePath;
import dev.segue.mapping.model.Reflector;
import dev.segue.mapping.model.ReplyPath;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import java.util.List;
import java.util.concurrent.TimeUnit;
import p4.v1.P4RuntimeOuterClass.Entity;

/** A node's S-BFD reflector, and the lists that it replies over. */
final class ReflectorEntries {
  private record PathKey(Segment pathSegment) {
    @Override
    public String toString() {
      return "replies to path segment " + pathSegment;
    }
  }

  private final SharedPlan shared;
  private final Node node;
  private final List<ReplyPath> replies;
  final Ids<PathKey> paths;

  ReflectorEntries(SharedPlan shared, Node node) {
    this.shared = shared;
    this.node = node;
    replies =
        node.reflector().filter(ReflectorEntries::isInSwitch).isPresent()
            ? shared.network.replyPaths(node.name())
            : List.of();
    paths =
        PathKind.REPLY.number(Lists.transform(replies, each -> new PathKey(each.pathSegment())));
  }

  private static boolean isInSwitch(Reflector reflector) {
    return reflector.placement() == Reflector.Placement.SWITCH;
  }

  void addAll(List<Entity> out) {
    // A pipeline with no reflector punts every request.
    if (TargetProfile.of(node.target().pipeline()).has(TargetProfile.Feature.SWITCH_REFLECTOR)) {
      node.reflector().ifPresent(reflector -> addReflector(reflector, out));
    }
    SegmentListEntries segmentLists = new SegmentListEntries(shared, node);
    for (ReplyPath reply : replies) {
      // The switch fills in the initiator's address, so here it is left unspecified.
      ProbePath way = ProbePath.reply(shared.network, reply, Ip6Address.UNSPECIFIED);
      SegmentListTable.Action push =
          Cases.match(
              way,
              srv6 -> segmentLists.segments(fixedSegments(srv6), false),
              mpls -> segmentLists.labels(mpls.labels()),
              none -> {
                throw new IllegalStateException("a reply always has a path");
              });
      int id = paths.of(new PathKey(reply.pathSegment()));
      out.add(SegmentListEntries.entry(id, 0, false, push));
      out.add(
          entity(
              ReversePathTable.entry(
                  new ReversePathTable.Key(SegmentListEntries.asBits128(reply.pathSegment())),
                  new Actions.ReplyOver(id, way.receiver()))));
    }
  }

  /** First segment first, without the place for the initiator's address. */
  private static List<Ip6Address> fixedSegments(ProbePath.Srv6 reply) {
    List<Ip6Address> path = Lists.reverse(reply.headers().get(0).segments());
    return reply.receiver().isUnspecified() ? path.subList(0, path.size() - 1) : path;
  }

  private void addReflector(Reflector reflector, List<Entity> out) {
    ReflectorTable.Action action =
        isInSwitch(reflector)
            ? new Actions.Reflect(
                node.address(),
                TimeUnit.MICROSECONDS.convert(reflector.requiredMinRx()),
                reflector.adminDown(),
                shared.network.pathSegmentFlag())
            : new Actions.ReflectInController();
    for (IpPrefix source : ImmutableSet.copyOf(reflector.sources())) {
      ReflectorTable.Key key = new ReflectorTable.Key(reflector.discriminator(), source);
      out.add(entity(ReflectorTable.entry(key, action)));
    }
  }
}
