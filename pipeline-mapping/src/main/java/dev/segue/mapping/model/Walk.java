package dev.segue.mapping.model;

import dev.segue.packets.address.Ip6Address;
import java.util.List;
import java.util.Optional;

/** Follows a packet from one segment's node to the next. */
final class Walk {
  private Walk() {}

  /** Empty when the packet leaves the known nodes, or an anycast SID leaves it open. */
  static Optional<String> next(Network network, Optional<String> at, Segment segment) {
    if (segment instanceof Segment.Mpls mpls) {
      // With no known node, only a node label says anything.
      return network.labelAt(at.orElse(""), mpls.label()).flatMap(label -> after(network, label));
    }
    Ip6Address address = ((Segment.Srv6) segment).address();
    List<Sid> active = network.sidsAt(address).stream().filter(sid -> !sid.standby()).toList();
    if (active.isEmpty()) {
      return network.nodeAt(address).map(Node::name);
    }
    Optional<Sid> own = at.flatMap(node -> network.sidAt(node, address)).filter(active::contains);
    return (active.size() == 1 ? Optional.of(active.get(0)) : own)
        .flatMap(sid -> after(network, sid));
  }

  private static Optional<String> after(Network network, Sid sid) {
    if (sid.behavior() instanceof Behavior.EndX adjacency) {
      return across(network, new Port(sid.node(), adjacency.port()));
    }
    return sid.behavior() instanceof Behavior.Binding binding
        ? endOf(network, binding.policy())
        : Optional.of(sid.node());
  }

  private static Optional<String> after(Network network, Label label) {
    if (label.action() instanceof Label.Adjacency adjacency) {
      return across(network, new Port(label.node(), adjacency.port()));
    }
    return label.action() instanceof Label.Binding binding
        ? endOf(network, binding.policy())
        : Optional.of(label.node());
  }

  private static Optional<String> across(Network network, Port port) {
    return network.linkAt(port).map(link -> link.other(port).node());
  }

  private static Optional<String> endOf(Network network, String policy) {
    return Optional.ofNullable(network.policies().get(policy))
        .flatMap(found -> found.endpoint().node());
  }
}
