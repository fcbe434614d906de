package dev.segue.refswitch.pipeline;

import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.IpProtocol;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * A packet's bytes, edited in place. Offsets count from the outermost header that it has now, and
 * new headers go into the headroom before it. The frame as it entered the pass is also kept,
 * unmodified, because a punt carries that frame.
 */
final class PacketBuffer {
  static final int MAX_FRAME_LENGTH = 65_000;

  /** The value of {@link #protocol} for a label stack (RFC 4023). */
  static final int MPLS = 137;

  /** More than one pass can add. */
  private static final int HEADROOM = 1024;

  private static final VarHandle CHARS =
      MethodHandles.byteArrayViewVarHandle(char[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

  byte[] data = new byte[HEADROOM + MAX_FRAME_LENGTH];
  int start;
  int length;

  /** The type of the outermost header, as an IP protocol number. */
  int protocol;

  byte[] frame = data;
  int frameStart;
  int frameLength;

  private byte[] spare = new byte[data.length];

  /** Starts a pass. Of a frame that is too long to be admitted, only the start is copied. */
  void load(byte[] bytes, int offset, int count) {
    if (bytes == data) {
      data = spare;
      spare = bytes;
    }
    frame = bytes;
    frameStart = offset;
    frameLength = count;
    start = HEADROOM;
    length = Math.min(count, MAX_FRAME_LENGTH);
    protocol = IpProtocol.ETHERNET;
    System.arraycopy(bytes, offset, data, start, length);
  }

  static int u16(byte[] bytes, int index) {
    return (char) CHARS.get(bytes, index);
  }

  static int i32(byte[] bytes, int index) {
    return (int) INTS.get(bytes, index);
  }

  int u8(int offset) {
    return data[start + offset] & 0xff;
  }

  int u16(int offset) {
    return u16(data, start + offset);
  }

  int i32(int offset) {
    return i32(data, start + offset);
  }

  long i64(int offset) {
    return (long) LONGS.get(data, start + offset);
  }

  long mac(int offset) {
    return ((long) u16(offset) << 32) | Integer.toUnsignedLong(i32(offset + 2));
  }

  boolean hasAddress(int offset, long high, long low) {
    return i64(offset) == high && i64(offset + 8) == low;
  }

  boolean hasAddress(int offset, Ip6Address address) {
    return hasAddress(offset, address.high(), address.low());
  }

  void set8(int offset, int value) {
    data[start + offset] = (byte) value;
  }

  void set16(int offset, int value) {
    CHARS.set(data, start + offset, (char) value);
  }

  void set32(int offset, int value) {
    INTS.set(data, start + offset, value);
  }

  void setMac(int offset, long mac) {
    set16(offset, (int) (mac >>> 32));
    set32(offset + 2, (int) mac);
  }

  void setAddress(int offset, long high, long low) {
    LONGS.set(data, start + offset, high);
    LONGS.set(data, start + offset + 8, low);
  }

  void setAddress(int offset, Ip6Address address) {
    setAddress(offset, address.high(), address.low());
  }

  void copyAddress(int from, int to) {
    setAddress(to, i64(from), i64(from + 8));
  }

  /** Makes room for a new outermost header. */
  void push(int count) {
    start -= count;
    length += count;
  }

  /** Removes bytes from the front. */
  void pull(int count) {
    push(-count);
  }

  /** Opens a gap at {@code offset} by moving what comes before it. */
  void insert(int offset, int count) {
    System.arraycopy(data, start, data, start - count, offset);
    push(count);
  }

  /** Removes the bytes at {@code offset} by moving what comes before them. */
  void remove(int offset, int count) {
    insert(offset, -count);
  }

  /** The plain sum of the 16-bit words of an even number of bytes, for {@link #checksum}. */
  int sum(int offset, int count) {
    int sum = 0;
    for (int i = 0; i < count; i += 2) {
      sum += u16(offset + i);
    }
    return sum;
  }

  /** RFC 1071. */
  static int checksum(int sum) {
    int folded = (sum & 0xffff) + (sum >>> 16);
    return ~(folded + (folded >>> 16)) & 0xffff;
  }
}
