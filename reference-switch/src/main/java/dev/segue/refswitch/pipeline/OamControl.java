package dev.segue.refswitch.pipeline;

import dev.segue.packets.wire.IpProtocol;

/** Recognises OAM, which passes a proxy without entering its service or touching its cache. */
final class OamControl {
  /**
   * A binding SID sets this SRH tag when it encapsulates OAM, since a proxy cannot parse that deep.
   */
  static final int TAG = 7784;

  /** RFC 9259, 2.1. */
  private static final int O_FLAG = 0x20;

  private static final int FIRST_TRACEROUTE_PORT = 33_434;
  private static final int LAST_TRACEROUTE_PORT = 33_534;

  private OamControl() {}

  static boolean isTagged(Pass pass) {
    HeaderChain chain = pass.chain;
    return chain.srhUsable
        && chain.upper == IpProtocol.IPV6
        && pass.packet.u16(chain.srh + HeaderChain.TAG) == TAG;
  }

  static boolean isOam(Pass pass) {
    if (isTagged(pass)) {
      return true;
    }
    PacketBuffer packet = pass.packet;
    HeaderChain chain = pass.chain;
    int at = chain.end;
    int protocol = chain.upper;
    // A tunnel-mode probe has the same inner and outer source. A host cannot forge that, because
    // the domain's edge drops packets with a node's source address.
    if (protocol == IpProtocol.IPV6
        && at + Ip6Header.LENGTH <= packet.length
        && packet.hasAddress(
            at + Ip6Header.SOURCE,
            packet.i64(Ip6Header.SOURCE),
            packet.i64(Ip6Header.SOURCE + 8))) {
      protocol = packet.u8(at + Ip6Header.NEXT_HEADER);
      at += Ip6Header.LENGTH;
    }
    if (at + UpperLayer.HEADER_LENGTH > packet.length) {
      return false;
    }
    // The flag also marks customers' packets for sampling, and those must go through the service.
    boolean flagged = chain.srhUsable && (packet.u8(chain.srh + HeaderChain.FLAGS) & O_FLAG) != 0;
    if (protocol != IpProtocol.UDP) {
      return flagged && protocol == IpProtocol.ICMPV6;
    }
    int port = packet.u16(at + UpperLayer.DESTINATION_PORT);
    return UpperLayer.hasBfdPorts(packet, at)
        || (flagged && port >= FIRST_TRACEROUTE_PORT && port <= LAST_TRACEROUTE_PORT);
  }
}
