package dev.segue.packets.address;

/** An IPv4 or IPv6 address. Addresses sort numerically, IPv4 first. */
public sealed interface IpAddress extends Comparable<IpAddress> permits Ip4Address, Ip6Address {
  /**
   * Parses a literal address of either family. Names are never resolved.
   *
   * @throws IllegalArgumentException with a message fit for a user
   */
  static IpAddress parse(String text) {
    return text.indexOf(':') >= 0 ? Ip6Address.parse(text) : Ip4Address.parse(text);
  }

  /** The address for 4 or 16 bytes in network order. */
  static IpAddress of(byte[] bytes) {
    return bytes.length == Ip4Address.BYTES ? Ip4Address.of(bytes) : Ip6Address.of(bytes);
  }

  /** The address in network order. */
  byte[] bytes();

  /** 32 or 128. */
  int bitLength();

  boolean isUnspecified();

  boolean isLoopback();

  boolean isMulticast();

  boolean isLinkLocal();

  /** This address with all but its first {@code length} bits cleared. */
  IpAddress mask(int length);

  /** The prefix of the given length that holds this address. */
  default IpPrefix prefix(int length) {
    return new IpPrefix(mask(length), length);
  }

  /** The /32 or /128 of this address. */
  default IpPrefix hostPrefix() {
    return new IpPrefix(this, bitLength());
  }

  @Override
  default int compareTo(IpAddress other) {
    if (this instanceof Ip6Address a && other instanceof Ip6Address b) {
      int order = Long.compareUnsigned(a.high(), b.high());
      return order != 0 ? order : Long.compareUnsigned(a.low(), b.low());
    }
    if (this instanceof Ip4Address a && other instanceof Ip4Address b) {
      return Integer.compareUnsigned(a.value(), b.value());
    }
    return Integer.compare(bitLength(), other.bitLength());
  }
}
