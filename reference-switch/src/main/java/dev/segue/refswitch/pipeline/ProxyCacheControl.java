package dev.segue.refswitch.pipeline;

import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.IpProtocol;

/**
 * The dynamic proxy's cache: the IPv6 header and SRH last sent to each attachment. Every packet
 * writes it, so it follows any change in the list.
 */
final class ProxyCacheControl {
  private static final int ATTACHMENTS = 1024;
  private static final int MAX_TLV_BYTES = 64;
  private static final int MAX_LENGTH =
      Ip6Header.LENGTH
          + HeaderChain.SEGMENT_LIST
          + HeaderChain.MAX_SEGMENTS * Ip6Address.BYTES
          + MAX_TLV_BYTES;

  private final byte[][] headers = new byte[ATTACHMENTS][];
  private final int[] lengths = new int[ATTACHMENTS];

  /** False if the packet has any extension header but its SRH, or too many TLVs. */
  boolean write(int attachment, Pass pass) {
    PacketBuffer packet = pass.packet;
    HeaderChain chain = pass.chain;
    if (chain.end != Ip6Header.LENGTH + HeaderChain.size(packet, chain.srh)
        || chain.tlvBytes() > MAX_TLV_BYTES) {
      return false;
    }
    if (!hasHeaders(attachment)) {
      headers[attachment] = new byte[MAX_LENGTH];
    }
    lengths[attachment] = chain.end;
    System.arraycopy(packet.data, packet.start, headers[attachment], 0, chain.end);
    if (pass.inspector != null) {
      pass.inspector.cached(packet.data, packet.start, chain.end);
    }
    return true;
  }

  boolean hasHeaders(int attachment) {
    return lengths[attachment] != 0;
  }

  /** Puts the headers back, with the length and type of what the service returned. */
  void encapsulate(int attachment, PacketBuffer packet) {
    packet.push(lengths[attachment]);
    System.arraycopy(headers[attachment], 0, packet.data, packet.start, lengths[attachment]);
    packet.set8(Ip6Header.LENGTH, packet.protocol);
    packet.protocol = IpProtocol.IPV6;
    Ip6Header.updateLength(packet);
  }
}
