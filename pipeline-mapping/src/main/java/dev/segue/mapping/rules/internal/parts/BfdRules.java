package dev.segue.mapping.rules.internal.parts;

import dev.segue.mapping.model.Bfd;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Reflector;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.rules.internal.report.ModelSite;
import dev.segue.mapping.rules.internal.report.PartSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import dev.segue.packets.address.Ip6Address;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Derives where a policy's probes go, and checks that a reflector answers them there. */
public final class BfdRules {
  private final Network topology;

  /** {@code topology} is the network without its policies. */
  public BfdRules(Network topology) {
    this.topology = topology;
  }

  /**
   * A policy's endpoint. Without a {@code tail}, probes go to its address or, if that is
   * unspecified, to the node where all of its lists end.
   */
  public Policy.Endpoint endpoint(
      String headend, Ip6Address address, Optional<Ip6Address> tail, Stream<SegmentList> lists) {
    Ip6Address probed = tail.orElse(address);
    if (probed.isUnspecified()) {
      List<Optional<String>> ends =
          lists.map(list -> topology.lastNode(headend, list.segments())).distinct().toList();
      if (ends.size() == 1 && ends.get(0).isPresent()) {
        probed = topology.node(ends.get(0).get()).address();
      }
    }
    Optional<String> node = topology.nodeAt(probed).map(Node::name);
    if (node.isEmpty() && topology.sidsAt(probed).size() == 1) {
      node = topology.sidAt(probed).map(Sid::node);
    }
    return new Policy.Endpoint(address, probed, node);
  }

  public static void checkReverseIn(Bfd bfd, Policy.DataPlane plane, PartSite at) {
    if (plane == Policy.DataPlane.MPLS
        && !isSeamless(bfd)
        && bfd.reverseIn() == Bfd.ReverseIn.SECOND_SRH) {
      at.forbid("reverse-in", true, "this policy's segments are labels, so it has no SRH");
    }
  }

  /** S-BFD and SRv6 tunnel mode address their packets to the tail. */
  public static void checkHasTail(
      Bfd bfd, Policy.Endpoint endpoint, Policy.DataPlane plane, ProblemSite at) {
    boolean tunnel =
        bfd.encapsulation() == Bfd.Encapsulation.TUNNEL && plane == Policy.DataPlane.SRV6;
    if (endpoint.tail().isUnspecified() && (isSeamless(bfd) || tunnel)) {
      at.error(
          "the endpoint is unspecified and the lists do not all end at one node; give the probes' 'tail'");
    }
  }

  /** S-BFD needs a reflector at the tail, or the discriminator of one outside the network. */
  public void checkHasReflector(Bfd bfd, Policy.Endpoint endpoint, ProblemSite at) {
    if (!usesReflector(bfd, endpoint)) {
      return;
    }
    if (endpoint.node().isEmpty() && bfd.remoteDiscriminator() == 0) {
      at.error(
          endpoint.tail()
              + " is not a node of this file; give its reflector's 'remote-discriminator'");
    } else if (endpoint.node().isPresent() && reflectorAt(endpoint).isEmpty()) {
      at.error(
          "S-BFD needs a reflector at the tail; give node "
              + endpoint.node().get()
              + " an 'sbfd-discriminator'");
    }
  }

  /** Warns of a reflector that will ignore the headend's probes. */
  public void checkIsAnswered(Bfd bfd, String headend, Policy.Endpoint endpoint, ModelSite at) {
    Reflector reflector = reflectorAt(endpoint).orElse(null);
    if (reflector == null || !isSeamless(bfd)) {
      return;
    }
    String tail = endpoint.node().orElseThrow();
    Ip6Address source = topology.node(headend).address();
    if (reflector.sources().stream().noneMatch(prefix -> prefix.contains(source))) {
      at.warn(
          "the reflector of node %s does not answer %s, so this policy will never come up; add it to 'sources'"
              .formatted(tail, source));
    }
    if (bfd.remoteDiscriminator() != 0 && bfd.remoteDiscriminator() != reflector.discriminator()) {
      at.field("remote-discriminator")
          .warn(
              "node %s answers only discriminator %s, so this policy will never come up"
                  .formatted(tail, reflector.discriminator()));
    }
  }

  /** With the tail's discriminator if none is given. U-BFD has none. */
  public Bfd withRemoteDiscriminator(Bfd bfd, Policy.Endpoint endpoint) {
    long remote = usesReflector(bfd, endpoint) ? bfd.remoteDiscriminator() : 0;
    if (remote == 0 && isSeamless(bfd)) {
      remote = reflectorAt(endpoint).map(Reflector::discriminator).orElse(0L);
    }
    return remote == bfd.remoteDiscriminator()
        ? bfd
        : new Bfd(
            bfd.type(),
            bfd.encapsulation(),
            bfd.reverseIn(),
            bfd.interval(),
            bfd.multiplier(),
            remote,
            bfd.minHopLimit());
  }

  private Optional<Reflector> reflectorAt(Policy.Endpoint endpoint) {
    return endpoint.node().map(topology::node).flatMap(Node::reflector);
  }

  private static boolean usesReflector(Bfd bfd, Policy.Endpoint endpoint) {
    return isSeamless(bfd) && !endpoint.tail().isUnspecified();
  }

  private static boolean isSeamless(Bfd bfd) {
    return bfd.type() == Bfd.Type.S_BFD;
  }
}
