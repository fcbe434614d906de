package dev.segue.mapping.model;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.internal.Probe;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Srh;
import java.util.Optional;

/**
 * The headers that take a BFD packet along a segment list, as they are before the sending node has
 * executed any segment of its own.
 */
public sealed interface ProbePath {
  /** Where the UDP datagram ends. Its checksum covers this address. */
  Ip6Address receiver();

  /**
   * An IPv6 header and its routing headers.
   *
   * @param destination the first segment
   * @param headers none, one, or a second for U-BFD's way back
   * @param tunnel whether the datagram has an IPv6 header of its own inside these
   */
  record Srv6(
      Ip6Address destination, ImmutableList<Srh> headers, boolean tunnel, Ip6Address receiver)
      implements ProbePath {}

  /**
   * A label stack.
   *
   * @param labels the top first
   */
  record Mpls(ImmutableList<Integer> labels, Ip6Address receiver) implements ProbePath {}

  /**
   * No probe can prove that the list works. None is sent, and its session stays Down.
   *
   * @param reason as in {@code no probe can pass node D}
   */
  record None(String reason, Ip6Address receiver) implements ProbePath {}

  /** The path of a list's probes, or empty if the policy is not monitored. */
  static Optional<ProbePath> of(Network network, Policy policy, SegmentList list) {
    return policy.bfd().map(bfd -> Probe.of(network, policy, list).path());
  }

  /** The path of a reflector's reply over one of its lists. It is never reduced or tunnelled. */
  static ProbePath reply(Network network, ReplyPath over, Ip6Address initiator) {
    return Probe.reply(network, over, initiator);
  }

  /** The path of a packet that is left to IP routing. */
  static ProbePath routed(Ip6Address receiver) {
    return new Srv6(receiver, ImmutableList.of(), false, receiver);
  }
}
