package dev.segue.refswitch.pipeline;

import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.IpProtocol;

/**
 * The dynamic proxy's cache: the IPv6 header and SRH last sent to each attachment. Every packet
 * writes it, so it follows any change in the list.
 */
final class ProxyCache {
  private static final int ATTACHMENTS = 1024;
  private static final int MAX_TLV_BYTES = 64;
  private static final int MAX_LENGTH =
      Ip6.LENGTH + Chain.SEGMENT_LIST + Chain.MAX_SEGMENTS * Ip6Address.BYTES + MAX_TLV_BYTES;

  private final byte[][] headers = new byte[ATTACHMENTS][];
  private final int[] lengths = new int[ATTACHMENTS];

  /** False if the packet has any extension header but its SRH, or too many TLVs. */
  boolean remember(int attachment, Pass pass) {
    Packet packet = pass.packet;
    Chain chain = pass.chain;
    if (chain.end != Ip6.LENGTH + Chain.size(packet, chain.srh)
        || chain.tlvBytes() > MAX_TLV_BYTES) {
      return false;
    }
    if (!knows(attachment)) {
      headers[attachment] = new byte[MAX_LENGTH];
    }
    lengths[attachment] = chain.end;
    System.arraycopy(packet.data, packet.start, headers[attachment], 0, chain.end);
    return true;
  }

  boolean knows(int attachment) {
    return lengths[attachment] != 0;
  }

  /** Puts the headers back, with the length and type of what the service returned. */
  void encapsulate(int attachment, Packet packet) {
    packet.push(lengths[attachment]);
    System.arraycopy(headers[attachment], 0, packet.data, packet.start, lengths[attachment]);
    packet.set8(Ip6.LENGTH, packet.protocol);
    packet.protocol = IpProtocol.IPV6;
    Ip6.updateLength(packet);
  }
}
