package dev.segue.mapping.plan;

import static dev.segue.p4rt.entries.Updates.entity;

import com.google.common.collect.Lists;
import com.google.protobuf.ByteString;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.SegmentListTable;
import dev.segue.mapping.model.Flavors;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.packets.address.Ip6Address;
import java.nio.ByteBuffer;
import java.util.List;
import p4.v1.P4RuntimeOuterClass.Entity;

/**
 * The actions of {@code segment_list} on one node. A list that starts with one of the node's own
 * adjacencies is stored with that segment executed, which saves the packet a pass.
 */
final class SegmentListEntries {
  private final SharedPlan shared;
  private final Node node;

  SegmentListEntries(SharedPlan shared, Node node) {
    this.shared = shared;
    this.node = node;
  }

  static Entity entry(int path, int list, boolean reduced, SegmentListTable.Action action) {
    return entity(SegmentListTable.entry(new SegmentListTable.Key(path, list, reduced), action));
  }

  /** H.Encaps or H.Encaps.Red (RFC 8986, 5.1 and 5.2) over {@code path}, first segment first. */
  Actions.PushSegments segments(List<Ip6Address> path, boolean reduced) {
    List<Ip6Address> inHeader = reduced ? path.subList(1, path.size()) : path;
    Ip6Address first = path.get(0);
    int left = path.size() - 1;
    Sid own = shared.network.sidAt(node.name(), first).filter(sid -> !sid.standby()).orElse(null);
    Integer port = own == null ? null : Behaviors.adjacencyPort(own.behavior()).orElse(null);
    if (own != null && port != null) {
      Flavors flavors = own.behavior().flavors();
      Ip6Address argument = first.shiftLeft(flavors.blockBits() + flavors.csidBits());
      if (flavors.nextCsid() && !argument.isUnspecified()) {
        Ip6Address next =
            first.mask(flavors.blockBits()).or(argument.shiftRight(flavors.blockBits()));
        return header(node.address(), next, left, inHeader, port);
      }
      // What the last segment does, and whether PSP pops, depend on the packet's service SID.
      if (left > (flavors.psp() ? 1 : 0)) {
        return header(node.address(), path.get(1), left - 1, inHeader, port);
      }
    }
    return header(node.address(), first, left, inHeader, 0);
  }

  /** A header as given, with {@code path} first segment first. */
  static Actions.PushSegments header(
      Ip6Address source, Ip6Address destination, int left, List<Ip6Address> path, int port) {
    ByteBuffer list = ByteBuffer.allocate(path.size() * Ip6Address.BYTES);
    Lists.reverse(path).forEach(sid -> list.putLong(sid.high()).putLong(sid.low()));
    return new Actions.PushSegments(
        source, destination, left, path.size(), ByteString.copyFrom(list.array()), port);
  }

  /** The action for a label stack, top first, less the labels that this node would pop at once. */
  Actions.PushLabels labels(List<Integer> stack) {
    Label top = shared.network.labelAt(node.name(), stack.get(0)).orElse(null);
    List<Integer> rest = stack.subList(1, stack.size());
    Actions.PushLabels whole = stack(stack, 0, 0);
    if (top == null) {
      return whole;
    }
    return Cases.match(
        top.action(),
        adjacency -> stack(rest, adjacency.port(), 0),
        toNode -> {
          if (!top.node().equals(node.name())) {
            return stack(stack, 0, shared.groupOf(top.node()));
          }
          return rest.isEmpty() ? whole : labels(rest);
        },
        binding -> whole,
        toVrf -> whole);
  }

  private static Actions.PushLabels stack(List<Integer> labels, int port, int group) {
    ByteBuffer bytes = ByteBuffer.allocate(labels.size() * Integer.BYTES);
    labels.forEach(bytes::putInt);
    return new Actions.PushLabels(labels.size(), ByteString.copyFrom(bytes.array()), port, group);
  }

  /** A segment as a 128-bit key or parameter, in which a label is the low 20 bits. */
  static Ip6Address asBits128(Segment segment) {
    return Cases.match(segment, Segment.Srv6::address, mpls -> new Ip6Address(0, mpls.label()));
  }
}
