package dev.segue.packets.wire;

import com.google.common.collect.Lists;
import dev.segue.packets.address.Ip6Address;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * A Segment Routing Header (RFC 8754). Segments Left is not checked: in a reduced SRH it is one
 * past the list, and an endpoint must be able to parse a larger value to send its ICMP error.
 *
 * @param segments in header order: Segment List[0], the last segment, comes first
 * @param tlvs all that follows the list, padding included
 */
public record Srh(int segmentsLeft, int flags, int tag, List<Ip6Address> segments, Bytes tlvs)
    implements ExtensionHeader {
  public static final int ROUTING_TYPE = 4;

  /** Where in the header a Parameter Problem points. */
  public static final int SEGMENTS_LEFT_OFFSET = 3;

  private static final int FIXED_LENGTH = 8;
  private static final int PAD1 = 0;
  private static final int PADN = 4;

  /** A TLV other than padding (section 2.1). */
  public record Tlv(int type, Bytes value) {}

  public Srh {
    if (segments.isEmpty()) {
      throw new IllegalArgumentException("an SRH needs at least one segment");
    }
    segments = List.copyOf(segments);
  }

  /** The SRH with which a packet starts along {@code path}, given in the order of travel. */
  public static Srh ofPath(List<Ip6Address> path) {
    return new Srh(path.size() - 1, 0, 0, Lists.reverse(path), Bytes.EMPTY);
  }

  /** As {@link #ofPath}, but without the first of two or more segments (section 4.1.1). */
  public static Srh reducedOfPath(List<Ip6Address> path) {
    return ofPath(path.subList(1, path.size())).withSegmentsLeft(path.size() - 1);
  }

  /** Whether a whole routing header is of type 4 and has room for its Last Entry. */
  static boolean isSrh(Bytes header) {
    return header.u8(2) == ROUTING_TYPE && listEnd(header) <= header.length();
  }

  static Srh parse(Bytes header) {
    int end = listEnd(header);
    List<Ip6Address> segments = new ArrayList<>();
    for (int at = FIXED_LENGTH; at < end; at += Ip6Address.BYTES) {
      segments.add(header.ip6(at));
    }
    return new Srh(
        header.u8(SEGMENTS_LEFT_OFFSET), header.u8(5), header.u16(6), segments, header.skip(end));
  }

  private static int listEnd(Bytes header) {
    return FIXED_LENGTH + Ip6Address.BYTES * (header.u8(4) + 1);
  }

  public int lastEntry() {
    return segments.size() - 1;
  }

  /** Segment List[Segments Left], if the list reaches that far. */
  public Optional<Ip6Address> activeSegment() {
    return segmentsLeft < segments.size()
        ? Optional.of(segments.get(segmentsLeft))
        : Optional.empty();
  }

  /** Parses the TLVs, and leaves the padding out. */
  public List<Tlv> parseTlvs() {
    List<Tlv> found = new ArrayList<>();
    Bytes rest = tlvs;
    while (!rest.isEmpty()) {
      int type = rest.u8(0);
      int size = type == PAD1 ? 1 : 2 + rest.require(2, "an SRH TLV").u8(1);
      rest.require(size, "an SRH TLV");
      if (type != PAD1 && type != PADN) {
        found.add(new Tlv(type, rest.slice(2, size)));
      }
      rest = rest.skip(size);
    }
    return found;
  }

  /** This header with the given TLVs, padded to a multiple of 8 bytes. */
  public Srh withTlvs(List<Tlv> list) {
    Bytes.Builder out = new Bytes.Builder();
    for (Tlv tlv : list) {
      out.u8(tlv.type).u8(tlv.value.length()).bytes(tlv.value);
    }
    int padding = -out.build().length() & 7;
    if (padding == 1) {
      out.u8(PAD1);
    } else if (padding > 1) {
      out.u8(PADN).u8(padding - 2).bytes(Bytes.zeros(padding - 2));
    }
    return new Srh(segmentsLeft, flags, tag, segments, out.build());
  }

  public Srh withSegmentsLeft(int segmentsLeft) {
    return new Srh(segmentsLeft, flags, tag, segments, tlvs);
  }

  public Srh withFlags(int flags) {
    return new Srh(segmentsLeft, flags, tag, segments, tlvs);
  }

  @Override
  public int type() {
    return IpProtocol.ROUTING;
  }

  @Override
  public int length() {
    return FIXED_LENGTH + Ip6Address.BYTES * segments.size() + tlvs.length();
  }

  @Override
  public Bytes bytes(int nextHeader) {
    Bytes.Builder out =
        ExtensionHeaders.start(nextHeader, length())
            .u8(ROUTING_TYPE)
            .u8(segmentsLeft)
            .u8(lastEntry())
            .u8(flags)
            .u16(tag);
    for (Ip6Address segment : segments) {
      out.bytes(segment.bytes());
    }
    return out.bytes(tlvs).build();
  }
}
