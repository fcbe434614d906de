package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.P4Action;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.packets.wire.IpProtocol;

/** Longest-prefix routing. */
final class Routing {
  private final ProgramTables tables;

  Routing(ProgramTables tables) {
    this.tables = tables;
  }

  Stage apply(Pass pass) {
    boolean ip4 = pass.packet.protocol == IpProtocol.IPV4;
    // A segment is a destination like any other, and a default route must not carry these.
    if (pass.readdressed && !ip4 && Ip6.isUnroutable(pass.packet, Ip6.DESTINATION)) {
      return pass.drop(DropReason.BAD_ADDRESS);
    }
    // A tunnel is routed globally, but the VRF stays that of the packet inside it.
    P4Action action =
        ip4
            ? tables.routeIpv4.lookupIp4Destination(pass, pass.vrf)
            : tables.routeIpv6.lookupIp6(pass, pass.tunnelled ? 0 : pass.vrf, Ip6.DESTINATION);
    if (action instanceof Actions.ToGroup route) {
      pass.group = route.group();
      return Stage.GROUP;
    } else if (action instanceof Actions.ToPort route) {
      pass.port = route.port();
      return Stage.SEND;
    } else if (action instanceof Actions.ToSelf) {
      if (pass.readdressed) {
        return Stage.RECIRCULATE;
      }
      // Another pass would find nothing new: IPv4 has arrived, and IPv6 has missed my_sid.
      if (ip4) {
        // RFC 7881, 5.1: a probe under labels is sent to a loopback address.
        return Ip4.isLoopback(pass.packet, Ip4.DESTINATION)
            ? pass.puntRequest()
            : pass.punt(PuntReason.LOCAL);
      }
    }
    return pass.drop(DropReason.NO_ROUTE);
  }
}
