package dev.segue.packets.address;

/** An address with the length of its subnet, such as {@code 10.0.1.10/24}. */
public record InterfaceAddress(IpAddress address, int length) {
  public InterfaceAddress {
    Literals.checkPrefixLength(length, address.bitLength());
  }

  /**
   * Parses {@code address/length}.
   *
   * @throws IllegalArgumentException with a message fit for a user
   */
  public static InterfaceAddress parse(String text) {
    return parse(text, "an address with a prefix length");
  }

  static InterfaceAddress parse(String text, String kind) {
    int slash = text.indexOf('/');
    if (slash < 0) {
      throw Literals.invalid(text, kind, "expected ADDRESS/LENGTH");
    }
    IpAddress address = IpAddress.parse(text.substring(0, slash));
    int length = Literals.number(text.substring(slash + 1), 10, 3);
    if (length < 0 || length > address.bitLength()) {
      throw Literals.invalid(text, kind, "the length must be from 0 to " + address.bitLength());
    }
    return new InterfaceAddress(address, length);
  }

  public IpPrefix subnet() {
    return address.prefix(length);
  }

  @Override
  public String toString() {
    return address + "/" + length;
  }
}
