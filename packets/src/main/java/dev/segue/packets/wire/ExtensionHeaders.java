package dev.segue.packets.wire;

/** Recognises, measures and parses extension headers. */
final class ExtensionHeaders {
  private ExtensionHeaders() {}

  static boolean isExtension(int type) {
    return type == IpProtocol.HOP_BY_HOP
        || type == IpProtocol.ROUTING
        || type == IpProtocol.FRAGMENT
        || type == IpProtocol.AUTHENTICATION
        || type == IpProtocol.DESTINATION_OPTIONS;
  }

  /** Whether {@code rest} starts with the whole of an extension header. */
  static boolean startsWithWholeHeader(int type, Bytes rest) {
    return isExtension(type) && rest.length() >= 8 && rest.length() >= length(type, rest);
  }

  static ExtensionHeader parse(int type, Bytes rest) {
    Bytes header = rest.limit(length(type, rest));
    return switch (type) {
      case IpProtocol.ROUTING ->
          Srh.isSrh(header)
              ? Srh.parse(header)
              : new ExtensionHeader.Routing(header.u8(2), header.u8(3), header.skip(4));
      case IpProtocol.FRAGMENT ->
          new ExtensionHeader.Fragment(header.u16(2) >> 3, (header.u8(3) & 1) != 0, header.i32(4));
      case IpProtocol.AUTHENTICATION -> new ExtensionHeader.Authentication(header.skip(2));
      default -> new ExtensionHeader.Options(type, header.skip(2));
    };
  }

  /** Starts a header with its Next Header and Hdr Ext Len fields. */
  static Bytes.Builder start(int nextHeader, int length) {
    if (length % 8 != 0 || length > 2048) {
      throw new IllegalArgumentException(
          "an extension header has a multiple of 8 bytes, up to 2048, not " + length);
    }
    return new Bytes.Builder().u8(nextHeader).u8(length / 8 - 1);
  }

  private static int length(int type, Bytes rest) {
    return switch (type) {
      case IpProtocol.FRAGMENT -> 8;
      case IpProtocol.AUTHENTICATION -> 8 + 4 * rest.u8(1);
      default -> 8 + 8 * rest.u8(1);
    };
  }
}
