package dev.segue.packets.wire;

import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;

/**
 * An ICMP (RFC 792) or ICMPv6 (RFC 4443) message: the two share this layout.
 *
 * @param word the four bytes after the checksum: an MTU, a pointer, or an echo's id and sequence
 * @param body an error's quote, or an echo's data
 */
public record Icmp(int type, int code, int word, Bytes body) implements Transport {
  public static final int HEADER_LENGTH = 8;

  /** The types of ICMP. */
  public static final class V4 {
    public static final int ECHO_REPLY = 0;
    public static final int DESTINATION_UNREACHABLE = 3;
    public static final int REDIRECT = 5;
    public static final int ECHO_REQUEST = 8;
    public static final int TIME_EXCEEDED = 11;
    public static final int PARAMETER_PROBLEM = 12;

    private V4() {}

    /** RFC 1122, section 3.2.2. */
    public static boolean isError(int type) {
      return (type >= DESTINATION_UNREACHABLE && type <= REDIRECT)
          || type == TIME_EXCEEDED
          || type == PARAMETER_PROBLEM;
    }
  }

  /** The types of ICMPv6. */
  public static final class V6 {
    public static final int DESTINATION_UNREACHABLE = 1;
    public static final int PACKET_TOO_BIG = 2;
    public static final int TIME_EXCEEDED = 3;
    public static final int PARAMETER_PROBLEM = 4;
    public static final int ECHO_REQUEST = 128;
    public static final int ECHO_REPLY = 129;
    public static final int NEIGHBOUR_SOLICITATION = 135;
    public static final int NEIGHBOUR_ADVERTISEMENT = 136;
    public static final int REDIRECT = 137;

    private V6() {}

    /** RFC 4443, section 2.1. */
    public static boolean isError(int type) {
      return type < ECHO_REQUEST;
    }
  }

  public static Icmp echo(int type, int identifier, int sequence, Bytes data) {
    return new Icmp(
        type, 0, new Bytes.Builder().u16(identifier).u16(sequence).build().i32(0), data);
  }

  public static Icmp parse(Bytes bytes) {
    bytes.require(HEADER_LENGTH, "the ICMP header");
    return new Icmp(bytes.u8(0), bytes.u8(1), bytes.i32(4), bytes.skip(HEADER_LENGTH));
  }

  /** An echo's identifier. */
  public int identifier() {
    return word >>> 16;
  }

  /** An echo's sequence number. */
  public int sequence() {
    return word & 0xffff;
  }

  @Override
  public int protocol(IpAddress source) {
    return source instanceof Ip6Address ? IpProtocol.ICMPV6 : IpProtocol.ICMP;
  }

  @Override
  public Bytes bytes(IpAddress source, IpAddress destination) {
    Bytes blank = new Bytes.Builder().u8(type).u8(code).u16(0).i32(word).bytes(body).build();
    return Checksums.fill(protocol(source), blank, source, destination);
  }
}
