package dev.segue.refswitch.pipeline;

import com.google.common.primitives.Ints;
import com.google.protobuf.ByteString;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.packets.wire.IpProtocol;

/** Pushes a label stack, with the service label, if any, at the bottom. */
final class LabelPushControl {
  private LabelPushControl() {}

  static Stage apply(Pass pass, Actions.PushLabels list) {
    PacketBuffer packet = pass.packet;
    boolean hasServiceLabel = !pass.serviceSid.isUnspecified();
    if (packet.protocol == IpProtocol.ETHERNET
        || (hasServiceLabel && list.count() == HeaderChain.MAX_SEGMENTS)) {
      return pass.drop(DropReason.BAD_ENTRY);
    }
    if (hasServiceLabel) {
      push(packet, (int) pass.serviceSid.low());
    }
    // The labels are 32 bits each, and the bottom one is last.
    ByteString labels = list.labels();
    for (int i = 0, end = labels.size(); i < list.count(); i++, end -= LabelsControl.LENGTH) {
      push(
          packet,
          Ints.fromBytes(
              (byte) 0, labels.byteAt(end - 3), labels.byteAt(end - 2), labels.byteAt(end - 1)));
    }
    pass.port = list.port();
    pass.group = list.group();
    return pass.port != 0 ? Stage.SEND : pass.group != 0 ? Stage.GROUP : Stage.RECIRCULATE;
  }

  /** Pushes the low 20 bits of {@code label}, with the TTL of the header under it. */
  private static void push(PacketBuffer packet, int label) {
    int rest =
        packet.protocol == PacketBuffer.MPLS
            ? packet.u8(LabelsControl.TTL)
            : LabelsControl.BOTTOM | HopControl.limit(packet);
    packet.push(LabelsControl.LENGTH);
    packet.set32(0, (label << LabelsControl.LABEL_SHIFT) | rest);
    packet.protocol = PacketBuffer.MPLS;
  }
}
