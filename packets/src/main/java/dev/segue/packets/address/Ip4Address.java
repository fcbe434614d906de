package dev.segue.packets.address;

import com.google.common.primitives.Ints;
import java.nio.ByteBuffer;

/** An IPv4 address. */
public record Ip4Address(int value) implements IpAddress {
  public static final int BYTES = 4;
  public static final Ip4Address UNSPECIFIED = new Ip4Address(0);
  public static final Ip4Address BROADCAST = new Ip4Address(-1);

  private static final String KIND = "an IPv4 address";

  /**
   * Parses a dotted quad.
   *
   * @throws IllegalArgumentException with a message fit for a user
   */
  public static Ip4Address parse(String text) {
    return parse(text, text, KIND);
  }

  /**
   * Parses {@code quad}, which is the end of {@code whole}. An error message quotes {@code whole}.
   */
  static Ip4Address parse(String quad, String whole, String kind) {
    String[] parts = quad.split("\\.", BYTES + 1);
    if (parts.length != BYTES) {
      throw Literals.invalid(whole, kind, "expected four numbers separated by dots");
    }
    int value = 0;
    for (String part : parts) {
      int octet = Literals.number(part, 10, 3);
      if (octet < 0 || octet > 255) {
        throw Literals.invalid(whole, kind, "each dotted part must be a number from 0 to 255");
      }
      if (part.length() > 1 && part.charAt(0) == '0') {
        throw Literals.invalid(whole, kind, "some tools read a leading zero as octal; remove it");
      }
      value = (value << 8) | octet;
    }
    return new Ip4Address(value);
  }

  public static Ip4Address of(byte[] bytes) {
    Literals.checkSize(bytes, BYTES, KIND);
    return read(bytes, 0);
  }

  /** The address at {@code offset}. */
  public static Ip4Address read(byte[] bytes, int offset) {
    return new Ip4Address(ByteBuffer.wrap(bytes).getInt(offset));
  }

  @Override
  public byte[] bytes() {
    return Ints.toByteArray(value);
  }

  @Override
  public int bitLength() {
    return 32;
  }

  @Override
  public boolean isUnspecified() {
    return value == 0;
  }

  @Override
  public boolean isLoopback() {
    return value >>> 24 == 127;
  }

  @Override
  public boolean isMulticast() {
    return value >>> 28 == 0xe;
  }

  @Override
  public boolean isLinkLocal() {
    return value >>> 16 == 0xa9fe;
  }

  @Override
  public Ip4Address mask(int length) {
    Literals.checkPrefixLength(length, 32);
    return new Ip4Address(length == 0 ? 0 : value & (-1 << (32 - length)));
  }

  @Override
  public String toString() {
    return (value >>> 24)
        + "."
        + ((value >> 16) & 255)
        + "."
        + ((value >> 8) & 255)
        + "."
        + (value & 255);
  }
}
