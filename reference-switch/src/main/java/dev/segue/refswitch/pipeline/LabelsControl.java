package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.internal.TopLabelVisitor;
import dev.segue.packets.wire.IpProtocol;

/**
 * SR-MPLS (RFC 8660), with RFC 3443's uniform TTL: a node decrements the TTL once however many
 * labels it handles, and a popped label's TTL is the upper limit for the header under it.
 */
final class LabelsControl implements TopLabelVisitor<Stage> {
  static final int LENGTH = 4;

  static final int TTL = 3;
  static final int BOTTOM = 0x100;
  static final int LABEL_SHIFT = 12;

  /**
   * MPLS has no SRH flags, so a path label counts as carrying whichever flag the reflector needs.
   */
  private static final int EVERY_FLAG = 0xff;

  private final Pass pass;
  private final ProgramTables tables;

  LabelsControl(Pass pass, ProgramTables tables) {
    this.pass = pass;
    this.tables = tables;
  }

  static int label(int entry) {
    return entry >>> LABEL_SHIFT;
  }

  static boolean isBottom(int entry) {
    return (entry & BOTTOM) != 0;
  }

  /**
   * Whether the packet holds the top label and, unless that is the bottom of the stack, the next.
   */
  static boolean accept(PacketBuffer packet) {
    packet.protocol = PacketBuffer.MPLS;
    return packet.length >= LENGTH && (isBottom(packet.i32(0)) || packet.length >= 2 * LENGTH);
  }

  Stage apply() {
    return visit(tables.topLabel.lookup(pass, label(pass.packet.i32(0))));
  }

  @Override
  public Stage popToPort(Actions.PopToPort action) {
    if (!decrementTtlOnce()) {
      return pass.drop(DropReason.HOP_LIMIT);
    }
    pass.port = action.port();
    return pop(Stage.SEND, Stage.SEND);
  }

  @Override
  public Stage swapToGroup(Actions.SwapToGroup action) {
    if (!decrementTtlOnce()) {
      return pass.drop(DropReason.HOP_LIMIT);
    }
    PacketBuffer packet = pass.packet;
    packet.set32(0, (action.label() << LABEL_SHIFT) | (packet.i32(0) & 0xfff));
    pass.group = action.group();
    return Stage.GROUP;
  }

  @Override
  public Stage popToPolicy(Actions.PopToPolicy action) {
    if (!decrementTtlOnce()) {
      return pass.drop(DropReason.HOP_LIMIT);
    }
    pass.policy = action.policy();
    return pop(Stage.POLICY, Stage.POLICY);
  }

  @Override
  public Stage popToVrf(Actions.PopToVrf action) {
    pass.vrf = action.vrf();
    return pop(Stage.STEER, Stage.RECIRCULATE);
  }

  @Override
  public Stage popPathLabel(Actions.PopPathLabel action) {
    pass.setPathSegment(0, label(pass.packet.i32(0)), EVERY_FLAG);
    return pop(Stage.STEER, Stage.RECIRCULATE);
  }

  @Override
  public Stage unknownLabel(Actions.UnknownLabel action) {
    return pass.drop(DropReason.UNKNOWN_LABEL);
  }

  /** Decrements the top label's TTL, unless this node already has. False if it would reach 0. */
  private boolean decrementTtlOnce() {
    if (!pass.hopSpent) {
      int ttl = pass.packet.u8(TTL);
      if (ttl <= 1) {
        return false;
      }
      pass.packet.set8(TTL, ttl - 1);
      pass.hopSpent = true;
    }
    return true;
  }

  private Stage pop(Stage ifLast, Stage otherwise) {
    PacketBuffer packet = pass.packet;
    int ttl = packet.u8(TTL);
    if (!isBottom(packet.i32(0))) {
      packet.pull(LENGTH);
      packet.set8(TTL, Math.min(ttl, packet.u8(TTL)));
      return otherwise;
    }
    boolean ip4 = packet.length > LENGTH && packet.u8(LENGTH) >> 4 == 4;
    if (!DecapsulationControl.expose(pass, LENGTH, ip4 ? IpProtocol.IPV4 : IpProtocol.IPV6)) {
      return pass.drop(DropReason.MALFORMED);
    }
    HopControl.setLimit(packet, Math.min(ttl, HopControl.limit(packet)));
    return ifLast;
  }
}
