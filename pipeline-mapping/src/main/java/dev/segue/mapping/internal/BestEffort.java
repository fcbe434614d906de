package dev.segue.mapping.internal;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.mapping.model.internal.Segments;
import dev.segue.packets.address.Ip6Address;
import java.util.Optional;

/**
 * The shortest path to a rule's service SID, which its traffic takes while its policy is invalid
 * (RFC 9256, 8.1; RFC 9252, 5). Plain routing would do only within the global table.
 *
 * @param segments the service SID alone, or the tail's node label and then the service label
 */
public record BestEffort(String target, ImmutableList<Segment> segments) {

  /** Empty if the traffic is dropped, is routed as it is, or has no SID to go to. */
  public static Optional<BestEffort> of(Network network, Policy policy, Steering rule) {
    if (policy.dropUponInvalid()) {
      return Optional.empty();
    }
    return policy
        .lists()
        .map(list -> rule.serviceSid().orElse(Iterables.getLast(list.segments())))
        .distinct()
        .flatMap(
            last ->
                Cases.match(
                    last,
                    srv6 -> toSid(network, rule, srv6.address()),
                    mpls -> toLabel(network, policy, rule, mpls))
                    .stream())
        .findFirst();
  }

  public static boolean isGlobal(Steering rule) {
    return Cases.match(rule, byPrefix -> byPrefix.vrf().isGlobal(), byPort -> false);
  }

  private static Optional<BestEffort> toSid(Network network, Steering rule, Ip6Address last) {
    Sid sid = network.sidAt(last).orElse(null);
    boolean needed;
    if (sid == null) {
      needed = !isGlobal(rule) || (rule.serviceSid().isPresent() && network.nodeAt(last).isEmpty());
    } else {
      Optional<Vrf> vrf = Behaviors.innerVrf(sid.behavior());
      needed =
          Behaviors.crossConnect(sid.behavior()).isPresent()
              || (vrf.isPresent() && !(isGlobal(rule) && vrf.get().isGlobal()));
    }
    return needed
        ? Optional.of(
            new BestEffort(
                sid != null && sid.address().equals(last) ? sid.name() : last.toString(),
                ImmutableList.of(new Segment.Srv6(last))))
        : Optional.empty();
  }

  private static Optional<BestEffort> toLabel(
      Network network, Policy policy, Steering rule, Segment.Mpls last) {
    String tail = policy.endpoint().node().orElse(null);
    if (tail == null) {
      return Optional.empty();
    }
    Optional<Label> service =
        network.labelAt(tail, last.label()).filter(label -> label.action() instanceof Label.ToVrf);
    boolean endsInVrf =
        service.filter(label -> !((Label.ToVrf) label.action()).vrf().isGlobal()).isPresent();
    if (isGlobal(rule) && !endsInVrf) {
      return Optional.empty();
    }
    return Segments.nodeLabel(network, tail)
        .map(
            toTail -> {
              ImmutableList.Builder<Segment> stack = ImmutableList.builder();
              stack.add(toTail);
              service.ifPresent(label -> stack.add(last));
              return new BestEffort(
                  service.map(label -> "label " + label.name() + " of ").orElse("node ") + tail,
                  stack.build());
            });
  }
}
