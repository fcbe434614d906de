package dev.segue.p4rt.entries;

import com.google.protobuf.ByteString;
import java.math.BigInteger;

/** P4Runtime's byte strings: unsigned, big-endian numbers of any length. */
final class Bytestrings {
  private static final ByteString ZERO = ByteString.copyFrom(new byte[1]);

  private Bytestrings() {}

  /** The shortest form; the same object if it already is. */
  static ByteString canonical(ByteString value) {
    int start = firstSignificant(value);
    if (start == value.size()) {
      return start == 1 ? value : ZERO;
    }
    return start == 0 ? value : value.substring(start);
  }

  static boolean isZero(ByteString value) {
    return firstSignificant(value) == value.size();
  }

  static BigInteger number(ByteString value) {
    return new BigInteger(1, value.toByteArray());
  }

  static boolean isAllOnes(ByteString value, int width) {
    BigInteger number = number(value);
    return number.bitLength() == width && number.bitCount() == width;
  }

  /** Compares as numbers. */
  static int compare(ByteString a, ByteString b) {
    int left = firstSignificant(a);
    int right = firstSignificant(b);
    int order = Integer.compare(a.size() - left, b.size() - right);
    while (order == 0 && left < a.size()) {
      order = Byte.compareUnsigned(a.byteAt(left++), b.byteAt(right++));
    }
    return order;
  }

  private static int firstSignificant(ByteString value) {
    int start = 0;
    while (start < value.size() && value.byteAt(start) == 0) {
      start++;
    }
    return start;
  }
}
