package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.IpProtocol;

/** Frames the packet for its port, or for another pass, within the MTU and the target's limits. */
final class Output {
  private static final int MAX_PASSES = 20;

  private final ProgramTables tables;

  Output(ProgramTables tables) {
    this.tables = tables;
  }

  Stage send(Pass pass) {
    Packet packet = pass.packet;
    if (!Hop.spendOnce(pass)) {
      return pass.drop(DropReason.HOP_LIMIT);
    }
    if (!(tables.egressPort.lookup(pass, pass.port) instanceof Actions.ToPeer peer)
        || pass.port >= SeguePipeline.CPU_PORT) {
      return pass.drop(DropReason.UNKNOWN_PORT);
    }
    // The MTU limits the frame without its Ethernet header and tag.
    int size = packet.length;
    if (packet.protocol == IpProtocol.ETHERNET) {
      size -= packet.u16(Link.TYPE) == EtherType.VLAN ? Link.LENGTH + Link.TAG_LENGTH : Link.LENGTH;
    } else {
      pushLink(packet);
      packet.setMac(
          Link.DESTINATION, pass.serviceMac != 0 ? pass.serviceMac : peer.destination().value());
      packet.setMac(Link.SOURCE, peer.source().value());
    }
    if (size > peer.mtu()) {
      // The sender must leave room for whatever this node adds.
      return pass.drop(DropReason.TOO_BIG, Math.max(0, pass.subjectLength - (size - peer.mtu())));
    }
    if (pass.serviceVlan != 0) {
      packet.insert(Link.TYPE, Link.TAG_LENGTH);
      packet.set32(Link.TYPE, (EtherType.VLAN << 16) | pass.serviceVlan);
    }
    return packet.length > pass.frameLimit ? pass.drop(DropReason.TOO_DEEP) : Stage.TRANSMIT;
  }

  static Stage recirculate(Pass pass) {
    Packet packet = pass.packet;
    if (packet.length + Link.LENGTH > pass.frameLimit || pass.passes + 1 >= MAX_PASSES) {
      return pass.drop(DropReason.TOO_DEEP);
    }
    if (pass.tunnelled || packet.protocol == Packet.MPLS) {
      pass.vrf = 0;
    }
    pushLink(packet);
    System.arraycopy(packet.frame, packet.frameStart, packet.data, packet.start, Link.TYPE);
    return Stage.AGAIN;
  }

  /** Pushes an Ethernet header, all but its addresses. */
  private static void pushLink(Packet packet) {
    packet.push(Link.LENGTH);
    packet.set16(
        Link.TYPE,
        switch (packet.protocol) {
          case IpProtocol.IPV6 -> EtherType.IPV6;
          case IpProtocol.IPV4 -> EtherType.IPV4;
          case IpProtocol.NO_NEXT_HEADER -> EtherType.LINK_PROBE;
          default -> EtherType.MPLS;
        });
  }
}
