package dev.segue.mapping.rules.internal;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.Comparators;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSortedSet;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Reflector;
import dev.segue.mapping.model.Service;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.StaticRoute;
import dev.segue.mapping.rules.internal.parts.Copies;
import java.util.Comparator;
import java.util.List;

/** Sorts what is inside each part as the model promises, so that equal networks compare equal. */
final class CanonicalOrder {
  private static final Comparator<StaticRoute> BY_PREFIX_AND_VRF =
      Comparator.comparing(StaticRoute::prefix).thenComparingInt(route -> route.via().vrf().id());

  private CanonicalOrder() {}

  static Node of(Node node) {
    return Copies.withParts(
        node,
        node.reflector().map(CanonicalOrder::of),
        ImmutableList.sortedCopyOf(Comparator.comparing(Sid::name), node.sids()),
        ImmutableList.sortedCopyOf(Comparator.comparing(Label::name), node.labels()),
        ImmutableList.sortedCopyOf(BY_PREFIX_AND_VRF, node.routes()));
  }

  private static Reflector of(Reflector reflector) {
    return new Reflector(
        reflector.discriminator(),
        reflector.placement(),
        reflector.requiredMinRx(),
        ImmutableSortedSet.copyOf(reflector.sources()).asList(),
        reflector.adminDown());
  }

  static Link of(Link link) {
    Port first = Comparators.min(link.a(), link.b());
    return new Link(
        first,
        link.other(first),
        link.metric(),
        link.mtu(),
        link.liveness(),
        ImmutableSortedSet.copyOf(link.srlgs()));
  }

  static Service of(Service service) {
    return new Service(
        service.name(),
        service.instances().stream().map(CanonicalOrder::of).collect(toImmutableList()),
        service.probe(),
        service.liveness(),
        service.waitToRestore());
  }

  private static Service.Instance of(Service.Instance instance) {
    return new Service.Instance(
        instance.name(),
        instance.number(),
        ImmutableSortedSet.copyOf(instance.attributes()),
        ImmutableList.sortedCopyOf(Comparator.comparing(Attachment::node), instance.attachments()));
  }

  /** The sort is stable, so the order given breaks any tie that RFC 9256 leaves. */
  static Policy of(Policy policy) {
    List<CandidatePath> paths = policy.candidatePaths();
    return Comparators.isInOrder(paths, CandidatePath.BEST_FIRST)
        ? policy
        : Copies.withPaths(policy, ImmutableList.sortedCopyOf(CandidatePath.BEST_FIRST, paths));
  }
}
