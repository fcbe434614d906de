package dev.segue.mapping.model.internal;

import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Payload;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.ProbePath;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.ReplyPath;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.packets.address.Ip6Address;
import java.util.Optional;

/**
 * How one segment list is probed. An answer must prove that the list works as far as the tail.
 *
 * @param amended whether the probe needs segments beyond the drafts' form for the written list
 * @param warning what the probe cannot check, and the change to the network that would let it
 */
public record Probe(ProbePath path, boolean amended, Optional<String> warning) {
  /** The probe of a list of a monitored policy. */
  public static Probe of(Network network, Policy policy, SegmentList list) {
    return policy.dataPlane() == Policy.DataPlane.MPLS
        ? LabelProbes.request(network, policy, list)
        : Srv6Probes.request(network, policy, list);
  }

  /** See {@link ProbePath#reply}. */
  public static ProbePath reply(Network network, ReplyPath over, Ip6Address initiator) {
    return Cases.match(
        over.pathSegment(),
        srv6 -> Srv6Probes.reply(network, over, initiator),
        mpls -> LabelProbes.reply(network, over, initiator));
  }

  /** The node that a list's probes must reach. Without a tail, it is where the list ends. */
  public static Optional<String> tailNode(Network network, Policy policy, SegmentList list) {
    return policy.endpoint().tail().isUnspecified()
        ? network.lastNode(policy.headend(), list.segments())
        : policy.endpoint().node();
  }

  /** Whether a proxy must look inside a tunnel to tell a probe from its service's traffic. */
  public static boolean takesForData(Sid sid) {
    return sid.behavior() instanceof Proxy proxy
        && proxy.inner().orElse(Payload.IPV6) == Payload.IPV6;
  }

  static Probe none(Ip6Address headend, String missed, String remedy) {
    String reason = "no probe can pass " + missed;
    return new Probe(
        new ProbePath.None(reason, headend),
        true,
        Optional.of(reason + ", so this list never comes up; " + remedy));
  }
}
