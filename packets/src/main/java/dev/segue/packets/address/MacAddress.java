package dev.segue.packets.address;

import com.google.common.primitives.Longs;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/** An Ethernet address, held in the low 48 bits of {@code value}. */
public record MacAddress(long value) implements Comparable<MacAddress> {
  public static final int BYTES = 6;
  public static final MacAddress ZERO = new MacAddress(0);
  public static final MacAddress BROADCAST = new MacAddress(0xffff_ffff_ffffL);

  private static final String KIND = "a MAC address";

  public MacAddress {
    if (value >>> 48 != 0) {
      throw Literals.invalid("0x" + Long.toHexString(value), KIND, "it has more than 48 bits");
    }
  }

  /**
   * Parses six pairs of hex digits, separated by colons or by hyphens.
   *
   * @throws IllegalArgumentException with a message fit for a user
   */
  public static MacAddress parse(String text) {
    String[] pairs = text.split(text.indexOf('-') >= 0 ? "-" : ":", BYTES + 1);
    long value = 0;
    for (String pair : pairs) {
      int octet = pairs.length == BYTES && pair.length() == 2 ? Literals.number(pair, 16, 2) : -1;
      if (octet < 0) {
        throw Literals.invalid(
            text, KIND, "expected six pairs of hex digits, as in 02:00:00:00:00:01");
      }
      value = (value << 8) | octet;
    }
    return new MacAddress(value);
  }

  public static MacAddress of(byte[] bytes) {
    Literals.checkSize(bytes, BYTES, KIND);
    return read(bytes, 0);
  }

  /** The address at {@code offset}. */
  public static MacAddress read(byte[] bytes, int offset) {
    ByteBuffer buffer = ByteBuffer.wrap(bytes);
    return new MacAddress(
        ((buffer.getShort(offset) & 0xffffL) << 32)
            | Integer.toUnsignedLong(buffer.getInt(offset + 2)));
  }

  /** The address that carries an IPv6 multicast group (RFC 2464, section 7). */
  public static MacAddress ofMulticast(Ip6Address group) {
    return new MacAddress((0x3333L << 32) | (group.low() & 0xffff_ffffL));
  }

  public byte[] bytes() {
    return Arrays.copyOfRange(Longs.toByteArray(value), Long.BYTES - BYTES, Long.BYTES);
  }

  /** True for the broadcast address too. */
  public boolean isMulticast() {
    return (value & (1L << 40)) != 0;
  }

  @Override
  public int compareTo(MacAddress other) {
    return Long.compare(value, other.value);
  }

  @Override
  public String toString() {
    return HexFormat.ofDelimiter(":").formatHex(bytes());
  }
}
