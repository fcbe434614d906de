package dev.segue.packets.address;

/** A network of either family. Its address has no bit set past its length. */
public record IpPrefix(IpAddress address, int length) implements Comparable<IpPrefix> {
  public IpPrefix {
    IpAddress network = address.mask(length);
    if (!network.equals(address)) {
      throw Literals.invalid(
          address + "/" + length,
          "a prefix",
          "it has bits set past its length; did you mean " + network + "/" + length + "?");
    }
  }

  /**
   * Parses {@code address/length}.
   *
   * @throws IllegalArgumentException with a message fit for a user
   */
  public static IpPrefix parse(String text) {
    InterfaceAddress parsed = InterfaceAddress.parse(text, "a prefix");
    return new IpPrefix(parsed.address(), parsed.length());
  }

  public boolean isIp6() {
    return address instanceof Ip6Address;
  }

  /** False for an address of the other family. */
  public boolean contains(IpAddress other) {
    return other.bitLength() == address.bitLength() && other.mask(length).equals(address);
  }

  public boolean contains(IpPrefix other) {
    return other.length >= length && contains(other.address);
  }

  public boolean overlaps(IpPrefix other) {
    return contains(other) || other.contains(this);
  }

  @Override
  public int compareTo(IpPrefix other) {
    int order = address.compareTo(other.address);
    return order != 0 ? order : Integer.compare(length, other.length);
  }

  // Written out for speed, as in Ip6Address.
  @Override
  public boolean equals(Object other) {
    return other instanceof IpPrefix that && length == that.length && address.equals(that.address);
  }

  @Override
  public int hashCode() {
    return 31 * address.hashCode() + length;
  }

  @Override
  public String toString() {
    return address + "/" + length;
  }
}
