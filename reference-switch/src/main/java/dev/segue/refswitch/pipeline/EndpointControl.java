package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.DropReason;
import dev.segue.packets.wire.IpProtocol;

/**
 * Recognises this node's SIDs and addresses, and runs the behaviors of RFC 8986 and RFC 9800. Any
 * other packet is in transit, and its extension headers are ignored.
 */
final class EndpointControl {
  private final Pass pass;
  private final ProgramTables tables;

  EndpointControl(Pass pass, ProgramTables tables) {
    this.pass = pass;
    this.tables = tables;
  }

  Stage apply() {
    PacketBuffer packet = pass.packet;
    HeaderChain chain = pass.chain;
    if (!pass.unwrapped) {
      pass.sidHigh = packet.i64(Ip6Header.DESTINATION);
      pass.sidLow = packet.i64(Ip6Header.DESTINATION + 8);
    }
    LocalSid sid = tables.mySid.lookup(pass, pass.vrf, pass.sidHigh, pass.sidLow);
    if (sid == LocalSid.NONE) {
      return Stage.STEER;
    }
    pass.sid = sid;
    pass.port = sid.port;
    pass.policy = sid.policy;
    pass.reduced = sid.reduced;
    if (!sid.isAddress() && Ip6Header.isUnroutable(packet, Ip6Header.SOURCE)) {
      return pass.drop(DropReason.BAD_ADDRESS);
    }
    // RFC 9800, 4.1.1: while the argument holds more CSIDs, no extension header is read.
    if (sid.csidBits != 0 && shiftCsid(packet, sid)) {
      pass.readdressed = true;
      return HopControl.decrement(pass) ? onward(sid) : pass.drop(DropReason.HOP_LIMIT);
    }
    if (dropsAsInvalid(sid)) {
      return Stage.STOP;
    }
    if (sid.onward == Stage.PROXY
        || (sid.onward == Stage.RELAY && !packet.hasAddress(Ip6Header.DESTINATION, sid.relaySid))) {
      return sid.onward;
    }
    if (chain.segmentsLeft == 0) {
      return lastSegment(sid);
    }
    pass.tagsOam =
        (sid.onward == Stage.POLICY || sid.onward == Stage.RELAY) && OamControl.isOam(pass);
    SrhControl.nextSegment(pass);
    if (sid.psp && chain.segmentsLeft == 1) {
      SrhControl.pop(packet, chain.srh, chain.srhNextHeaderField);
    }
    if (sid.usp && chain.spentSrh != 0) {
      SrhControl.pop(packet, chain.spentSrh, chain.spentSrhNextHeaderField);
    }
    return onward(sid);
  }

  private Stage onward(LocalSid sid) {
    pass.foreignVrf = true;
    pass.vrf = sid.vrf;
    return sid.onward;
  }

  /** The checks of RFC 8986, 4.1, S01 to S11, in its order. */
  private boolean dropsAsInvalid(LocalSid sid) {
    HeaderChain chain = pass.chain;
    boolean more = chain.segmentsLeft != 0;
    if (chain.payloadLength() < 0) {
      pass.drop(DropReason.MALFORMED);
    } else if (more && sid.isAddress()) {
      pass.drop(DropReason.ROUTING_TYPE, chain.srh + HeaderChain.ROUTING_TYPE); // RFC 8754, 4.3.2
    } else if (more && sid.kind == LocalSid.Kind.DECAPSULATING) {
      pass.drop(DropReason.BAD_SRH, chain.srh + HeaderChain.SEGMENTS_LEFT); // RFC 8986, 4.4, S02
    } else if (more && HopControl.limit(pass.packet) <= 1) {
      pass.drop(DropReason.HOP_LIMIT);
    } else if (chain.problem != DropReason.NONE
        && (!more || !chain.srhUsable || sid.onward == Stage.PROXY)) {
      // An error behind an SRH with segments left matters only to a proxy, which needs the payload.
      pass.drop(chain.problem, chain.pointer);
    }
    return pass.drop != DropReason.NONE;
  }

  private Stage lastSegment(LocalSid sid) {
    HeaderChain chain = pass.chain;
    SrhControl.notePathSegment(pass);
    if (sid.decapsulates(chain.upper)) {
      pass.vrf = sid.vrf;
      pass.hopSpent = false;
      return DecapsulationControl.then(
          pass, chain.upper == IpProtocol.ETHERNET ? Stage.SEND : Stage.STEER);
    }
    if (sid.usp && chain.srhUsable) {
      SrhControl.pop(pass.packet, chain.srh, chain.srhNextHeaderField);
      return Stage.RECIRCULATE;
    }
    return Stage.LOCAL;
  }

  /** Moves the argument up to follow the locator block. False, with no change, if it is zero. */
  private static boolean shiftCsid(PacketBuffer packet, LocalSid sid) {
    long high = packet.i64(Ip6Header.DESTINATION);
    long low = packet.i64(Ip6Header.DESTINATION + 8);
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
        Ip6Header.DESTINATION, (high & blockHigh) | argumentHigh, (low & blockLow) | argumentLow);
    return true;
  }
}
