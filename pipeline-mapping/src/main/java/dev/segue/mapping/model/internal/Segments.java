package dev.segue.mapping.model.internal;

import com.google.common.collect.Lists;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Peer;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What a segment does to a packet, and which nodes it is sure to take the packet through. */
public final class Segments {
  private Segments() {}

  /** A decapsulating SID or a node's address drops a packet that has segments left. */
  public static boolean mustBeLast(Network network, Ip6Address segment) {
    return network.nodeAt(segment).isPresent()
        || network.sidAt(segment).filter(sid -> sid.behavior().decapsulates()).isPresent();
  }

  /** Whether nothing that follows this segment can be reached in the global table. */
  static boolean isExit(Network network, Ip6Address segment) {
    Ip6Address last = expand(network, segment);
    return mustBeLast(network, last)
        || network.sidsAt(last).stream().anyMatch(sid -> leavesDomain(network, sid));
  }

  private static boolean leavesDomain(Network network, Sid sid) {
    return Behaviors.continuesInVrf(sid.behavior())
        || adjacency(sid).filter(port -> facesCustomer(network, port)).isPresent();
  }

  private static Optional<Port> adjacency(Sid sid) {
    return Behaviors.adjacencyPort(sid.behavior()).map(port -> new Port(sid.node(), port));
  }

  /** A service label, or one that hands the packet to a host outside the SR domain. */
  static boolean isExit(Network network, Label label) {
    return Cases.match(
        label.action(),
        adjacency -> facesCustomer(network, new Port(label.node(), adjacency.port())),
        toNode -> false,
        binding -> false,
        toVrf -> true);
  }

  private static boolean facesCustomer(Network network, Port port) {
    return network.peer(port).orElse(null) instanceof Peer.OfHost at && !at.host().trusted();
  }

  /** The nodes that have this SID or address. */
  public static List<String> owners(Network network, Ip6Address segment) {
    return network
        .nodeAt(segment)
        .map(node -> List.of(node.name()))
        .orElseGet(() -> Lists.transform(network.sidsAt(segment), Sid::node));
  }

  /** Whether the address is in a subnet or a static route of the node's global table. */
  public static boolean isBehind(Network network, String node, Ip6Address address) {
    return network.hostsOf(node).stream()
            .filter(host -> host.vrf().isGlobal())
            .flatMap(host -> host.addresses().stream())
            .anyMatch(own -> own.subnet().contains(address))
        || network.node(node).routes().stream()
            .anyMatch(route -> route.via().vrf().isGlobal() && route.prefix().contains(address));
  }

  /** The address that a container's last receiver sees (RFC 9800, 6.5). Any other is unchanged. */
  public static Ip6Address expand(Network network, Ip6Address address) {
    Ip6Address current = address;
    for (var next = shift(network, current); next.isPresent(); next = shift(network, current)) {
      current = next.get();
    }
    return current;
  }

  /** A container without its first CSID. A SID inside a NEXT-CSID SID's prefix is no container. */
  public static Optional<Ip6Address> shift(Network network, Ip6Address address) {
    return network
        .sidAt(address)
        .filter(sid -> sid.behavior().flavors().nextCsid() && !sid.address().equals(address))
        .filter(sid -> network.nodeAt(address).isEmpty())
        .map(
            sid -> {
              int block = sid.behavior().flavors().blockBits();
              return address
                  .mask(block)
                  .or(address.shiftLeft(sid.prefix().length()).shiftRight(block));
            });
  }

  /** Whether every packet that follows this segment enters the node at its end. */
  static boolean visits(Network network, Ip6Address segment, String node) {
    Set<Ip6Address> seen = new HashSet<>();
    Deque<Ip6Address> open = new ArrayDeque<>(List.of(segment));
    while (!open.isEmpty()) {
      Ip6Address last = expand(network, open.remove());
      List<Sid> sids = network.sidsAt(last);
      if (sids.isEmpty() && !owners(network, last).contains(node)) {
        return false;
      }
      for (Sid sid : seen.add(last) ? sids : List.<Sid>of()) {
        if (sid.node().equals(node)) {
          continue;
        }
        Behavior.Binding binding = Behaviors.binding(sid.behavior()).orElse(null);
        if (binding != null) {
          // The bound policy's lists need not end at its endpoint.
          listsOf(network, binding.policy(), Policy.DataPlane.SRV6)
              .forEach(list -> open.add(Segment.addresses(list.segments()).reverse().get(0)));
        } else if (adjacency(sid).filter(port -> across(network, port, node)).isEmpty()) {
          return false;
        }
      }
    }
    return true;
  }

  static boolean visits(Network network, Label label, String node) {
    return label.node().equals(node)
        || (label.action() instanceof Label.Adjacency adjacency
            && across(network, new Port(label.node(), adjacency.port()), node));
  }

  private static boolean across(Network network, Port port, String node) {
    return network.linkAt(port).filter(link -> link.other(port).node().equals(node)).isPresent();
  }

  /** The node's first node label. */
  public static Optional<Segment> nodeLabel(Network network, String node) {
    return network.node(node).labels().stream()
        .filter(label -> label.action() instanceof Label.ToNode)
        .<Segment>map(label -> new Segment.Mpls(label.value()))
        .findFirst();
  }

  /** What the last label means where it is on top, if that is known. */
  static Optional<Label> lastLabel(Network network, String from, List<Segment> stack) {
    int last = stack.size() - 1;
    return network.labelAt(
        network.lastNode(from, stack.subList(0, last)).orElse(""),
        ((Segment.Mpls) stack.get(last)).label());
  }

  /** The labels that may be popped last, once each binding label has been replaced. */
  static List<Optional<Label>> lastLabels(Network network, String from, List<Segment> stack) {
    List<Optional<Label>> found = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    Deque<Optional<Label>> open = new ArrayDeque<>(List.of(lastLabel(network, from, stack)));
    while (!open.isEmpty()) {
      Optional<Label> label = open.remove();
      if (!(label.map(Label::action).orElse(null) instanceof Label.Binding binding)) {
        found.add(label);
      } else if (seen.add(binding.policy())) {
        listsOf(network, binding.policy(), Policy.DataPlane.MPLS)
            .forEach(list -> open.add(lastLabel(network, label.get().node(), list.segments())));
      }
    }
    return found;
  }

  /** A file that is still being checked may bind to no policy, or to one of the wrong kind. */
  private static Stream<SegmentList> listsOf(Network network, String name, Policy.DataPlane plane) {
    return Stream.ofNullable(network.policies().get(name))
        .filter(policy -> policy.dataPlane() == plane)
        .flatMap(Policy::lists);
  }
}
