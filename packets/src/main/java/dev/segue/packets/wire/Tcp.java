package dev.segue.packets.wire;

/** A TCP segment (RFC 9293), as far as describing one needs. */
public record Tcp(
    int sourcePort,
    int destinationPort,
    long sequence,
    long acknowledgement,
    int flags,
    int window,
    Bytes options,
    Bytes payload) {
  private static final int HEADER_LENGTH = 20;

  public static Tcp parse(Bytes bytes) {
    int header = 4 * (bytes.require(HEADER_LENGTH, "the TCP header").u8(12) >> 4);
    if (header < HEADER_LENGTH) {
      throw new MalformedPacketException(
          "a TCP data offset of " + header + " bytes lies inside the header");
    }
    bytes.require(header, "the TCP header");
    return new Tcp(
        bytes.u16(0),
        bytes.u16(2),
        bytes.u32(4),
        bytes.u32(8),
        bytes.u8(13),
        bytes.u16(14),
        bytes.slice(HEADER_LENGTH, header),
        bytes.skip(header));
  }
}
