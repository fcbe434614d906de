package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.bindings.internal.RouteIpv4Visitor;
import dev.segue.mapping.bindings.internal.RouteIpv6Visitor;
import dev.segue.packets.wire.IpProtocol;

/** Longest-prefix routing. */
final class RoutingControl implements RouteIpv4Visitor<Stage>, RouteIpv6Visitor<Stage> {
  private final Pass pass;
  private final ProgramTables tables;

  RoutingControl(Pass pass, ProgramTables tables) {
    this.pass = pass;
    this.tables = tables;
  }

  Stage apply() {
    if (pass.packet.protocol == IpProtocol.IPV4) {
      return visit(tables.routeIpv4.lookupIp4Destination(pass, pass.vrf));
    }
    // A next segment may be any address, and a default route must not forward an unroutable one.
    if (pass.readdressed && Ip6Header.isUnroutable(pass.packet, Ip6Header.DESTINATION)) {
      return pass.drop(DropReason.BAD_ADDRESS);
    }
    // A tunnel is routed in the global table, but pass.vrf stays that of the inner packet.
    return visit(
        tables.routeIpv6.lookupIp6(pass, pass.tunnelled ? 0 : pass.vrf, Ip6Header.DESTINATION));
  }

  @Override
  public Stage toPort(Actions.ToPort action) {
    pass.port = action.port();
    return Stage.SEND;
  }

  @Override
  public Stage toGroup(Actions.ToGroup action) {
    pass.group = action.group();
    return Stage.GROUP;
  }

  @Override
  public Stage toSelf(Actions.ToSelf action) {
    if (pass.readdressed) {
      return Stage.RECIRCULATE;
    }
    // This IPv6 destination has already missed my_sid, so another pass would not help.
    if (pass.packet.protocol != IpProtocol.IPV4) {
      return pass.drop(DropReason.NO_ROUTE);
    }
    // RFC 7881, 5.1: an S-BFD request over MPLS is sent to a loopback address.
    return Ip4Header.isLoopback(pass.packet, Ip4Header.DESTINATION)
        ? pass.puntRequest()
        : pass.punt(PuntReason.LOCAL);
  }

  @Override
  public Stage unreachable(Actions.Unreachable action) {
    return pass.drop(DropReason.NO_ROUTE);
  }
}
