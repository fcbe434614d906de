package dev.segue.refswitch.pipeline;

import dev.segue.packets.wire.IpProtocol;

/** Recognises OAM, which passes a proxy without entering its service or touching its cache. */
final class Oam {
  /** The SRH tag that a binding SID gives a tunnel with OAM inside, which no proxy could see. */
  static final int TAG = 7784;

  /** RFC 9259, 2.1. */
  private static final int O_FLAG = 0x20;

  private static final int FIRST_TRACEROUTE_PORT = 33_434;
  private static final int LAST_TRACEROUTE_PORT = 33_534;

  private Oam() {}

  static boolean isTagged(Pass pass) {
    Chain chain = pass.chain;
    return chain.srhUsable
        && chain.upper == IpProtocol.IPV6
        && pass.packet.u16(chain.srh + Chain.TAG) == TAG;
  }

  static boolean is(Pass pass) {
    if (isTagged(pass)) {
      return true;
    }
    Packet packet = pass.packet;
    Chain chain = pass.chain;
    int at = chain.end;
    int protocol = chain.upper;
    // Only a node can tunnel a probe of its own: the domain's edge drops a node's source.
    if (protocol == IpProtocol.IPV6
        && at + Ip6.LENGTH <= packet.length
        && packet.hasAddress(at + Ip6.SOURCE, packet.i64(Ip6.SOURCE), packet.i64(Ip6.SOURCE + 8))) {
      protocol = packet.u8(at + Ip6.NEXT_HEADER);
      at += Ip6.LENGTH;
    }
    if (at + UpperLayer.HEADER_LENGTH > packet.length) {
      return false;
    }
    // The flag also marks customers' packets for sampling, and those must be served.
    boolean flagged = chain.srhUsable && (packet.u8(chain.srh + Chain.FLAGS) & O_FLAG) != 0;
    if (protocol != IpProtocol.UDP) {
      return flagged && protocol == IpProtocol.ICMPV6;
    }
    int port = packet.u16(at + UpperLayer.DESTINATION_PORT);
    return UpperLayer.hasBfdPorts(packet, at)
        || (flagged && port >= FIRST_TRACEROUTE_PORT && port <= LAST_TRACEROUTE_PORT);
  }
}
