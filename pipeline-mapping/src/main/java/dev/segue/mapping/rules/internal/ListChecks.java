package dev.segue.mapping.rules.internal;

import com.google.common.collect.Iterables;
import dev.segue.mapping.model.Affinity;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Protection;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.model.internal.Segments;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.parts.TargetRules;
import dev.segue.mapping.rules.internal.report.DraftSource;
import dev.segue.mapping.rules.internal.report.ModelSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Checks that each segment list can carry the traffic that is steered into it. */
final class ListChecks {
  private final Network network;
  private final DraftSource source;
  private final TargetRules targets;
  private final AddressChecks addresses;
  private final ReversePaths reversePaths;

  ListChecks(
      Network network, DraftSource source, AddressChecks addresses, ReversePaths reversePaths) {
    this.network = network;
    this.source = source;
    this.targets = TargetRules.of(network);
    this.addresses = addresses;
    this.reversePaths = reversePaths;
  }

  void check(List<Policy> policies) {
    for (Policy policy : policies) {
      ModelSite.forEachList(source, policy, (list, at) -> check(policy, list, at));
    }
  }

  private void check(Policy policy, SegmentList list, ModelSite at) {
    List<Segment> reverse = reversePaths.givenReverse(list, at.place());
    if (policy.dataPlane() == Policy.DataPlane.MPLS) {
      checkLabels(Optional.of(policy.headend()), list.segments(), at, Place.Kind.SEGMENT);
      checkLabels(policy.endpoint().node(), reverse, at, Place.Kind.REVERSE_SEGMENT);
      int depth = list.segments().size() + (hasServiceSid(policy) ? 1 : 0);
      targets.within(
          policy.headend(), depth, TargetProfile::maxPushedLabels, "labels", at.field("segments"));
    } else {
      checkSids(list.segments(), at, Place.Kind.SEGMENT);
      checkSids(reverse, at, Place.Kind.REVERSE_SEGMENT);
      checkLength(policy, list, at.field("segments"));
      checkEnd(policy, list, at.field("segments"));
    }
  }

  private void checkLabels(
      Optional<String> start, List<Segment> segments, ModelSite atList, Place.Kind kind) {
    Optional<String> node = start;
    for (int i = 0; i < segments.size() && node.isPresent(); i++) {
      ModelSite at = atList.item(kind, i);
      int value = ((Segment.Mpls) segments.get(i)).label();
      Label named = source.labelNamedAt(at.place()).orElse(null);
      Optional<Label> actual = network.labelAt(node.get(), value);
      if (named != null
          && !actual.equals(Optional.of(named))
          && network.nodes().containsKey(named.node())) {
        at.error(
            "%s is a label of node %s, but the packet is at node %s here; put a label that leads there before it"
                .formatted(named.name(), named.node(), node.get()));
        return;
      } else if (actual.isEmpty()) {
        at.warn("node " + node.get() + " has no label " + value + ", so it will drop the packet");
      } else {
        targets.needs(node.get(), TargetProfile.Feature.MPLS, at);
      }
      node = network.nodeAfter(node.get(), segments.get(i));
    }
  }

  private static boolean hasServiceSid(Policy policy) {
    return policy.steering().stream().anyMatch(rule -> rule.serviceSid().isPresent());
  }

  private void checkSids(List<Segment> segments, ModelSite atList, Place.Kind kind) {
    for (int i = 0; i < segments.size(); i++) {
      ProblemSite at = atList.item(kind, i);
      Ip6Address address = ((Segment.Srv6) segments.get(i)).address();
      if (i < segments.size() - 1 && Segments.mustBeLast(network, address)) {
        at.error(
            describeLast(network, address)
                + " cannot have segments after it; move it to the end, or write an End SID");
      } else if (!addresses.reaches(address)) {
        at.warn("no node or host has " + address + ", and no route leads to it");
      }
      checkArgument(address, at);
    }
  }

  /** The subject of a sentence about a segment that {@link Segments#mustBeLast must be last}. */
  static String describeLast(Network network, Ip6Address address) {
    return network
        .nodeAt(address)
        .map(node -> "the address of node " + node.name())
        .or(
            () ->
                network
                    .sidAt(address)
                    .map(sid -> sid.name() + " is " + sid.behavior().name() + ", which"))
        .orElseThrow();
  }

  private void checkArgument(Ip6Address address, ProblemSite at) {
    for (Sid sid : network.sidsAt(address)) {
      if (address.equals(sid.address())) {
        return;
      } else if (Behaviors.binding(sid.behavior()).flatMap(Behavior.Binding::relay).isPresent()) {
        at.error(
            "the argument of relay SID " + sid.name() + " must be 0 in a list; write its name");
      } else if (sid.behavior() instanceof Proxy proxy) {
        int instances = network.service(proxy.service()).instances().size();
        Optional<Affinity> affinity = Affinity.ofArgument(address.low() ^ sid.address().low());
        if (affinity.isEmpty()
            || affinity.get().instance() > instances
            || sid.argumentBits() < Affinity.BITS) {
          at.error(
              "this argument of SID %s names no instance of service %s; write the SID's name, and an 'affinity'"
                  .formatted(sid.name(), proxy.service()));
        }
      }
    }
  }

  private void checkLength(Policy policy, SegmentList list, ProblemSite at) {
    List<Ip6Address> segments = Segment.addresses(list.segments());
    int entries =
        (policy.compressed() ? network.compress(segments) : segments).size()
            + (hasServiceSid(policy) ? 1 : 0)
            - (policy.reduced() ? 1 : 0);
    if (!targets.canPush(policy.headend(), entries, at)) {
      return;
    }
    List<Ip6Address> readers = new ArrayList<>(segments);
    for (Steering rule : policy.steering()) {
      rule.serviceSid().ifPresent(sid -> readers.add(((Segment.Srv6) sid).address()));
    }
    targets.checkReaders(network, readers, entries, "SRH entries", at);
    for (Sid sid : proxies(segments)) {
      if (((Proxy) sid.behavior()).learns()) {
        String what = "SRH entries for " + sid.name() + " to cache";
        targets.within(sid.node(), entries, TargetProfile::maxCachedSegments, what, at);
      }
      targets.checkReaders(network, List.of(sid.address()), entries, "SRH entries", at);
    }
  }

  /** The proxy SIDs that may serve a list's packets: its own, and their backups. */
  private List<Sid> proxies(List<Ip6Address> segments) {
    List<Sid> proxies = new ArrayList<>();
    for (Ip6Address address : segments) {
      for (Sid sid : network.sidsAt(address)) {
        if (sid.behavior() instanceof Proxy proxy) {
          proxies.add(sid);
          for (Protection.Backup backup :
              Iterables.filter(proxy.protection(), Protection.Backup.class)) {
            network.sidsAt(backup.sid()).stream()
                .filter(each -> each.behavior() instanceof Proxy)
                .forEach(proxies::add);
          }
        }
      }
    }
    return proxies;
  }

  /** A service SID cannot follow a list whose last segment decapsulates. */
  private void checkEnd(Policy policy, SegmentList list, ProblemSite at) {
    if (!Segments.mustBeLast(
        network, ((Segment.Srv6) list.segments().reverse().get(0)).address())) {
      return;
    }
    for (int i = 0; i < policy.steering().size(); i++) {
      if (policy.steering().get(i).serviceSid().isPresent()) {
        ModelSite.of(source, policy)
            .item(Place.Kind.STEERING_RULE, i)
            .field("service-sid")
            .error(
                "a list of this policy already ends its tunnel, "
                    + at.reference()
                    + "; remove that last segment or this service SID");
      }
    }
  }
}
