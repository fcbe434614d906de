package dev.segue.mapping.internal;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Traffic that enters a policy.
 *
 * @param rule empty for what comes through the policy's binding SIDs
 */
public record Inflow(String policy, Optional<Steering> rule) {
  private static final PerNetwork<Set<String>> BOUND = new PerNetwork<>(Inflow::boundPolicies);

  /** One for each steering rule, in the file's order, and then one if the policy is bound. */
  public static List<Inflow> of(Network network, Policy policy) {
    List<Inflow> all = new ArrayList<>();
    policy.steering().forEach(rule -> all.add(new Inflow(policy.name(), Optional.of(rule))));
    if (isBound(network, policy)) {
      all.add(new Inflow(policy.name(), Optional.empty()));
    }
    return all;
  }

  /** Whether a binding SID or label leads into the policy. */
  public static boolean isBound(Network network, Policy policy) {
    return BOUND.of(network).contains(policy.name());
  }

  private static Set<String> boundPolicies(Network network) {
    Set<String> bound = new HashSet<>();
    for (Node node : network.nodes().values()) {
      for (Sid sid : node.sids()) {
        Behaviors.binding(sid.behavior()).ifPresent(binding -> bound.add(binding.policy()));
      }
      for (Label label : node.labels()) {
        if (label.action() instanceof Label.Binding binding) {
          bound.add(binding.policy());
        }
      }
    }
    return bound;
  }

  /** What the policy's tunnel carries. A binding SID puts the whole SRv6 packet in. */
  public Payload payload() {
    return rule.map(
            it ->
                Cases.match(
                    it,
                    byPrefix -> byPrefix.prefix().isIp6() ? Payload.IPV6 : Payload.IPV4,
                    byPort -> Payload.ETHERNET))
        .orElse(Payload.IPV6);
  }

  /** The list, and then the rule's service SID. */
  public ImmutableList<Segment> segments(SegmentList list) {
    ImmutableList.Builder<Segment> all = ImmutableList.<Segment>builder().addAll(list.segments());
    rule.flatMap(Steering::serviceSid).ifPresent(all::add);
    return all.build();
  }

  /** {@link #segments}, for an SRv6 policy. */
  public ImmutableList<Ip6Address> header(SegmentList list) {
    return Segment.addresses(segments(list));
  }

  Ip6Address lastSid(SegmentList list) {
    return header(list).reverse().get(0);
  }

  /** What the traffic is matched by. It completes "traffic for" in a message. */
  public String describe() {
    return rule.map(Inflow::matchOf).orElse("the binding SID");
  }

  private static String matchOf(Steering rule) {
    return Cases.match(
        rule,
        byPrefix ->
            byPrefix.prefix()
                + (byPrefix.vrf().isGlobal() ? "" : " in VRF " + byPrefix.vrf().name()),
        byPort -> "port " + byPort.port());
  }
}
