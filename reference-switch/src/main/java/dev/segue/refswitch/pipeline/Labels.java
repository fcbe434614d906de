package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.TopLabelTable;
import dev.segue.packets.wire.IpProtocol;

/**
 * SR-MPLS (RFC 8660), with RFC 3443's uniform TTL: a node takes one hop however many labels it
 * handles, and a popped label's TTL caps what was under it.
 */
final class Labels {
  static final int LENGTH = 4;

  private static final int TTL = 3;
  private static final int BOTTOM = 0x100;
  private static final int LABEL_SHIFT = 12;

  /** A path label vouches for itself, whichever flag the reflector wants. */
  private static final int EVERY_FLAG = 0xff;

  private final ProgramTables tables;

  Labels(ProgramTables tables) {
    this.tables = tables;
  }

  static int label(int entry) {
    return entry >>> LABEL_SHIFT;
  }

  static boolean isBottom(int entry) {
    return (entry & BOTTOM) != 0;
  }

  /** Whether the top label is there, and the next one too if it promises one. */
  static boolean accept(Packet packet) {
    packet.protocol = Packet.MPLS;
    return packet.length >= LENGTH && (isBottom(packet.i32(0)) || packet.length >= 2 * LENGTH);
  }

  /** Pushes the low 20 bits of {@code label}, with the TTL of what goes under it. */
  static void push(Packet packet, int label) {
    int rest = packet.protocol == Packet.MPLS ? packet.u8(TTL) : BOTTOM | Hop.left(packet);
    packet.push(LENGTH);
    packet.set32(0, (label << LABEL_SHIFT) | rest);
    packet.protocol = Packet.MPLS;
  }

  Stage apply(Pass pass) {
    Packet packet = pass.packet;
    int label = label(packet.i32(0));
    TopLabelTable.Action action = tables.topLabel.lookup(pass, label);
    if (action == null) {
      return pass.drop(DropReason.UNKNOWN_LABEL);
    } else if (action instanceof Actions.PopToVrf own) {
      pass.vrf = own.vrf();
      return pop(pass, Stage.STEER, Stage.RECIRCULATE);
    } else if (action instanceof Actions.PopPathLabel) {
      pass.setPathSegment(0, label, EVERY_FLAG);
      return pop(pass, Stage.STEER, Stage.RECIRCULATE);
    }
    if (!pass.hopSpent) {
      if (packet.u8(TTL) <= 1) {
        return pass.drop(DropReason.HOP_LIMIT);
      }
      packet.set8(TTL, packet.u8(TTL) - 1);
      pass.hopSpent = true;
    }
    if (action instanceof Actions.SwapToGroup swap) {
      packet.set32(0, (swap.label() << LABEL_SHIFT) | (packet.i32(0) & 0xfff));
      pass.group = swap.group();
      return Stage.GROUP;
    } else if (action instanceof Actions.PopToPort adjacency) {
      pass.port = adjacency.port();
      return pop(pass, Stage.SEND, Stage.SEND);
    }
    pass.policy = ((Actions.PopToPolicy) action).policy();
    return pop(pass, Stage.POLICY, Stage.POLICY);
  }

  private static Stage pop(Pass pass, Stage ifLast, Stage otherwise) {
    Packet packet = pass.packet;
    int ttl = packet.u8(TTL);
    if (!isBottom(packet.i32(0))) {
      packet.pull(LENGTH);
      packet.set8(TTL, Math.min(ttl, packet.u8(TTL)));
      return otherwise;
    }
    boolean ip4 = packet.length > LENGTH && packet.u8(LENGTH) >> 4 == 4;
    if (!Decapsulation.expose(pass, LENGTH, ip4 ? IpProtocol.IPV4 : IpProtocol.IPV6)) {
      return pass.drop(DropReason.MALFORMED);
    }
    Hop.setLeft(packet, Math.min(ttl, Hop.left(packet)));
    return ifLast;
  }
}
