package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.DropReason;
import dev.segue.packets.wire.IpProtocol;

/**
 * Recognises this node's SIDs and addresses, and runs the behaviours of RFC 8986 and RFC 9800. Any
 * other packet is in transit, and its extension headers are not this node's concern.
 */
final class Endpoint {
  private final ProgramTables tables;

  Endpoint(ProgramTables tables) {
    this.tables = tables;
  }

  Stage apply(Pass pass) {
    Packet packet = pass.packet;
    Chain chain = pass.chain;
    if (!pass.unwrapped) {
      pass.sidHigh = packet.i64(Ip6.DESTINATION);
      pass.sidLow = packet.i64(Ip6.DESTINATION + 8);
    }
    Sid sid = tables.mySid.lookup(pass, pass.vrf, pass.sidHigh, pass.sidLow);
    if (sid == null) {
      return Stage.STEER;
    }
    pass.sid = sid;
    pass.port = sid.port;
    pass.policy = sid.policy;
    pass.reduced = sid.reduced;
    if (!sid.isAddress() && Ip6.isUnroutable(packet, Ip6.SOURCE)) {
      return pass.drop(DropReason.BAD_ADDRESS);
    }
    // RFC 9800, 4.1.1: while the argument holds more CSIDs, no extension header is read.
    if (sid.csidBits != 0 && shiftCsid(packet, sid)) {
      pass.readdressed = true;
      return Hop.spend(pass) ? onward(pass, sid) : pass.drop(DropReason.HOP_LIMIT);
    }
    if (refuses(pass, sid)) {
      return Stage.STOP;
    }
    if (sid.onward == Stage.PROXY
        || (sid.onward == Stage.RELAY && !packet.hasAddress(Ip6.DESTINATION, sid.relaySid))) {
      return sid.onward;
    }
    if (chain.segmentsLeft == 0) {
      return lastSegment(pass, sid);
    }
    pass.tagsOam = (sid.onward == Stage.POLICY || sid.onward == Stage.RELAY) && Oam.is(pass);
    SrhEdits.nextSegment(pass);
    if (sid.psp && chain.segmentsLeft == 1) {
      SrhEdits.pop(packet, chain.srh, chain.srhLink);
    }
    if (sid.usp && chain.spentSrh != 0) {
      SrhEdits.pop(packet, chain.spentSrh, chain.spentSrhLink);
    }
    return onward(pass, sid);
  }

  private static Stage onward(Pass pass, Sid sid) {
    pass.foreignVrf = true;
    pass.vrf = sid.vrf;
    return sid.onward;
  }

  /** The checks of RFC 8986, 4.1, S01 to S11, in its order. */
  private static boolean refuses(Pass pass, Sid sid) {
    Chain chain = pass.chain;
    boolean more = chain.segmentsLeft != 0;
    if (chain.payloadLength() < 0) {
      pass.drop(DropReason.MALFORMED);
    } else if (more && sid.isAddress()) {
      pass.drop(DropReason.ROUTING_TYPE, chain.srh + Chain.ROUTING_TYPE); // RFC 8754, 4.3.2
    } else if (more && sid.kind == Sid.Kind.DECAPSULATING) {
      pass.drop(DropReason.BAD_SRH, chain.srh + Chain.SEGMENTS_LEFT); // RFC 8986, 4.4, S02
    } else if (more && Hop.left(pass.packet) <= 1) {
      pass.drop(DropReason.HOP_LIMIT);
    } else if (chain.problem != DropReason.NONE
        && (!more || !chain.srhUsable || sid.onward == Stage.PROXY)) {
      // A fault behind an SRH with segments left matters only to a proxy, which needs the payload.
      pass.drop(chain.problem, chain.pointer);
    }
    return pass.drop != DropReason.NONE;
  }

  private static Stage lastSegment(Pass pass, Sid sid) {
    Chain chain = pass.chain;
    SrhEdits.notePathSegment(pass);
    if (sid.decapsulates(chain.upper)) {
      pass.vrf = sid.vrf;
      pass.hopSpent = false;
      return Decapsulation.then(
          pass, chain.upper == IpProtocol.ETHERNET ? Stage.SEND : Stage.STEER);
    }
    if (sid.usp && chain.srhUsable) {
      SrhEdits.pop(pass.packet, chain.srh, chain.srhLink);
      return Stage.RECIRCULATE;
    }
    return Stage.LOCAL;
  }

  /** Moves the argument up to follow the locator block. False, with no change, if it is zero. */
  private static boolean shiftCsid(Packet packet, Sid sid) {
    long high = packet.i64(Ip6.DESTINATION);
    long low = packet.i64(Ip6.DESTINATION + 8);
    int csid = sid.csidBits;
    long blockHigh = PrefixTable.leadingOnes(sid.blockBits);
    long blockLow = PrefixTable.leadingOnes(sid.blockBits - 64);
    long argumentHigh =
        ~blockHigh
            & (csid < 64
                ? (high << csid) | (low >>> (64 - csid))
                : csid < 128 ? low << (csid - 64) : 0);
    long argumentLow = ~blockLow & (csid < 64 ? low << csid : 0);
    if ((argumentHigh | argumentLow) == 0) {
      return false;
    }
    packet.setAddress(
        Ip6.DESTINATION, (high & blockHigh) | argumentHigh, (low & blockLow) | argumentLow);
    return true;
  }
}
