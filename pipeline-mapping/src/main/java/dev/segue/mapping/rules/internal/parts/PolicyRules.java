package dev.segue.mapping.rules.internal.parts;

import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.mapping.rules.internal.report.PartSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import java.util.Optional;
import java.util.function.Function;

/** Rules for a policy's identity, its data plane, its steering and its binding segments. */
public final class PolicyRules {
  private record Identity(String headend, long color, Ip6Address endpoint) {}

  private record SteeredPrefix(String headend, Vrf vrf, IpPrefix prefix) {}

  private final TargetRules targets;
  private final UniqueValues<Identity> identities = new UniqueValues<>();
  private final UniqueValues<SteeredPrefix> steeredPrefixes = new UniqueValues<>();
  private final UniqueValues<Port> steeredPorts = new UniqueValues<>();

  PolicyRules(TargetRules targets) {
    this.targets = targets;
  }

  /** Headend, color and endpoint identify a policy (RFC 9256, 2.1). */
  public void claimIdentity(Policy policy, PartSite at) {
    identities.claim(
        new Identity(policy.headend(), policy.color(), policy.endpoint().address()),
        at.field("color"),
        "color " + policy.color() + " between this headend and endpoint",
        "policy " + policy.name());
  }

  public void checkDataPlane(Policy policy, PartSite at) {
    if (policy.dataPlane() == Policy.DataPlane.MPLS) {
      targets.needs(policy.headend(), TargetProfile.Feature.MPLS, at.field("headend"));
      if (policy.reduced() || policy.compressed()) {
        String reason = "it concerns the SRH, and this policy's segments are labels";
        at.forbid("reduced", policy.reduced(), reason);
        at.forbid("compressed", policy.compressed(), reason);
      }
    }
  }

  public static Policy.DataPlane dataPlaneOf(Segment segment) {
    return Cases.match(segment, srv6 -> Policy.DataPlane.SRV6, mpls -> Policy.DataPlane.MPLS);
  }

  /** Reports a segment of the other data plane, and returns false then. */
  public static boolean isOfDataPlane(Segment segment, Policy.DataPlane plane, ProblemSite at) {
    boolean same = dataPlaneOf(segment) == plane;
    if (!same) {
      at.error(
          plane == Policy.DataPlane.SRV6
              ? "this is a label in a policy of SRv6 SIDs; a policy uses one or the other"
              : "this is an address in a policy of labels; a policy uses one or the other");
    }
    return same;
  }

  public void checkListCount(String headend, int lists, ProblemSite at) {
    targets.within(headend, lists, TargetProfile::maxLists, "segment lists", at);
  }

  public static void checkPathConsistency(boolean auto, boolean monitored, PartSite policy) {
    if (auto && !monitored) {
      policy.forbid("path-consistency", true, "it concerns probes, and this policy has no 'bfd'");
    }
  }

  /** For a rule that steers every frame of a port. */
  public void checkCarriesFrames(String headend, Policy.DataPlane plane, ProblemSite at) {
    if (plane == Policy.DataPlane.MPLS) {
      at.error("only an SRv6 policy can carry a port's frames; steer a prefix");
    }
    targets.needs(headend, TargetProfile.Feature.ETHERNET_PAYLOAD, at);
  }

  /** A headend steers each prefix and each port into one policy. */
  public boolean claimSteering(String policy, String headend, Steering rule, PartSite at) {
    String owner = "policy " + policy;
    return Cases.match(
        rule,
        by ->
            steeredPrefixes.claim(
                new SteeredPrefix(headend, by.vrf(), by.prefix()),
                at.field("prefix"),
                by.prefix() + " on node " + headend,
                owner),
        by -> {
          Port port = new Port(headend, by.port());
          return steeredPorts.claim(port, at.field("port"), "port " + port, owner);
        });
  }

  /** Checks the policy that a binding SID stands for, if that policy has been accepted. */
  public static void checkBinding(
      Sid sid, Function<String, Optional<Policy>> policyNamed, PartSite at) {
    Behaviors.binding(sid.behavior())
        .flatMap(binding -> policyNamed.apply(binding.policy()))
        .ifPresent(policy -> checkBinding(sid.node(), policy, Policy.DataPlane.SRV6, at));
  }

  /** Checks the policy that a binding label stands for, if that policy has been accepted. */
  public static void checkBinding(
      Label label, Function<String, Optional<Policy>> policyNamed, PartSite at) {
    if (label.action() instanceof Label.Binding binding) {
      policyNamed
          .apply(binding.policy())
          .ifPresent(policy -> checkBinding(label.node(), policy, Policy.DataPlane.MPLS, at));
    }
  }

  private static void checkBinding(
      String node, Policy policy, Policy.DataPlane plane, PartSite at) {
    if (!policy.headend().equals(node)) {
      at.field("policy")
          .error(
              "policy %s starts at node %s; name one whose headend is %s"
                  .formatted(policy.name(), policy.headend(), node));
    } else if (policy.dataPlane() != plane) {
      at.field("policy")
          .error(
              "a binding SID stands for an SRv6 policy and a binding label for one of labels; name another");
    }
  }
}
