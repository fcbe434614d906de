package dev.segue.mapping.model.internal;

import com.google.common.collect.ImmutableList;
import dev.segue.mapping.model.Bfd;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.ProbePath;
import dev.segue.mapping.model.ReplyPath;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The label stacks of BFD packets (RFC 7881, RFC 9545 and the path consistency draft). */
final class LabelProbes {
  /** RFC 4182. Under a service label, it keeps the packet in the global table. */
  private static final Segment IPV6_EXPLICIT_NULL = new Segment.Mpls(2);

  private LabelProbes() {}

  static Probe request(Network network, Policy policy, SegmentList list) {
    String from = policy.headend();
    Ip6Address headend = network.node(from).address();
    Ip6Address address = policy.endpoint().tail();
    boolean echo = policy.bfd().orElseThrow().type() == Bfd.Type.U_BFD;
    Optional<String> tail = Probe.tailNode(network, policy, list);
    List<Segment> stack = withoutExit(network, from, list.segments());
    List<Segment> after = echo ? list.reverseSegments() : list.pathSegment().stream().toList();
    Optional<String> warning = Optional.empty();
    // A plain S-BFD request is routed on to the tail. The other forms depend on where labels end.
    if ((echo || !after.isEmpty()) && !endsAt(network, from, stack, tail, address)) {
      Optional<Segment> label = tail.flatMap(node -> Segments.nodeLabel(network, node));
      String missed = tail.map(node -> "node " + node).orElseGet(address::toString);
      String remedy = tail.isPresent() ? "give " + missed + " a node label" : "end the list there";
      if (label.isPresent()) {
        stack.add(label.get());
      } else if (echo) {
        return Probe.none(headend, missed, remedy);
      } else {
        after = List.of();
        warning =
            Optional.of(
                "no label takes the path label to "
                    + missed
                    + ", so replies will be routed; "
                    + remedy);
      }
    }
    if (after.isEmpty()) {
      stack = inGlobalTable(network, from, stack);
    } else {
      stack.addAll(echo ? wayBack(network, tail.orElse(""), after) : after);
    }
    return new Probe(
        new ProbePath.Mpls(Segment.labels(stack), echo ? headend : address), false, warning);
  }

  static ProbePath reply(Network network, ReplyPath over, Ip6Address initiator) {
    Policy policy = network.policy(over.policy());
    // The list is either one of the reflector's own, or the reverse of one of the initiator's.
    boolean own = policy.lists().anyMatch(list -> list.segments().equals(over.segments()));
    String from = own ? policy.headend() : policy.endpoint().node().orElse("");
    return new ProbePath.Mpls(Segment.labels(wayBack(network, from, over.segments())), initiator);
  }

  private static List<Segment> wayBack(Network network, String from, List<Segment> labels) {
    return inGlobalTable(network, from, withoutExit(network, from, labels));
  }

  /** BFD runs between the nodes' addresses, which no VRF or customer can reach. */
  private static List<Segment> withoutExit(Network network, String from, List<Segment> labels) {
    List<Segment> stack = new ArrayList<>(labels);
    while (!stack.isEmpty()
        && Segments.lastLabel(network, from, stack)
            .filter(label -> Segments.isExit(network, label))
            .isPresent()) {
      stack.remove(stack.size() - 1);
    }
    return stack;
  }

  /** A service label that a binding label pushes cannot be left out. */
  private static List<Segment> inGlobalTable(Network network, String from, List<Segment> stack) {
    boolean global =
        !stack.isEmpty()
            && Segments.lastLabels(network, from, stack).stream()
                .flatMap(Optional::stream)
                .noneMatch(
                    label -> label.action() instanceof Label.ToVrf to && !to.vrf().isGlobal());
    return global
        ? stack
        : ImmutableList.<Segment>builder().addAll(stack).add(IPV6_EXPLICIT_NULL).build();
  }

  private static boolean endsAt(
      Network network,
      String from,
      List<Segment> stack,
      Optional<String> tail,
      Ip6Address address) {
    if (stack.isEmpty()) {
      return tail.equals(Optional.of(from));
    }
    if (tail.isEmpty()) {
      // Labels that leave the file's nodes are taken to lead to a tail that is not in the file.
      return address.isUnspecified() || network.lastNode(from, stack).isEmpty();
    }
    return Segments.lastLabels(network, from, stack).stream()
        .allMatch(last -> last.filter(it -> Segments.visits(network, it, tail.get())).isPresent());
  }
}
