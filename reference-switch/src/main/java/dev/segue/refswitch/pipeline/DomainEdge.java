package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DomainDestinationTable;
import dev.segue.mapping.bindings.DomainSourceTable;
import dev.segue.packets.wire.IpProtocol;

/**
 * Keeps hosts outside the SR domain from using it (RFC 8754, 5.1). They cannot send labels, address
 * a SID or pose as a node, and to a node they can send only what has no hold over forwarding.
 */
final class DomainEdge {
  private final ProgramTables tables;

  DomainEdge(ProgramTables tables) {
    this.tables = tables;
  }

  boolean admits(Pass pass) {
    Packet packet = pass.packet;
    if (packet.protocol != IpProtocol.IPV6) {
      return packet.protocol == IpProtocol.IPV4 && !Ip4.isLoopback(packet, Ip4.DESTINATION);
    }
    DomainDestinationTable.Action to = tables.domainDestination.lookupIp6(pass, 0, Ip6.DESTINATION);
    DomainSourceTable.Action from = tables.domainSource.lookupIp6(pass, 0, Ip6.SOURCE);
    if (to instanceof Actions.Deny || from instanceof Actions.Deny) {
      return false;
    }
    return !(to instanceof Actions.GuardNode) || isHarmless(packet);
  }

  private static boolean isHarmless(Packet packet) {
    return packet.length >= Ip6.LENGTH + UpperLayer.HEADER_LENGTH
        && switch (packet.u8(Ip6.NEXT_HEADER)) {
          case IpProtocol.TCP -> true;
          case IpProtocol.ICMPV6 -> !UpperLayer.isIcmpError(packet, Ip6.LENGTH);
          case IpProtocol.UDP -> !UpperLayer.hasBfdPorts(packet, Ip6.LENGTH);
          default -> false;
        };
  }
}
