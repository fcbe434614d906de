package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.ProxyReturnTable;
import dev.segue.packets.wire.IpProtocol;

/**
 * Puts what a service returns back on its path: from the static cache, from the dynamic one, or by
 * undoing the masquerade.
 */
final class ProxyReturn {
  private final ProgramTables tables;
  private final ProxyCache cache;

  ProxyReturn(ProgramTables tables, ProxyCache cache) {
    this.tables = tables;
    this.cache = cache;
  }

  Stage apply(Pass pass) {
    int protocol = pass.packet.protocol;
    ProxyReturnTable.Action action = tables.proxyReturn.lookup(pass, pass.attachment);
    if (action == null) {
      return pass.drop(DropReason.NO_CACHE);
    }
    if (!Hop.hasRoutableAddresses(pass.packet)) {
      return pass.drop(DropReason.BAD_ADDRESS);
    }
    if (action instanceof Actions.ReturnStatic fixed && protocol == fixed.inner()) {
      pass.path = fixed.path();
      return Hop.spend(pass) ? Stage.LIST : pass.drop(DropReason.HOP_LIMIT);
    }
    if (action instanceof Actions.ReturnDynamic learned && protocol == learned.inner()) {
      return fromCache(pass);
    }
    if (action instanceof Actions.ReturnMasqueraded masqueraded) {
      if (protocol == IpProtocol.IPV6 && pass.chain.srh != 0) {
        return unmask(pass, masqueraded.nat());
      }
      if (masqueraded.caching() && (protocol == IpProtocol.IPV4 || protocol == IpProtocol.IPV6)) {
        return fromCache(pass);
      }
    }
    return pass.drop(DropReason.WRONG_PAYLOAD);
  }

  private Stage fromCache(Pass pass) {
    if (!cache.knows(pass.attachment)) {
      return pass.drop(DropReason.NO_CACHE);
    }
    if (!Hop.spend(pass)) {
      return pass.drop(DropReason.HOP_LIMIT);
    }
    cache.encapsulate(pass.attachment, pass.packet);
    return Encapsulation.done(pass);
  }

  private static Stage unmask(Pass pass, boolean nat) {
    Chain chain = pass.chain;
    if (chain.payloadLength() < 0) {
      return pass.drop(DropReason.MALFORMED);
    }
    if (!chain.srhUsable || chain.segmentsLeft > chain.lastEntry()) {
      return pass.drop(DropReason.BAD_SRH, chain.srh + Chain.SEGMENTS_LEFT);
    }
    if (nat) {
      pass.packet.copyAddress(Ip6.DESTINATION, chain.segment(0));
    }
    SrhEdits.aimAt(pass, chain.segmentsLeft);
    return Hop.spend(pass) ? Stage.ROUTE : pass.drop(DropReason.HOP_LIMIT);
  }
}
