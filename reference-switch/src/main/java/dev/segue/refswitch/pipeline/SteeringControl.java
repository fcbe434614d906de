package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.internal.SteerIpv4Visitor;
import dev.segue.mapping.bindings.internal.SteerIpv6Visitor;
import dev.segue.packets.wire.IpProtocol;

/**
 * Steers IP packets into SR Policies by destination (RFC 9256, 8). The lookup is separate from
 * routing, so that the route still applies when a policy becomes invalid.
 */
final class SteeringControl implements SteerIpv4Visitor<Stage>, SteerIpv6Visitor<Stage> {
  private final Pass pass;
  private final ProgramTables tables;

  SteeringControl(Pass pass, ProgramTables tables) {
    this.pass = pass;
    this.tables = tables;
  }

  Stage apply() {
    if (!HopControl.hasRoutableAddresses(pass.packet)) {
      return pass.drop(DropReason.BAD_ADDRESS);
    }
    if (pass.port != 0) {
      return Stage.SEND; // End.DX has already chosen the port.
    }
    return pass.packet.protocol == IpProtocol.IPV4
        ? visit(tables.steerIpv4.lookupIp4Destination(pass, pass.vrf))
        : visit(tables.steerIpv6.lookupIp6(pass, pass.vrf, Ip6Header.DESTINATION));
  }

  @Override
  public Stage steer(Actions.Steer action) {
    pass.policy = action.policy();
    pass.reduced = action.reduced();
    pass.serviceSid = action.serviceSid();
    pass.mayRoute = true;
    return Stage.POLICY;
  }

  @Override
  public Stage routeInstead(Actions.RouteInstead action) {
    return Stage.ROUTE;
  }
}
