package dev.segue.packets.capture;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.Flushable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Writes Ethernet frames for Wireshark and tcpdump, to the microsecond. Not thread-safe. */
public final class CaptureWriter implements Closeable, Flushable {
  /** The most of a frame that is kept: what libpcap is willing to read. */
  private static final int SNAP_LENGTH = 262_144;

  private static final int LONGEST_NAME = 0xffff;

  private final OutputStream out;
  private final boolean pcapng;
  private final Map<String, Integer> links = new HashMap<>();

  private CaptureWriter(OutputStream out, boolean pcapng) {
    this.out = new BufferedOutputStream(out);
    this.pcapng = pcapng;
  }

  /** Creates or replaces a file: pcapng if its name ends in {@code .pcapng}, and otherwise pcap. */
  public static CaptureWriter create(Path file) throws IOException {
    OutputStream out = Files.newOutputStream(file);
    return file.toString().toLowerCase(Locale.ROOT).endsWith(".pcapng") ? pcapng(out) : pcap(out);
  }

  /** The pcap format, which has no place for the links' names. */
  public static CaptureWriter pcap(OutputStream out) throws IOException {
    CaptureWriter writer = new CaptureWriter(out, false);
    writer.out.write(
        buffer(PcapParser.HEADER_LENGTH)
            .putInt(PcapParser.MICROSECOND_MAGIC)
            .putChar((char) 2)
            .putChar((char) 4)
            .putLong(0)
            .putInt(SNAP_LENGTH)
            .putInt(LinkLayer.ETHERNET)
            .array());
    return writer;
  }

  /** The pcapng format, in which each link is an interface with its name. */
  public static CaptureWriter pcapng(OutputStream out) throws IOException {
    CaptureWriter writer = new CaptureWriter(out, true);
    long unknownLength = -1;
    writer.block(
        Pcapng.SECTION_HEADER,
        buffer(16)
            .putInt(Pcapng.BYTE_ORDER_MAGIC)
            .putChar((char) 1)
            .putChar((char) 0)
            .putLong(unknownLength));
    return writer;
  }

  public void write(CapturedFrame frame) throws IOException {
    byte[] bytes = frame.frame().limit(SNAP_LENGTH).toArray();
    int original = (int) (frame.frame().length() + frame.missingBytes());
    Instant time = frame.time();
    if (pcapng) {
      long micros = time.getEpochSecond() * 1_000_000 + time.getNano() / 1000;
      block(
          Pcapng.ENHANCED_PACKET,
          buffer(20 + Pcapng.padded(bytes.length))
              .putInt(linkIndex(frame.link()))
              .putInt((int) (micros >>> 32))
              .putInt((int) micros)
              .putInt(bytes.length)
              .putInt(original)
              .put(bytes));
    } else {
      out.write(
          buffer(PcapParser.RECORD_HEADER_LENGTH)
              .putInt((int) time.getEpochSecond())
              .putInt(time.getNano() / 1000)
              .putInt(bytes.length)
              .putInt(original)
              .array());
      out.write(bytes);
    }
  }

  @Override
  public void flush() throws IOException {
    out.flush();
  }

  @Override
  public void close() throws IOException {
    out.close();
  }

  private int linkIndex(String link) throws IOException {
    Integer known = links.get(link);
    if (known != null) {
      return known;
    }
    byte[] name = link.getBytes(UTF_8);
    int length = Math.min(name.length, LONGEST_NAME);
    // The zeros that remain are the name's padding and the end of the options.
    block(
        Pcapng.INTERFACE_DESCRIPTION,
        buffer(16 + Pcapng.padded(length))
            .putChar((char) LinkLayer.ETHERNET)
            .putChar((char) 0)
            .putInt(SNAP_LENGTH)
            .putChar((char) Pcapng.IF_NAME)
            .putChar((char) length)
            .put(name, 0, length));
    links.put(link, links.size());
    return links.size() - 1;
  }

  private void block(int type, ByteBuffer body) throws IOException {
    int length = body.capacity() + Pcapng.BLOCK_OVERHEAD;
    out.write(buffer(length).putInt(type).putInt(length).put(body.clear()).putInt(length).array());
  }

  private static ByteBuffer buffer(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.LITTLE_ENDIAN);
  }
}
