package dev.segue.packets.wire;

import java.util.List;
import java.util.zip.CRC32;

/** RoCEv2 (InfiniBand, annex A17): congestion notifications and the invariant CRC. */
public final class Roce {
  public static final int UDP_PORT = 4791;

  private static final int CNP_OPCODE = 0x81;
  private static final int BTH_LENGTH = 12;
  private static final int ICRC_LENGTH = 4;
  private static final int SHORTEST = BTH_LENGTH + ICRC_LENGTH;
  private static final Bytes MASKED_LOCAL_ROUTE_HEADER = Bytes.fromHex("ffffffff ffffffff");

  private Roce() {}

  /** A congestion notification for a queue pair. Its packet still needs {@link #withIcrc}. */
  public static Udp congestionNotification(int sourcePort, int queuePair) {
    int becn = 0x40;
    Bytes body =
        new Bytes.Builder()
            .u8(CNP_OPCODE)
            .u8(0)
            .u16(0xffff)
            .i32((becn << 24) | Bytes.Builder.fit(queuePair, 24))
            .i32(0)
            .bytes(Bytes.zeros(16 + ICRC_LENGTH))
            .build();
    return new Udp(sourcePort, UDP_PORT, body);
  }

  public static boolean isCongestionNotification(Udp udp) {
    return udp.destinationPort() == UDP_PORT
        && udp.payload().length() >= SHORTEST
        && udp.payload().u8(0) == CNP_OPCODE;
  }

  public static boolean hasValidIcrc(IpPacket packet) {
    int at = icrcOffset(packet);
    return packet.payload().slice(at, at + ICRC_LENGTH).equals(icrc(packet, at));
  }

  /** The packet with its ICRC, which covers its addresses, and its UDP checksum made right. */
  public static IpPacket withIcrc(IpPacket packet) {
    int at = icrcOffset(packet);
    return Checksums.refresh(packet.withPayload(packet.payload().with(at, icrc(packet, at))));
  }

  private static int icrcOffset(IpPacket packet) {
    Bytes body = Udp.parse(packet.payload()).payload().require(SHORTEST, "the RoCEv2 packet");
    return Udp.HEADER_LENGTH + body.length() - ICRC_LENGTH;
  }

  /** Section A17.3.3: a CRC-32 in which the fields that may change on the way read as ones. */
  private static Bytes icrc(IpPacket packet, int end) {
    CRC32 crc = new CRC32();
    crc.update(MASKED_LOCAL_ROUTE_HEADER.toArray());
    crc.update(maskedHeader(packet).toArray());
    crc.update(
        packet
            .payload()
            .limit(end)
            .withU16(6, 0xffff)
            .withU8(Udp.HEADER_LENGTH + 4, 0xff)
            .toArray());
    return new Bytes.Builder().i32(Integer.reverseBytes((int) crc.getValue())).build();
  }

  private static Bytes maskedHeader(IpPacket packet) {
    if (packet instanceof Ip6Packet ip) {
      // RoCEv2 has no extension headers, so the receiver checks what is left once they are gone.
      return new Ip6Packet(
              0xff,
              0xfffff,
              0xff,
              ip.source(),
              ip.finalDestination(),
              List.of(),
              ip.protocol(),
              ip.payload())
          .bytes()
          .limit(Ip6Packet.HEADER_LENGTH);
    }
    return packet
        .bytes()
        .limit(packet.headerLength())
        .withU8(1, 0xff)
        .withU8(8, 0xff)
        .withU16(10, 0xffff);
  }
}
