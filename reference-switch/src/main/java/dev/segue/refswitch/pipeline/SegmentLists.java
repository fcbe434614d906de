package dev.segue.refswitch.pipeline;

import com.google.common.primitives.Ints;
import com.google.protobuf.ByteString;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.SegmentListTable;
import dev.segue.packets.wire.IpProtocol;

/**
 * Looks up the segments or labels of a list, and pushes them. The entry holds them as they leave
 * this node: if the list starts with one of its own adjacencies, the entry names the port.
 */
final class SegmentLists {
  private final ProgramTables tables;

  SegmentLists(ProgramTables tables) {
    this.tables = tables;
  }

  static long key(int path, int list, boolean reduced) {
    return ((long) path << 5) | ((long) list << 1) | (reduced ? 1 : 0);
  }

  Stage apply(Pass pass) {
    SegmentListTable.Action action =
        tables.segmentList.lookup(pass, key(pass.path, pass.list, pass.reduced));
    if (action instanceof Actions.PushSegments list && list.count() <= Chain.MAX_SEGMENTS) {
      return Hop.spendOnce(pass)
          ? Encapsulation.apply(pass, list)
          : pass.drop(DropReason.HOP_LIMIT);
    }
    if (action instanceof Actions.PushLabels list && list.count() <= Chain.MAX_SEGMENTS) {
      return Hop.spendOnce(pass) ? pushLabels(pass, list) : pass.drop(DropReason.HOP_LIMIT);
    }
    return pass.drop(DropReason.BAD_ENTRY);
  }

  private static Stage pushLabels(Pass pass, Actions.PushLabels list) {
    Packet packet = pass.packet;
    boolean hasServiceLabel = !pass.serviceSid.isUnspecified();
    if (packet.protocol == IpProtocol.ETHERNET
        || (hasServiceLabel && list.count() == Chain.MAX_SEGMENTS)) {
      return pass.drop(DropReason.BAD_ENTRY);
    }
    if (hasServiceLabel) {
      Labels.push(packet, (int) pass.serviceSid.low());
    }
    // The labels are 32 bits each, and the bottom one is last.
    ByteString labels = list.labels();
    for (int i = 0, end = labels.size(); i < list.count(); i++, end -= Labels.LENGTH) {
      Labels.push(
          packet,
          Ints.fromBytes(
              (byte) 0, labels.byteAt(end - 3), labels.byteAt(end - 2), labels.byteAt(end - 1)));
    }
    pass.port = list.port();
    pass.group = list.group();
    return pass.port != 0 ? Stage.SEND : pass.group != 0 ? Stage.GROUP : Stage.RECIRCULATE;
  }
}
