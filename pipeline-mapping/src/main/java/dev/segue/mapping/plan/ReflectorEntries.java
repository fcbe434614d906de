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

  private final Domain domain;
  private final Node node;
  private final List<ReplyPath> replies;
  final Ids<PathKey> paths;

  ReflectorEntries(Domain domain, Node node) {
    this.domain = domain;
    this.node = node;
    replies =
        node.reflector().filter(ReflectorEntries::isInSwitch).isPresent()
            ? domain.network.replyPaths(node.name())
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
    Pushes pushes = new Pushes(domain, node);
    for (ReplyPath reply : replies) {
      // The switch fills in the initiator's address, so here it is left unspecified.
      ProbePath way = ProbePath.reply(domain.network, reply, Ip6Address.UNSPECIFIED);
      SegmentListTable.Action push;
      if (way instanceof ProbePath.Srv6 srv6) {
        List<Ip6Address> path = Lists.reverse(srv6.headers().get(0).segments());
        int fixed = way.receiver().isUnspecified() ? path.size() - 1 : path.size();
        push = pushes.segments(path.subList(0, fixed), false);
      } else {
        push = pushes.labels(((ProbePath.Mpls) way).labels());
      }
      int id = paths.of(new PathKey(reply.pathSegment()));
      out.add(Pushes.entry(id, 0, false, push));
      out.add(
          entity(
              ReversePathTable.entry(
                  new ReversePathTable.Key(Pushes.wide(reply.pathSegment())),
                  new Actions.ReplyOver(id, way.receiver()))));
    }
  }

  private void addReflector(Reflector reflector, List<Entity> out) {
    ReflectorTable.Action action =
        isInSwitch(reflector)
            ? new Actions.Reflect(
                node.address(),
                TimeUnit.MICROSECONDS.convert(reflector.requiredMinRx()),
                reflector.adminDown(),
                domain.network.pathSegmentFlag())
            : new Actions.ReflectInController();
    for (IpPrefix source : ImmutableSet.copyOf(reflector.sources())) {
      ReflectorTable.Key key = new ReflectorTable.Key(reflector.discriminator(), source);
      out.add(entity(ReflectorTable.entry(key, action)));
    }
  }
}
