package dev.segue.packets.wire;

import static dev.segue.packets.wire.Bytes.Builder.fit;

import dev.segue.packets.address.Ip6Address;
import java.util.Optional;

/** One IPv6 extension header (RFC 8200, section 4), without its Next Header field. */
public sealed interface ExtensionHeader
    permits Srh,
        ExtensionHeader.Options,
        ExtensionHeader.Routing,
        ExtensionHeader.Fragment,
        ExtensionHeader.Authentication {
  /** The Next Header value that identifies this header. */
  int type();

  /** The header's size in bytes. */
  int length();

  Bytes bytes(int nextHeader);

  /** A Hop-by-Hop or Destination Options header. {@code options} includes its padding. */
  record Options(int type, Bytes options) implements ExtensionHeader {
    @Override
    public int length() {
      return 2 + options.length();
    }

    @Override
    public Bytes bytes(int nextHeader) {
      return ExtensionHeaders.start(nextHeader, length()).bytes(options).build();
    }
  }

  /**
   * A routing header that is not an SRH: one of another type, or whose Last Entry does not fit it.
   */
  record Routing(int routingType, int segmentsLeft, Bytes data) implements ExtensionHeader {
    @Override
    public int type() {
      return IpProtocol.ROUTING;
    }

    @Override
    public int length() {
      return 4 + data.length();
    }

    @Override
    public Bytes bytes(int nextHeader) {
      return ExtensionHeaders.start(nextHeader, length())
          .u8(routingType)
          .u8(segmentsLeft)
          .bytes(data)
          .build();
    }

    /**
     * Types 0 (RFC 2460) and 2 (RFC 6275) end with the final destination, while segments are left.
     */
    Optional<Ip6Address> lastAddress() {
      return (routingType == 0 || routingType == 2)
              && segmentsLeft > 0
              && data.length() > Ip6Address.BYTES
          ? Optional.of(data.ip6(data.length() - Ip6Address.BYTES))
          : Optional.empty();
    }
  }

  /** A Fragment header. {@code offset} counts units of 8 bytes. */
  record Fragment(int offset, boolean more, int identification) implements ExtensionHeader {
    @Override
    public int type() {
      return IpProtocol.FRAGMENT;
    }

    @Override
    public int length() {
      return 8;
    }

    @Override
    public Bytes bytes(int nextHeader) {
      return ExtensionHeaders.start(nextHeader, 8)
          .u16((fit(offset, 13) << 3) | (more ? 1 : 0))
          .i32(identification)
          .build();
    }
  }

  /** An Authentication Header (RFC 4302): all that follows its length field. */
  record Authentication(Bytes data) implements ExtensionHeader {
    @Override
    public int type() {
      return IpProtocol.AUTHENTICATION;
    }

    @Override
    public int length() {
      return 2 + data.length();
    }

    @Override
    public Bytes bytes(int nextHeader) {
      return new Bytes.Builder().u8(nextHeader).u8(length() / 4 - 2).bytes(data).build();
    }
  }
}
