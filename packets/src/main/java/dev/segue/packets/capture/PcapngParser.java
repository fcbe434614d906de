package dev.segue.packets.capture;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.segue.packets.wire.Bytes;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Reads the blocks of pcapng that hold or explain packets, and skips the others. */
final class PcapngParser implements CaptureReader.Format {
  private static final int MAX_INTERFACES = 65_536;
  private static final BigInteger NANOS_PER_SECOND = BigInteger.TEN.pow(9);

  private record InterfaceInfo(
      int type, int snapLength, String name, BigInteger ticksPerSecond, long offsetSeconds) {}

  private final CaptureInput in;
  private final List<InterfaceInfo> links = new ArrayList<>();

  PcapngParser(CaptureInput in) {
    this.in = in;
  }

  @Override
  public Optional<CapturedFrame> next() throws IOException {
    try {
      while (in.nextRecord()) {
        ByteBuffer head = in.read(8);
        if (head.getInt(0) == Pcapng.SECTION_HEADER) {
          head.order(startSection());
        }
        ByteBuffer body = body(head.getInt(4));
        switch (head.getInt(0)) {
          case Pcapng.SECTION_HEADER -> checkVersion(body);
          case Pcapng.INTERFACE_DESCRIPTION -> addLink(body);
          case Pcapng.ENHANCED_PACKET -> {
            return Optional.of(timedPacket(link(body.getInt()), body));
          }
          case Pcapng.OBSOLETE_PACKET -> {
            InterfaceInfo link = link(body.getChar());
            take(body, 2); // a count of drops
            return Optional.of(timedPacket(link, body));
          }
          case Pcapng.SIMPLE_PACKET -> {
            return Optional.of(simplePacket(link(0), body));
          }
          default -> {}
        }
      }
      return Optional.empty();
    } catch (BufferUnderflowException e) {
      throw in.malformed("a block is too short for its contents");
    }
  }

  private ByteOrder startSection() throws IOException {
    int magic = in.peekInt();
    if (magic != Pcapng.BYTE_ORDER_MAGIC
        && magic != Integer.reverseBytes(Pcapng.BYTE_ORDER_MAGIC)) {
      throw in.malformed("a section header has no byte-order mark");
    }
    ByteOrder order =
        magic == Pcapng.BYTE_ORDER_MAGIC ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    in.order(order);
    links.clear();
    return order;
  }

  private ByteBuffer body(int length) throws IOException {
    if (length < Pcapng.BLOCK_OVERHEAD || length % 4 != 0) {
      throw in.malformed("a block cannot have " + Integer.toUnsignedString(length) + " bytes");
    }
    ByteBuffer body = in.read(length - Pcapng.BLOCK_OVERHEAD);
    if (in.read(4).getInt() != length) {
      throw in.malformed("a block's two length fields differ");
    }
    return body;
  }

  private void checkVersion(ByteBuffer body) throws IOException {
    take(body, 4); // the byte-order mark
    int major = body.getChar();
    if (major != 1) {
      throw in.malformed("pcapng version " + major + " is not supported");
    }
  }

  private void addLink(ByteBuffer body) throws IOException {
    if (links.size() == MAX_INTERFACES) {
      throw in.malformed("a section is over the limit of " + MAX_INTERFACES + " interfaces");
    }
    int type = body.getChar();
    take(body, 2); // reserved
    int snapLength = body.getInt();
    String name = "";
    BigInteger ticksPerSecond = BigInteger.TEN.pow(6);
    long offsetSeconds = 0;
    while (body.hasRemaining()) {
      int code = body.getChar();
      if (code == Pcapng.END_OF_OPTIONS) {
        break;
      }
      int length = body.getChar();
      ByteBuffer value =
          ByteBuffer.wrap(take(body, Pcapng.padded(length)), 0, length).order(body.order());
      switch (code) {
        case Pcapng.IF_NAME -> name = UTF_8.decode(value).toString().replace("\0", "");
        case Pcapng.IF_TSRESOL -> {
          int resolution = value.get();
          ticksPerSecond =
              (resolution < 0 ? BigInteger.TWO : BigInteger.TEN).pow(resolution & 0x7f);
        }
        case Pcapng.IF_TSOFFSET -> offsetSeconds = value.getLong();
        default -> {}
      }
    }
    links.add(new InterfaceInfo(type, snapLength, name, ticksPerSecond, offsetSeconds));
  }

  private InterfaceInfo link(int index) throws IOException {
    if (index < 0 || index >= links.size()) {
      throw in.malformed(
          "a packet is on interface "
              + Integer.toUnsignedString(index)
              + ", which the file does not describe");
    }
    return links.get(index);
  }

  private CapturedFrame timedPacket(InterfaceInfo link, ByteBuffer body) throws IOException {
    BigInteger high = BigInteger.valueOf(Integer.toUnsignedLong(body.getInt()));
    BigInteger ticks =
        high.shiftLeft(32).add(BigInteger.valueOf(Integer.toUnsignedLong(body.getInt())));
    int captured = body.getInt();
    int original = body.getInt();
    return frame(link, time(link, ticks), take(body, captured), original);
  }

  private CapturedFrame simplePacket(InterfaceInfo link, ByteBuffer body) throws IOException {
    int original = body.getInt();
    int captured = link.snapLength > 0 ? Math.min(original, link.snapLength) : original;
    return frame(link, Instant.EPOCH, take(body, captured), original);
  }

  private CapturedFrame frame(InterfaceInfo link, Instant time, byte[] captured, int original)
      throws IOException {
    Bytes frame = LinkLayer.toEthernet(link.type, captured, in);
    return new CapturedFrame(
        time, link.name, frame, Math.max(0, Integer.toUnsignedLong(original) - captured.length));
  }

  private Instant time(InterfaceInfo link, BigInteger ticks) throws IOException {
    BigInteger[] parts =
        ticks
            .multiply(NANOS_PER_SECOND)
            .divide(link.ticksPerSecond)
            .divideAndRemainder(NANOS_PER_SECOND);
    try {
      return Instant.ofEpochSecond(parts[0].longValueExact(), parts[1].longValue())
          .plusSeconds(link.offsetSeconds);
    } catch (ArithmeticException | DateTimeException e) {
      throw in.malformed("a packet's time is out of range");
    }
  }

  private static byte[] take(ByteBuffer body, int length) {
    if (length < 0 || length > body.remaining()) {
      throw new BufferUnderflowException();
    }
    byte[] bytes = new byte[length];
    body.get(bytes);
    return bytes;
  }
}
