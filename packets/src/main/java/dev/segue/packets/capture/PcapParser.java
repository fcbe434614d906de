package dev.segue.packets.capture;

import dev.segue.packets.wire.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.util.Optional;

/** The pcap format (draft-ietf-opsawg-pcap). */
final class PcapParser implements CaptureReader.Format {
  static final int MICROSECOND_MAGIC = 0xa1b2c3d4;
  static final int HEADER_LENGTH = 24;
  static final int RECORD_HEADER_LENGTH = 16;

  private static final int NANOSECOND_MAGIC = 0xa1b23c4d;

  private final CaptureInput in;
  private final int nanosPerTick;
  private final int linkType;

  PcapParser(CaptureInput in) throws IOException {
    this.in = in;
    int magic = in.peekInt();
    if (!isMagic(magic) && !isMagic(Integer.reverseBytes(magic))) {
      throw in.malformed("the file is neither pcap nor pcapng");
    }
    in.order(isMagic(magic) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
    ByteBuffer header = in.read(HEADER_LENGTH);
    nanosPerTick = header.getInt(0) == NANOSECOND_MAGIC ? 1 : 1000;
    linkType = header.getInt(20) & 0xffff;
  }

  private static boolean isMagic(int word) {
    return word == MICROSECOND_MAGIC || word == NANOSECOND_MAGIC;
  }

  @Override
  public Optional<CapturedFrame> next() throws IOException {
    if (!in.nextRecord()) {
      return Optional.empty();
    }
    ByteBuffer header = in.read(RECORD_HEADER_LENGTH);
    Instant time =
        Instant.ofEpochSecond(
            Integer.toUnsignedLong(header.getInt(0)),
            Integer.toUnsignedLong(header.getInt(4)) * nanosPerTick);
    int captured = header.getInt(8);
    Bytes frame = LinkLayer.toEthernet(linkType, in.read(captured).array(), in);
    long missing = Math.max(0, Integer.toUnsignedLong(header.getInt(12)) - captured);
    return Optional.of(new CapturedFrame(time, "", frame, missing));
  }
}
