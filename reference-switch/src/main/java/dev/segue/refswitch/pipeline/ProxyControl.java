package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.internal.ProxyChoiceVisitor;
import dev.segue.packets.wire.IpProtocol;

/** End.AS, End.AD and End.AM on the way to a service, and their protection. */
final class ProxyControl implements ProxyChoiceVisitor<Stage> {
  private final Pass pass;
  private final ProgramTables tables;
  private final ProxyCacheControl cache;

  ProxyControl(Pass pass, ProgramTables tables, ProxyCacheControl cache) {
    this.pass = pass;
    this.tables = tables;
    this.cache = cache;
  }

  Stage apply() {
    HeaderChain chain = pass.chain;
    LocalSid sid = pass.sid;
    boolean unwrapped = pass.unwrapped;
    pass.unwrapped = false;

    // At a backup, List[Segments Left] is this SID in a header that a detour added, and the
    // primary's SID in a packet that was redirected.
    boolean activeSegmentIsListed = chain.srhUsable && chain.segmentsLeft <= chain.lastEntry();
    boolean activeSegmentIsAnotherSid =
        sid.backup
            && activeSegmentIsListed
            && !pass.packet.hasAddress(
                chain.segment(chain.segmentsLeft), pass.sidHigh, pass.sidLow);
    boolean redirected = chain.srhUsable && (unwrapped || activeSegmentIsAnotherSid);
    if (sid.unwraps
        && !redirected
        && chain.srhUsable
        && chain.segmentsLeft == 0
        && chain.upper == IpProtocol.IPV6) {
      pass.unwrapped = true;
      return DecapsulationControl.then(pass, Stage.RECIRCULATE);
    }

    boolean forService =
        !OamControl.isOam(pass)
            && (sid.kind == LocalSid.Kind.MASQUERADING_PROXY || chain.upper == sid.inner);
    if (redirected) {
      // The primary has already decremented Segments Left. Doing so again would skip a segment.
      if (!HopControl.decrement(pass)) {
        return pass.drop(DropReason.HOP_LIMIT);
      }
      if (activeSegmentIsAnotherSid) {
        SrhControl.setDestination(pass, chain.segmentsLeft);
      } else if (activeSegmentIsListed) {
        pass.packet.setAddress(Ip6Header.DESTINATION, pass.sidHigh, pass.sidLow);
      }
      pass.readdressed = true;
    } else if (chain.segmentsLeft != 0) {
      SrhControl.nextSegment(pass);
    } else if (sid.kind == LocalSid.Kind.STATIC_PROXY && OamControl.isTagged(pass)) {
      // OAM skips the service, where this tunnel would have ended, so forward the inner packet.
      pass.hopSpent = false;
      return DecapsulationControl.then(pass, Stage.STEER);
    } else if (!forService || sid.kind != LocalSid.Kind.STATIC_PROXY) {
      SrhControl.notePathSegment(pass);
      return Stage.LOCAL;
    }
    return forService ? choose(sid) : Stage.ROUTE;
  }

  private Stage choose(LocalSid sid) {
    // The hop limit is decremented when the packet returns from the service.
    pass.hopSpent = true;
    if (ProxyGuardControl.isForOtherVrf(pass, tables)) {
      return pass.drop(DropReason.OTHER_VRF);
    }
    int usable = tables.serviceState.lookup(pass, sid.service).orElse(0);
    int bucket = (pass.flowHash.get() >>> 20) & 0x3f;
    int argument = (int) pass.sidLow;
    if (pass.flowHash.isInspected()) {
      bucket =
          pass.flowHash.bucket(
              bucket, each -> tables.proxyChoice.peek(sid.proxy, argument, each, usable));
    }
    return visit(tables.proxyChoice.lookup(pass, sid.proxy, argument, bucket, usable));
  }

  @Override
  public Stage serve(Actions.Serve action) {
    pass.port = action.port();
    pass.serviceVlan = action.vlan();
    pass.serviceMac = action.serviceMac().value();
    if (pass.sid.caches && !cache.write(action.attachment(), pass)) {
      return pass.drop(DropReason.UNCACHEABLE);
    }
    if (pass.sid.kind != LocalSid.Kind.MASQUERADING_PROXY) {
      return DecapsulationControl.then(pass, Stage.SEND);
    }
    SrhControl.setDestination(pass, 0);
    return Stage.SEND;
  }

  @Override
  public Stage detour(Actions.Detour action) {
    pass.path = action.path();
    return action.strip() ? DecapsulationControl.then(pass, Stage.LIST) : Stage.LIST;
  }

  @Override
  public Stage redirect(Actions.Redirect action) {
    if (!pass.readdressed) {
      return pass.drop(DropReason.SERVICE_DOWN);
    }
    pass.packet.setAddress(Ip6Header.DESTINATION, action.sid());
    return Stage.ROUTE;
  }

  @Override
  public Stage bypass(Actions.Bypass action) {
    // A bypass needs a next segment.
    return pass.readdressed ? Stage.ROUTE : pass.drop(DropReason.SERVICE_DOWN);
  }

  @Override
  public Stage bypassToCache(Actions.BypassToCache action) {
    // At a backup, the packet may have no next segment, or have the primary as its next segment.
    if (pass.readdressed && !pass.sid.backup) {
      return Stage.ROUTE;
    }
    pass.path = action.path();
    pass.hopSpent = false;
    return DecapsulationControl.then(pass, Stage.LIST);
  }

  @Override
  public Stage serviceDown(Actions.ServiceDown action) {
    return pass.drop(DropReason.SERVICE_DOWN);
  }
}
