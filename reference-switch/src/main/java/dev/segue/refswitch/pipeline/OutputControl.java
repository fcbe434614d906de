package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.internal.EgressPortVisitor;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.IpProtocol;

/**
 * Adds the Ethernet header, for an egress port or another pass. Checks the MTU and bmv2's limits.
 */
final class OutputControl implements EgressPortVisitor<Stage> {
  private static final int MAX_PASSES = 20;

  private final Pass pass;
  private final ProgramTables tables;

  OutputControl(Pass pass, ProgramTables tables) {
    this.pass = pass;
    this.tables = tables;
  }

  Stage send() {
    return HopControl.decrementOnce(pass)
        ? visit(tables.egressPort.lookup(pass, pass.port))
        : pass.drop(DropReason.HOP_LIMIT);
  }

  @Override
  public Stage toPeer(Actions.ToPeer peer) {
    if (pass.port >= SeguePipeline.CPU_PORT) {
      return pass.drop(DropReason.UNKNOWN_PORT);
    }
    PacketBuffer packet = pass.packet;
    // The MTU limits the frame without its Ethernet header and tag.
    int size = packet.length;
    if (packet.protocol == IpProtocol.ETHERNET) {
      size -=
          packet.u16(EthernetHeader.TYPE) == EtherType.VLAN
              ? EthernetHeader.LENGTH + EthernetHeader.TAG_LENGTH
              : EthernetHeader.LENGTH;
    } else {
      pushEthernet(packet);
      packet.setMac(
          EthernetHeader.DESTINATION,
          pass.serviceMac != 0 ? pass.serviceMac : peer.destination().value());
      packet.setMac(EthernetHeader.SOURCE, peer.source().value());
    }
    if (size > peer.mtu()) {
      // The sender must leave room for whatever this node adds.
      return pass.drop(DropReason.TOO_BIG, Math.max(0, pass.subjectLength - (size - peer.mtu())));
    }
    if (pass.serviceVlan != 0) {
      packet.insert(EthernetHeader.TYPE, EthernetHeader.TAG_LENGTH);
      packet.set32(EthernetHeader.TYPE, (EtherType.VLAN << 16) | pass.serviceVlan);
    }
    return packet.length > pass.frameLimit ? pass.drop(DropReason.TOO_DEEP) : Stage.TRANSMIT;
  }

  @Override
  public Stage noPeer(Actions.NoPeer action) {
    return pass.drop(DropReason.UNKNOWN_PORT);
  }

  Stage recirculate() {
    PacketBuffer packet = pass.packet;
    if (packet.length + EthernetHeader.LENGTH > pass.frameLimit || pass.passes + 1 >= MAX_PASSES) {
      return pass.drop(DropReason.TOO_DEEP);
    }
    if (pass.tunnelled || packet.protocol == PacketBuffer.MPLS) {
      pass.vrf = 0;
    }
    pushEthernet(packet);
    System.arraycopy(
        packet.frame, packet.frameStart, packet.data, packet.start, EthernetHeader.TYPE);
    return Stage.NEXT_PASS;
  }

  /** Pushes an Ethernet header, without setting its addresses. */
  private static void pushEthernet(PacketBuffer packet) {
    packet.push(EthernetHeader.LENGTH);
    packet.set16(
        EthernetHeader.TYPE,
        switch (packet.protocol) {
          case IpProtocol.IPV6 -> EtherType.IPV6;
          case IpProtocol.IPV4 -> EtherType.IPV4;
          case IpProtocol.NO_NEXT_HEADER -> EtherType.LINK_PROBE;
          default -> EtherType.MPLS;
        });
  }
}
