package dev.segue.mapping.model;

import dev.segue.mapping.model.internal.Cases;
import dev.segue.packets.address.Ip6Address;
import java.util.List;
import java.util.Optional;

/** Follows a packet from one segment's node to the next. */
final class NextNode {
  private NextNode() {}

  /** Empty when the packet leaves the known nodes, or an anycast SID leaves it open. */
  static Optional<String> next(Network network, Optional<String> at, Segment segment) {
    return Cases.match(
        segment,
        srv6 -> afterSid(network, at, srv6.address()),
        // With no known node, only a node label can be resolved.
        mpls ->
            network.labelAt(at.orElse(""), mpls.label()).flatMap(label -> after(network, label)));
  }

  private static Optional<String> afterSid(
      Network network, Optional<String> at, Ip6Address address) {
    List<Sid> active = network.sidsAt(address).stream().filter(sid -> !sid.standby()).toList();
    if (active.isEmpty()) {
      return network.nodeAt(address).map(Node::name);
    }
    Optional<Sid> own = at.flatMap(node -> network.sidAt(node, address)).filter(active::contains);
    return (active.size() == 1 ? Optional.of(active.get(0)) : own)
        .flatMap(sid -> after(network, sid));
  }

  private static Optional<String> after(Network network, Sid sid) {
    Optional<String> here = Optional.of(sid.node());
    return Cases.match(
        sid.behavior(),
        end -> here,
        endX -> across(network, new Port(sid.node(), endX.port())),
        endT -> here,
        endDt -> here,
        endDx -> here,
        binding -> endOf(network, binding.policy()),
        proxy -> here);
  }

  private static Optional<String> after(Network network, Label label) {
    Optional<String> here = Optional.of(label.node());
    return Cases.match(
        label.action(),
        adjacency -> across(network, new Port(label.node(), adjacency.port())),
        toNode -> here,
        binding -> endOf(network, binding.policy()),
        toVrf -> here);
  }

  private static Optional<String> across(Network network, Port port) {
    return network.linkAt(port).map(link -> link.other(port).node());
  }

  private static Optional<String> endOf(Network network, String policy) {
    return Optional.ofNullable(network.policies().get(policy))
        .flatMap(found -> found.endpoint().node());
  }
}
