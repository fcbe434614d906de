package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DomainDestinationTable;
import dev.segue.mapping.bindings.DomainSourceTable;
import dev.segue.mapping.bindings.internal.DomainDestinationVisitor;
import dev.segue.mapping.bindings.internal.DomainSourceVisitor;
import dev.segue.packets.wire.IpProtocol;

/**
 * Keeps hosts outside the SR domain from using it (RFC 8754, 5.1). They cannot send labels, address
 * a SID or use a node's source address. To a node they can send only what cannot affect forwarding.
 * Each action returns whether the packet may enter.
 */
final class DomainEdgeControl
    implements DomainDestinationVisitor<Boolean>, DomainSourceVisitor<Boolean> {
  private final Pass pass;
  private final ProgramTables tables;

  DomainEdgeControl(Pass pass, ProgramTables tables) {
    this.pass = pass;
    this.tables = tables;
  }

  boolean admits() {
    PacketBuffer packet = pass.packet;
    if (packet.protocol != IpProtocol.IPV6) {
      return packet.protocol == IpProtocol.IPV4
          && !Ip4Header.isLoopback(packet, Ip4Header.DESTINATION);
    }
    DomainDestinationTable.Action to =
        tables.domainDestination.lookupIp6(pass, 0, Ip6Header.DESTINATION);
    DomainSourceTable.Action from = tables.domainSource.lookupIp6(pass, 0, Ip6Header.SOURCE);
    return visit(from) && visit(to);
  }

  @Override
  public Boolean permit(Actions.Permit action) {
    return true;
  }

  @Override
  public Boolean deny(Actions.Deny action) {
    return false;
  }

  @Override
  public Boolean guardNode(Actions.GuardNode action) {
    return isHarmless(pass.packet);
  }

  private static boolean isHarmless(PacketBuffer packet) {
    return packet.length >= Ip6Header.LENGTH + UpperLayer.HEADER_LENGTH
        && switch (packet.u8(Ip6Header.NEXT_HEADER)) {
          case IpProtocol.TCP -> true;
          case IpProtocol.ICMPV6 -> !UpperLayer.isIcmpError(packet, Ip6Header.LENGTH);
          case IpProtocol.UDP -> !UpperLayer.hasBfdPorts(packet, Ip6Header.LENGTH);
          default -> false;
        };
  }
}
