package dev.segue.controller.icmp;

import dev.segue.controller.feature.Punt;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Mpls;
import java.util.List;

/**
 * The IP packet that a punt is about. It may lie under labels, or inside a tunnel that the switch
 * was ending.
 *
 * @param labels those that the switch had yet to remove
 * @param start where the packet starts in the frame
 */
record PuntedPacket(
    Bytes frame, Ethernet link, List<Mpls.Entry> labels, int start, IpPacket packet) {
  static PuntedPacket of(Punt punt) {
    Ethernet link = Ethernet.parse(punt.frame());
    int start = punt.header().offset();
    List<Mpls.Entry> labels = List.of();
    if (link.etherType() == EtherType.MPLS && punt.frame().skip(start).equals(link.payload())) {
      labels = Mpls.parse(link.payload()).stack();
      start += 4 * labels.size();
    }
    return new PuntedPacket(
        punt.frame(), link, labels, start, IpPacket.parseQuote(punt.frame().skip(start)));
  }

  Bytes bytes() {
    return frame.skip(start);
  }

  boolean isOutermost() {
    return start == linkLength();
  }

  /** The frame with another packet in this one's place. */
  Bytes replacedBy(IpPacket other) {
    Bytes replaced = frame.limit(start).concat(other.bytes());
    return isOutermost() || link.etherType() != EtherType.IPV6
        ? replaced
        : replaced.withU16(
            linkLength() + 4, replaced.length() - linkLength() - Ip6Packet.HEADER_LENGTH);
  }

  private int linkLength() {
    return frame.length() - link.payload().length();
  }
}
