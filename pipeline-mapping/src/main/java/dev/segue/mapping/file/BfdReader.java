package dev.segue.mapping.file;

import dev.segue.mapping.model.Bfd;
import dev.segue.mapping.model.Liveness;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Reflector;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.yaml.Mapping;
import dev.segue.mapping.yaml.Value;
import dev.segue.packets.address.Ip6Address;
import java.util.List;
import java.util.Optional;

/** Reads a policy's {@code bfd}, and works out its tail. */
final class BfdReader {
  private final Scope scope;
  private final Network topology;
  private final Value whole;
  private final Mapping map;
  private final Bfd written;
  private final Optional<Ip6Address> tail;
  private final boolean auto;

  BfdReader(Scope scope, Network topology, Value whole) {
    this.scope = scope;
    this.topology = topology;
    this.whole = whole;
    map =
        whole.mappingOr(
            "type",
            "'bfd'",
            "type",
            "encapsulation",
            "reverse-in",
            "interval",
            "multiplier",
            "tail",
            "remote-discriminator",
            "min-hop-limit",
            "path-consistency");
    written =
        new Bfd(
            map.get("type").keyword(Bfd.Type.class).orElse(Bfd.Type.S_BFD),
            map.get("encapsulation")
                .keyword(Bfd.Encapsulation.class)
                .orElse(Bfd.Encapsulation.TRANSPORT),
            map.get("reverse-in").keyword(Bfd.ReverseIn.class).orElse(Bfd.ReverseIn.SAME_SRH),
            Fields.interval(map.get("interval")).orElse(Liveness.DEFAULT.interval()),
            Fields.multiplier(map.get("multiplier")).orElse(Liveness.DEFAULT.multiplier()),
            map.get("remote-discriminator").number(1, Fields.MAX_UINT32).orElse(0L),
            map.get("min-hop-limit").integer(1, 255).orElse(1));
    tail = scope.address(map.get("tail"));
    auto = PolicyReader.isAuto(map.get("path-consistency"));
  }

  boolean isAuto() {
    return auto;
  }

  Policy.Endpoint endpoint(String headend, Ip6Address address, PathReader paths) {
    Ip6Address probed = tail.orElse(address);
    if (probed.isUnspecified()) {
      List<Optional<String>> ends =
          paths
              .lists()
              .map(list -> topology.lastNode(headend, list.segments()))
              .distinct()
              .toList();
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

  Optional<Bfd> finish(Node headend, Policy.Endpoint endpoint, Policy.DataPlane plane) {
    if (!whole.isPresent()) {
      return Optional.empty();
    }
    boolean seamless = written.type() == Bfd.Type.S_BFD;
    boolean tunnel = written.encapsulation() == Bfd.Encapsulation.TUNNEL;
    if (plane == Policy.DataPlane.MPLS
        && !seamless
        && written.reverseIn() == Bfd.ReverseIn.SECOND_SRH) {
      map.forbid("this policy's segments are labels, so it has no SRH", "reverse-in");
    }
    long remote = 0;
    if (endpoint.tail().isUnspecified()
        && (seamless || (tunnel && plane == Policy.DataPlane.SRV6))) {
      if (!map.has("tail") && scope.allSidsKnown()) {
        whole.error(
            "the endpoint is unspecified and the lists do not all end at one node; give the probes' 'tail'");
      }
    } else if (seamless) {
      remote = remoteDiscriminator(headend, endpoint);
    }
    return Optional.of(
        new Bfd(
            written.type(),
            written.encapsulation(),
            written.reverseIn(),
            written.interval(),
            written.multiplier(),
            remote,
            written.minHopLimit()));
  }

  private long remoteDiscriminator(Node headend, Policy.Endpoint endpoint) {
    Node node = endpoint.node().map(topology::node).orElse(null);
    if (node == null) {
      if (!map.has("remote-discriminator") && scope.nodes.isComplete()) {
        whole.error(
            endpoint.tail()
                + " is not a node of this file; give its reflector's 'remote-discriminator'");
      }
      return written.remoteDiscriminator();
    }
    Reflector reflector = node.reflector().orElse(null);
    if (reflector == null) {
      whole.error(
          "S-BFD needs a reflector at the tail; give node "
              + node.name()
              + " an 'sbfd-discriminator'");
      return 0;
    }
    if (reflector.sources().stream().noneMatch(prefix -> prefix.contains(headend.address()))) {
      whole.warn(
          "the reflector of node "
              + node.name()
              + " does not answer "
              + headend.address()
              + ", so this policy will never come up; add it to 'sources'");
    }
    long remote = written.remoteDiscriminator();
    if (remote != 0 && remote != reflector.discriminator()) {
      map.get("remote-discriminator")
          .warn(
              "node "
                  + node.name()
                  + " answers only discriminator "
                  + reflector.discriminator()
                  + ", so this policy will never come up");
    }
    return remote != 0 ? remote : reflector.discriminator();
  }
}
