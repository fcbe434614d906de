package dev.segue.packets.wire;

import dev.segue.packets.address.IpAddress;

/** A UDP datagram (RFC 768). {@link Checksums#isValid} checks a received one's checksum. */
public record Udp(int sourcePort, int destinationPort, Bytes payload) implements Transport {
  public static final int HEADER_LENGTH = 8;

  public static Udp parse(Bytes bytes) {
    int length = bytes.require(HEADER_LENGTH, "the UDP header").u16(4);
    if (length < HEADER_LENGTH) {
      throw new MalformedPacketException(
          "a UDP length of " + length + " is less than the header's");
    }
    bytes.require(length, "the UDP datagram");
    return new Udp(bytes.u16(0), bytes.u16(2), bytes.slice(HEADER_LENGTH, length));
  }

  @Override
  public int protocol(IpAddress source) {
    return IpProtocol.UDP;
  }

  @Override
  public Bytes bytes(IpAddress source, IpAddress destination) {
    Bytes blank =
        new Bytes.Builder()
            .u16(sourcePort)
            .u16(destinationPort)
            .u16(HEADER_LENGTH + payload.length())
            .u16(0)
            .bytes(payload)
            .build();
    return Checksums.fill(IpProtocol.UDP, blank, source, destination);
  }
}
