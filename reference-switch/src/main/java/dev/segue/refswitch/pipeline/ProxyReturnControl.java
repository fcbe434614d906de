package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.internal.ProxyReturnVisitor;
import dev.segue.packets.wire.IpProtocol;

/**
 * Puts what a service returns back on its path: from the static cache, from the dynamic one, or by
 * undoing the masquerade.
 */
final class ProxyReturnControl implements ProxyReturnVisitor<Stage> {
  private final Pass pass;
  private final ProgramTables tables;
  private final ProxyCacheControl cache;

  ProxyReturnControl(Pass pass, ProgramTables tables, ProxyCacheControl cache) {
    this.pass = pass;
    this.tables = tables;
    this.cache = cache;
  }

  Stage apply() {
    return visit(tables.proxyReturn.lookup(pass, pass.attachment));
  }

  @Override
  public Stage returnStatic(Actions.ReturnStatic action) {
    if (!HopControl.hasRoutableAddresses(pass.packet)) {
      return pass.drop(DropReason.BAD_ADDRESS);
    }
    if (pass.packet.protocol != action.inner()) {
      return pass.drop(DropReason.WRONG_PAYLOAD);
    }
    pass.path = action.path();
    return HopControl.decrement(pass) ? Stage.LIST : pass.drop(DropReason.HOP_LIMIT);
  }

  @Override
  public Stage returnDynamic(Actions.ReturnDynamic action) {
    if (!HopControl.hasRoutableAddresses(pass.packet)) {
      return pass.drop(DropReason.BAD_ADDRESS);
    }
    return pass.packet.protocol == action.inner()
        ? fromCache()
        : pass.drop(DropReason.WRONG_PAYLOAD);
  }

  @Override
  public Stage returnMasqueraded(Actions.ReturnMasqueraded action) {
    if (!HopControl.hasRoutableAddresses(pass.packet)) {
      return pass.drop(DropReason.BAD_ADDRESS);
    }
    int protocol = pass.packet.protocol;
    if (protocol == IpProtocol.IPV6 && pass.chain.srh != 0) {
      return demasquerade(action.nat());
    }
    return action.caching() && (protocol == IpProtocol.IPV4 || protocol == IpProtocol.IPV6)
        ? fromCache()
        : pass.drop(DropReason.WRONG_PAYLOAD);
  }

  @Override
  public Stage noCache(Actions.NoCache action) {
    return pass.drop(DropReason.NO_CACHE);
  }

  private Stage fromCache() {
    if (!cache.hasHeaders(pass.attachment)) {
      return pass.drop(DropReason.NO_CACHE);
    }
    if (!HopControl.decrement(pass)) {
      return pass.drop(DropReason.HOP_LIMIT);
    }
    cache.encapsulate(pass.attachment, pass.packet);
    return EncapsulationControl.done(pass);
  }

  private Stage demasquerade(boolean nat) {
    HeaderChain chain = pass.chain;
    if (chain.payloadLength() < 0) {
      return pass.drop(DropReason.MALFORMED);
    }
    if (!chain.srhUsable || chain.segmentsLeft > chain.lastEntry()) {
      return pass.drop(DropReason.BAD_SRH, chain.srh + HeaderChain.SEGMENTS_LEFT);
    }
    if (nat) {
      pass.packet.copyAddress(Ip6Header.DESTINATION, chain.segment(0));
    }
    SrhControl.setDestination(pass, chain.segmentsLeft);
    return HopControl.decrement(pass) ? Stage.ROUTE : pass.drop(DropReason.HOP_LIMIT);
  }
}
