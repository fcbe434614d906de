package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.DropReason;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.Srh;

/**
 * The extension headers of the outermost IPv6 header. Parsing them drops nothing, because a transit
 * node forwards headers that it cannot read. It records why it stopped, and an endpoint acts on
 * that. The limits are those of the P4 parser.
 */
final class HeaderChain {
  static final int MAX_SEGMENTS = 16;

  // Fields of a routing header (RFC 8200, 4.4) and of an SRH (RFC 8754, 2).
  static final int EXTENSION_LENGTH = 1;
  static final int ROUTING_TYPE = 2;
  static final int SEGMENTS_LEFT = 3;
  static final int LAST_ENTRY = 4;
  static final int FLAGS = 5;
  static final int TAG = 6;
  static final int SEGMENT_LIST = 8;

  private static final int FIRST_OPTION = 2;
  private static final int MAX_HEADERS_BEFORE = 3;
  private static final int MAX_HEADERS_AFTER = 2;
  private static final int MAX_HEADER_BYTES = 264;
  private static final int MAX_TLV_BYTES = 320;

  /** The protocol of the header at {@link #end}, if parsing got that far. */
  int upper;

  /**
   * The offset behind the last header. It exceeds the packet's length if the chain is truncated.
   */
  int end;

  /** The offset of the active SRH, or 0; and its Segments Left as it arrived. */
  int srh;

  int segmentsLeft;

  /** Whether the active SRH is valid and within the limits, so that its list may be used. */
  boolean srhUsable;

  /** The offset of a spent SRH (Segments Left 0) right before another routing header, or 0. */
  int spentSrh;

  /** The offsets of the Next Header fields that point to those two headers. */
  int srhNextHeaderField;

  int spentSrhNextHeaderField;

  DropReason problem = DropReason.NONE;
  int pointer;

  private final PacketBuffer packet;
  private int limit;
  private int header;
  private int nextHeaderField;

  HeaderChain(PacketBuffer packet) {
    this.packet = packet;
  }

  static int size(PacketBuffer packet, int header) {
    return 8 + 8 * packet.u8(header + EXTENSION_LENGTH);
  }

  /** The offset of Segment List[index]. */
  int segment(int index) {
    return srh + SEGMENT_LIST + Ip6Address.BYTES * index;
  }

  int lastEntry() {
    return packet.u8(srh + LAST_ENTRY);
  }

  int tlvBytes() {
    return srh + size(packet, srh) - segment(lastEntry() + 1);
  }

  /** The bytes from the end of the chain to the end of the packet; negative if it is truncated. */
  int payloadLength() {
    return packet.length - end;
  }

  /** Walks the chain within the {@code available} bytes that the frame holds. */
  void walk(int available) {
    limit = available;
    upper = packet.u8(Ip6Header.NEXT_HEADER);
    nextHeaderField = Ip6Header.NEXT_HEADER;
    end = Ip6Header.LENGTH;
    srh = 0;
    segmentsLeft = 0;
    srhUsable = false;
    spentSrh = 0;
    problem = DropReason.NONE;
    for (int skipped = 0;
        continues() || (upper == IpProtocol.HOP_BY_HOP && skipped == 0);
        skipped++) {
      if (!enter()) {
        return;
      }
      if (isSrh()) {
        walkFromSrh();
        return;
      }
      if (!skip(skipped < MAX_HEADERS_BEFORE)) {
        return;
      }
    }
  }

  private void walkFromSrh() {
    if (packet.u8(header + SEGMENTS_LEFT) == 0 && packet.u8(header) == IpProtocol.ROUTING) {
      int spent = header;
      spentSrhNextHeaderField = nextHeaderField;
      if (!skip(true) || !enter()) {
        return;
      }
      spentSrh = spent;
    }
    int skipped = 0;
    if (isSrh() && readSrh()) {
      step();
    } else if (problem != DropReason.NONE || !skip(true)) {
      return;
    } else {
      skipped = 1;
    }
    while (continues() && enter() && skip(skipped < MAX_HEADERS_AFTER)) {
      skipped++;
    }
  }

  /** RFC 8754, 4.3.1.1. A spent SRH never causes an error, so an unusable one is skipped. */
  private boolean readSrh() {
    srh = header;
    srhNextHeaderField = nextHeaderField;
    segmentsLeft = packet.u8(header + SEGMENTS_LEFT);
    int entries = lastEntry() + 1;
    boolean wrong = tlvBytes() < 0 || segmentsLeft > entries;
    srhUsable = !wrong && entries <= MAX_SEGMENTS && tlvBytes() <= MAX_TLV_BYTES;
    if (srhUsable || segmentsLeft == 0) {
      return srhUsable;
    }
    return wrong
        ? stop(DropReason.BAD_SRH, header + SEGMENTS_LEFT)
        : stop(DropReason.HEADER_TOO_BIG, header);
  }

  /** Skips a header that this node does not act on. False if the header is an error. */
  private boolean skip(boolean roomForMore) {
    // Headers behind an SRH with segments left are processed by a later node.
    if (segmentsLeft == 0 && !mayIgnore()) {
      return false;
    }
    if (end - header > MAX_HEADER_BYTES) {
      return stop(DropReason.HEADER_TOO_BIG, header);
    }
    if (!roomForMore) {
      return stop(DropReason.TOO_MANY_HEADERS, header);
    }
    step();
    return true;
  }

  private boolean mayIgnore() {
    if (upper == IpProtocol.ROUTING && packet.u8(header + SEGMENTS_LEFT) != 0) {
      return isSrh()
          ? stop(DropReason.TOO_MANY_HEADERS, header)
          : stop(DropReason.ROUTING_TYPE, header + ROUTING_TYPE);
    }
    if (upper != IpProtocol.DESTINATION_OPTIONS) {
      return true;
    }
    // RFC 8200, 4.2: an option's two high bits say what a node that does not know it must do.
    return switch (packet.u8(header + FIRST_OPTION) >> 6) {
      case 0 -> true;
      case 1 -> stop(DropReason.DISCARD_OPTION, 0);
      default -> stop(DropReason.UNKNOWN_OPTION, header + FIRST_OPTION);
    };
  }

  /** Measures the next header. False if not even its first 8 bytes are there. */
  private boolean enter() {
    header = end;
    end += 8;
    if (end > limit) {
      return false;
    }
    end = header + size(packet, header);
    return true;
  }

  private void step() {
    nextHeaderField = header;
    upper = packet.u8(header);
  }

  private boolean continues() {
    return upper == IpProtocol.ROUTING || upper == IpProtocol.DESTINATION_OPTIONS;
  }

  private boolean isSrh() {
    return upper == IpProtocol.ROUTING && packet.u8(header + ROUTING_TYPE) == Srh.ROUTING_TYPE;
  }

  private boolean stop(DropReason reason, int at) {
    problem = reason;
    pointer = at;
    return false;
  }
}
