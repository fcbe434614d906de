package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.ProxyChoiceTable;
import dev.segue.packets.wire.IpProtocol;

/** End.AS, End.AD and End.AM on the way to a service, and their protection. */
final class Proxy {
  private final ProgramTables tables;
  private final ProxyCache cache;

  Proxy(ProgramTables tables, ProxyCache cache) {
    this.tables = tables;
    this.cache = cache;
  }

  Stage apply(Pass pass) {
    Chain chain = pass.chain;
    Sid sid = pass.sid;
    boolean unwrapped = pass.unwrapped;
    pass.unwrapped = false;

    // At a backup, List[Segments Left] tells an added header from a redirected packet's own.
    boolean listsActive = chain.srhUsable && chain.segmentsLeft <= chain.lastEntry();
    boolean listsAnother =
        sid.backup
            && listsActive
            && !pass.packet.hasAddress(
                chain.segment(chain.segmentsLeft), pass.sidHigh, pass.sidLow);
    boolean redirected = chain.srhUsable && (unwrapped || listsAnother);
    if (sid.unwraps
        && !redirected
        && chain.srhUsable
        && chain.segmentsLeft == 0
        && chain.upper == IpProtocol.IPV6) {
      pass.unwrapped = true;
      return Decapsulation.then(pass, Stage.RECIRCULATE);
    }

    boolean wanted =
        !Oam.is(pass) && (sid.kind == Sid.Kind.MASQUERADING_PROXY || chain.upper == sid.inner);
    if (redirected) {
      // The primary has already spent this segment; a second decrement would skip the next.
      if (!Hop.spend(pass)) {
        return pass.drop(DropReason.HOP_LIMIT);
      }
      if (listsAnother) {
        SrhEdits.aimAt(pass, chain.segmentsLeft);
      } else if (listsActive) {
        pass.packet.setAddress(Ip6.DESTINATION, pass.sidHigh, pass.sidLow);
      }
      pass.readdressed = true;
    } else if (chain.segmentsLeft != 0) {
      SrhEdits.nextSegment(pass);
    } else if (sid.kind == Sid.Kind.STATIC_PROXY && Oam.isTagged(pass)) {
      // The tunnel would have ended behind the service. What is inside knows its way.
      pass.hopSpent = false;
      return Decapsulation.then(pass, Stage.STEER);
    } else if (!wanted || sid.kind != Sid.Kind.STATIC_PROXY) {
      SrhEdits.notePathSegment(pass);
      return Stage.LOCAL;
    }
    return wanted ? choose(pass, sid) : Stage.ROUTE;
  }

  /** Whether the packet is bound for another VRF than the one that the proxy's cache leads to. */
  private boolean isForOtherVrf(Pass pass, Sid sid) {
    return pass.chain.srhUsable
        && tables.proxyVrf.lookup(pass, sid.proxy, (int) pass.sidLow, 0, 0)
            instanceof Actions.ServeVrf served
        && tables.sidVrf.lookupIp6(pass, 0, pass.chain.segment(0))
            instanceof Actions.EndInVrf wanted
        && wanted.vrf() != served.vrf();
  }

  private Stage choose(Pass pass, Sid sid) {
    // The hop to a service is counted on the way back.
    pass.hopSpent = true;
    if (isForOtherVrf(pass, sid)) {
      return pass.drop(DropReason.OTHER_VRF);
    }
    int usable =
        tables.serviceState.lookup(pass, sid.service) instanceof Actions.SetUsable state
            ? (int) state.usable()
            : 0;
    int bucket = (pass.flowHash.get() >>> 20) & 0x3f;
    ProxyChoiceTable.Action choice =
        tables.proxyChoice.lookup(pass, sid.proxy, (int) pass.sidLow, bucket, usable);
    if (choice instanceof Actions.Serve serve) {
      return serve(pass, sid, serve);
    } else if (choice instanceof Actions.Detour detour) {
      pass.path = detour.path();
      return detour.strip() ? Decapsulation.then(pass, Stage.LIST) : Stage.LIST;
    } else if (choice instanceof Actions.Redirect redirect && pass.readdressed) {
      pass.packet.setAddress(Ip6.DESTINATION, redirect.sid());
      return Stage.ROUTE;
    } else if (choice instanceof Actions.BypassToCache bypass) {
      // What a backup is handed may name no next segment, or its primary as that.
      if (pass.readdressed && !sid.backup) {
        return Stage.ROUTE;
      }
      pass.path = bypass.path();
      pass.hopSpent = false;
      return Decapsulation.then(pass, Stage.LIST);
    }
    // Without a next segment, a bypass has nowhere to go.
    return choice instanceof Actions.Bypass && pass.readdressed
        ? Stage.ROUTE
        : pass.drop(DropReason.SERVICE_DOWN);
  }

  private Stage serve(Pass pass, Sid sid, Actions.Serve serve) {
    pass.port = serve.port();
    pass.serviceVlan = serve.vlan();
    pass.serviceMac = serve.serviceMac().value();
    if (sid.caches && !cache.remember(serve.attachment(), pass)) {
      return pass.drop(DropReason.UNCACHEABLE);
    }
    if (sid.kind != Sid.Kind.MASQUERADING_PROXY) {
      return Decapsulation.then(pass, Stage.SEND);
    }
    SrhEdits.aimAt(pass, 0);
    return Stage.SEND;
  }
}
