package dev.segue.packets.wire;

import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.MacAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * An immutable run of bytes, read in network order. Slices share their storage. A read past the end
 * throws {@link MalformedPacketException}.
 */
public final class Bytes {
  public static final Bytes EMPTY = new Bytes(new byte[0], 0, 0);

  private final byte[] data;
  private final int start;
  private final int length;

  private Bytes(byte[] data, int start, int length) {
    this.data = data;
    this.start = start;
    this.length = length;
  }

  /** A copy of {@code bytes}. */
  public static Bytes of(byte[] bytes) {
    return owning(bytes.clone());
  }

  /** A copy of {@code length} bytes from {@code offset}. */
  public static Bytes of(byte[] bytes, int offset, int length) {
    return owning(owning(bytes).slice(offset, offset + length).toArray());
  }

  /** Parses pairs of hex digits; white space between them is ignored. */
  public static Bytes fromHex(String hex) {
    return owning(HexFormat.of().parseHex(hex.replaceAll("\\s", "")));
  }

  public static Bytes zeros(int length) {
    return owning(new byte[length]);
  }

  static Bytes owning(byte[] bytes) {
    return new Bytes(bytes, 0, bytes.length);
  }

  public int length() {
    return length;
  }

  public boolean isEmpty() {
    return length == 0;
  }

  public int u8(int offset) {
    return data[index(offset, 1)] & 0xff;
  }

  public int u16(int offset) {
    return (u8(offset) << 8) | u8(offset + 1);
  }

  public int i32(int offset) {
    return (u16(offset) << 16) | u16(offset + 2);
  }

  public long u32(int offset) {
    return Integer.toUnsignedLong(i32(offset));
  }

  public MacAddress mac(int offset) {
    return MacAddress.read(data, index(offset, MacAddress.BYTES));
  }

  public Ip4Address ip4(int offset) {
    return Ip4Address.read(data, index(offset, Ip4Address.BYTES));
  }

  public Ip6Address ip6(int offset) {
    return Ip6Address.read(data, index(offset, Ip6Address.BYTES));
  }

  /** The bytes from {@code from} up to, but not including, {@code to}. */
  public Bytes slice(int from, int to) {
    return new Bytes(data, index(from, to - from), to - from);
  }

  /** All but the first {@code count} bytes. */
  public Bytes skip(int count) {
    return slice(count, length);
  }

  /** The first {@code count} bytes, or all of them if there are fewer. */
  public Bytes limit(int count) {
    return slice(0, Math.min(count, length));
  }

  public Bytes concat(Bytes next) {
    return new Builder().bytes(this).bytes(next).build();
  }

  public Bytes withU8(int offset, int value) {
    return with(offset, new Builder().u8(value).build());
  }

  public Bytes withU16(int offset, int value) {
    return with(offset, new Builder().u16(value).build());
  }

  /** A copy in which {@code patch} overwrites the bytes at {@code offset}. */
  public Bytes with(int offset, Bytes patch) {
    byte[] copy = toArray();
    patch.copyTo(copy, index(offset, patch.length) - start);
    return owning(copy);
  }

  public byte[] toArray() {
    return Arrays.copyOfRange(data, start, start + length);
  }

  public String toHex() {
    return HexFormat.of().formatHex(data, start, start + length);
  }

  /** These bytes, provided that there are at least {@code size}; {@code what} names them. */
  Bytes require(int size, String what) {
    if (length < size) {
      throw new MalformedPacketException(
          what + " is cut short: it needs " + size + " bytes and has " + length);
    }
    return this;
  }

  /** A sum that folds to that of the 16-bit words, with an odd byte padded (RFC 1071, 2). */
  long sum() {
    ByteBuffer words = ByteBuffer.wrap(data);
    long sum = 0;
    int i = 0;
    for (; i <= length - Integer.BYTES; i += Integer.BYTES) {
      sum += Integer.toUnsignedLong(words.getInt(start + i));
    }
    for (; i < length; i++) {
      sum += i % 2 == 0 ? u8(i) << 8 : u8(i);
    }
    return sum;
  }

  private void copyTo(byte[] target, int offset) {
    System.arraycopy(data, start, target, offset, length);
  }

  private int index(int offset, int size) {
    if (offset < 0 || size < 0 || offset > length - size) {
      throw new MalformedPacketException(
          "a field at byte " + offset + " does not fit in " + length + " bytes");
    }
    return start + offset;
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof Bytes that
        && Arrays.equals(
            data, start, start + length, that.data, that.start, that.start + that.length);
  }

  @Override
  public int hashCode() {
    return ByteBuffer.wrap(data, start, length).hashCode();
  }

  @Override
  public String toString() {
    return toHex();
  }

  /** Appends fields, and refuses a value that does not fit its field. */
  static final class Builder {
    private byte[] out = new byte[128];
    private int size;

    static int fit(int value, int bits) {
      if (value >>> bits != 0) {
        throw new IllegalArgumentException(value + " does not fit in a field of " + bits + " bits");
      }
      return value;
    }

    Builder u8(int value) {
      reserve(1);
      out[size++] = (byte) fit(value, 8);
      return this;
    }

    Builder u16(int value) {
      return u8(fit(value, 16) >>> 8).u8(value & 0xff);
    }

    Builder i32(int value) {
      return u16(value >>> 16).u16(value & 0xffff);
    }

    Builder u32(long value) {
      if (value >>> 32 != 0) {
        throw new IllegalArgumentException(value + " does not fit in a field of 32 bits");
      }
      return i32((int) value);
    }

    Builder bytes(byte[] bytes) {
      return bytes(owning(bytes));
    }

    Builder bytes(Bytes bytes) {
      reserve(bytes.length);
      bytes.copyTo(out, size);
      size += bytes.length;
      return this;
    }

    /** The builder only appends, so the result can share its array. */
    Bytes build() {
      return new Bytes(out, 0, size);
    }

    private void reserve(int more) {
      if (size + more > out.length) {
        out = Arrays.copyOf(out, Math.max(size + more, 2 * out.length));
      }
    }
  }
}
