package dev.segue.packets.address;

/** What the parsers of this package share. Only ASCII digits count as digits. */
final class Literals {
  private static final int LONGEST_QUOTE = 64;

  private Literals() {}

  /** The value of one to {@code maxDigits} digits, or -1. */
  static int number(String digits, int radix, int maxDigits) {
    if (digits.isEmpty() || digits.length() > maxDigits) {
      return -1;
    }
    int value = 0;
    for (int i = 0; i < digits.length(); i++) {
      char c = digits.charAt(i);
      int digit = c < 0x80 ? Character.digit(c, radix) : -1;
      if (digit < 0) {
        return -1;
      }
      value = value * radix + digit;
    }
    return value;
  }

  static IllegalArgumentException invalid(String text, String kind, String why) {
    String quote = text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    return new IllegalArgumentException("'" + quote + "' is not " + kind + ": " + why);
  }

  static void checkSize(byte[] bytes, int size, String kind) {
    if (bytes.length != size) {
      throw new IllegalArgumentException(kind + " has " + size + " bytes, not " + bytes.length);
    }
  }

  static void checkPrefixLength(int length, int max) {
    if (length < 0 || length > max) {
      throw new IllegalArgumentException("prefix length " + length + " is not from 0 to " + max);
    }
  }
}
