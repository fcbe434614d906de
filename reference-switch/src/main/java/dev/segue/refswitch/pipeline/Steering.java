package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.P4Action;
import dev.segue.packets.wire.IpProtocol;

/**
 * Steers IP packets into SR Policies by destination (RFC 9256, 8). It is a lookup apart from
 * routing, so that the route is still there for a policy that turns invalid.
 */
final class Steering {
  private final ProgramTables tables;

  Steering(ProgramTables tables) {
    this.tables = tables;
  }

  Stage apply(Pass pass) {
    if (!Hop.hasRoutableAddresses(pass.packet)) {
      return pass.drop(DropReason.BAD_ADDRESS);
    }
    if (pass.port != 0) {
      return Stage.SEND; // A cross-connect has named the port already.
    }
    P4Action action =
        pass.packet.protocol == IpProtocol.IPV4
            ? tables.steerIpv4.lookupIp4Destination(pass, pass.vrf)
            : tables.steerIpv6.lookupIp6(pass, pass.vrf, Ip6.DESTINATION);
    if (!(action instanceof Actions.Steer steer)) {
      return Stage.ROUTE;
    }
    pass.policy = steer.policy();
    pass.reduced = steer.reduced();
    pass.serviceSid = steer.serviceSid();
    pass.mayRoute = true;
    return Stage.POLICY;
  }
}
