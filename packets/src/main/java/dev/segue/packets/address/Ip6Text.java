package dev.segue.packets.address;

import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The text forms of an IPv6 address. The JDK and Guava both turn an IPv4-mapped address into an
 * IPv4 one, accept zones, and do not say what is wrong with a literal.
 */
final class Ip6Text {
  static final String KIND = "an IPv6 address";
  private static final int GROUPS = 8;

  private Ip6Text() {}

  static Ip6Address parse(String text) {
    if (text.indexOf(':') < 0) {
      throw Literals.invalid(text, KIND, "expected groups of hex digits separated by colons");
    }
    if (text.indexOf('/') >= 0) {
      throw Literals.invalid(text, KIND, "a prefix length does not belong here");
    }
    int gap = text.indexOf("::");
    if (gap != text.lastIndexOf("::")) {
      throw Literals.invalid(text, KIND, "'::' may appear only once");
    }
    byte[] head = groups(gap < 0 ? text : text.substring(0, gap), gap < 0, text);
    byte[] tail = groups(gap < 0 ? "" : text.substring(gap + 2), true, text);
    int count = (head.length + tail.length) / 2;
    if (count > (gap < 0 ? GROUPS : GROUPS - 1)) {
      throw Literals.invalid(text, KIND, "it has too many groups");
    }
    if (gap < 0 && count < GROUPS) {
      throw Literals.invalid(text, KIND, "it needs eight groups, or '::' in place of some");
    }
    byte[] bytes = Arrays.copyOf(head, Ip6Address.BYTES);
    System.arraycopy(tail, 0, bytes, bytes.length - tail.length, tail.length);
    return Ip6Address.of(bytes);
  }

  private static byte[] groups(String run, boolean endsAddress, String text) {
    if (run.isEmpty()) {
      return new byte[0];
    }
    String[] groups = run.split(":", GROUPS + 1);
    if (groups.length > GROUPS) {
      throw Literals.invalid(text, KIND, "it has too many groups");
    }
    ByteBuffer out = ByteBuffer.allocate(2 * groups.length + 2);
    for (int i = 0; i < groups.length; i++) {
      if (endsAddress && i == groups.length - 1 && groups[i].indexOf('.') >= 0) {
        out.putInt(Ip4Address.parse(groups[i], text, KIND).value());
        continue;
      }
      int value = Literals.number(groups[i], 16, 4);
      if (value < 0) {
        throw Literals.invalid(text, KIND, "each group must be one to four hex digits");
      }
      out.putShort((short) value);
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  static String format(Ip6Address address) {
    if (address.high() == 0 && address.low() >>> 32 == 0xffff) {
      return "::ffff:" + new Ip4Address((int) address.low()); // RFC 5952, section 5
    }
    // Section 4.2: the first of the longest runs of zeros, and never a single group.
    int gapStart = -1;
    int gapLength = 1;
    int run = 0;
    for (int i = 0; i < GROUPS; i++) {
      run = group(address, i) == 0 ? run + 1 : 0;
      if (run > gapLength) {
        gapLength = run;
        gapStart = i + 1 - run;
      }
    }
    StringBuilder text = new StringBuilder();
    if (gapStart < 0) {
      return append(text, address, 0, GROUPS).toString();
    }
    append(text, address, 0, gapStart).append("::");
    return append(text, address, gapStart + gapLength, GROUPS).toString();
  }

  private static StringBuilder append(StringBuilder text, Ip6Address address, int from, int to) {
    for (int i = from; i < to; i++) {
      text.append(i == from ? "" : ":").append(Integer.toHexString(group(address, i)));
    }
    return text;
  }

  private static int group(Ip6Address address, int index) {
    return (int) ((index < 4 ? address.high() : address.low()) >>> (48 - 16 * (index % 4)))
        & 0xffff;
  }
}
