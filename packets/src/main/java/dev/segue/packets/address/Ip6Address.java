package dev.segue.packets.address;

import java.math.BigInteger;
import java.nio.ByteBuffer;

/** An IPv6 address or SID. Bits are numbered from the most significant, which is 0. */
public record Ip6Address(long high, long low) implements IpAddress {
  public static final int BYTES = 16;
  public static final Ip6Address UNSPECIFIED = new Ip6Address(0, 0);
  public static final Ip6Address ALL_NODES = new Ip6Address(0xff02L << 48, 1);

  /**
   * Parses any text form of RFC 4291, section 2.2.
   *
   * @throws IllegalArgumentException with a message fit for a user
   */
  public static Ip6Address parse(String text) {
    return Ip6Text.parse(text);
  }

  public static Ip6Address of(byte[] bytes) {
    Literals.checkSize(bytes, BYTES, Ip6Text.KIND);
    return read(bytes, 0);
  }

  /** The address at {@code offset}. */
  public static Ip6Address read(byte[] bytes, int offset) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    return new Ip6Address(buffer.getLong(offset), buffer.getLong(offset + Long.BYTES));
  }

  @Override
  public byte[] bytes() {
    return ByteBuffer.allocate(BYTES).putLong(high).putLong(low).array();
  }

  public BigInteger toBigInteger() {
    return new BigInteger(1, bytes());
  }

  @Override
  public int bitLength() {
    return 128;
  }

  @Override
  public boolean isUnspecified() {
    return (high | low) == 0;
  }

  @Override
  public boolean isLoopback() {
    return high == 0 && low == 1;
  }

  @Override
  public boolean isMulticast() {
    return high >>> 56 == 0xff;
  }

  @Override
  public boolean isLinkLocal() {
    return high >>> 54 == 0xfe80 >>> 6;
  }

  @Override
  public Ip6Address mask(int length) {
    Literals.checkPrefixLength(length, 128);
    Ip6Address ones = new Ip6Address(-1, -1).shiftLeft(128 - length);
    return new Ip6Address(high & ones.high, low & ones.low);
  }

  public Ip6Address or(Ip6Address other) {
    return new Ip6Address(high | other.high, low | other.low);
  }

  /** Shifts by 0 to 128 bits, filling with zeros. */
  public Ip6Address shiftLeft(int bits) {
    if (bits >= 64) {
      return new Ip6Address(bits >= 128 ? 0 : low << (bits - 64), 0);
    }
    return bits == 0 ? this : new Ip6Address((high << bits) | (low >>> (64 - bits)), low << bits);
  }

  /** Shifts by 0 to 128 bits, filling with zeros. */
  public Ip6Address shiftRight(int bits) {
    if (bits >= 64) {
      return new Ip6Address(0, bits >= 128 ? 0 : high >>> (bits - 64));
    }
    return bits == 0 ? this : new Ip6Address(high >>> bits, (low >>> bits) | (high << (64 - bits)));
  }

  /** The field of {@code width} bits (at most 64) that starts at bit {@code offset}. */
  public long bits(int offset, int width) {
    checkField(offset, width);
    return shiftLeft(offset).shiftRight(128 - width).low;
  }

  /** This address with the field that {@link #bits} reads set to {@code value}. */
  public Ip6Address withBits(int offset, int width, long value) {
    if (width < 64 && value >>> width != 0) {
      throw new IllegalArgumentException(value + " does not fit in " + width + " bits");
    }
    Ip6Address change =
        new Ip6Address(0, bits(offset, width) ^ value).shiftLeft(128 - offset - width);
    return new Ip6Address(high ^ change.high, low ^ change.low);
  }

  /** The multicast group on which neighbours ask for this address (RFC 4291, section 2.7.1). */
  public Ip6Address solicitedNode() {
    return new Ip6Address(ALL_NODES.high, 0x1_ff00_0000L | (low & 0xff_ffff));
  }

  // A record's generated equals and hashCode are slow until the JIT has optimised them, and
  // addresses are the keys of most maps.
  @Override
  public boolean equals(Object other) {
    return other instanceof Ip6Address that && high == that.high && low == that.low;
  }

  @Override
  public int hashCode() {
    return 31 * Long.hashCode(high) + Long.hashCode(low);
  }

  /** The canonical form of RFC 5952. */
  @Override
  public String toString() {
    return Ip6Text.format(this);
  }

  private static void checkField(int offset, int width) {
    if (offset < 0 || width < 0 || width > 64 || offset + width > 128) {
      throw new IllegalArgumentException(
          "an address has no field of " + width + " bits at bit " + offset);
    }
  }
}
