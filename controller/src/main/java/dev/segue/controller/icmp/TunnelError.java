package dev.segue.controller.icmp;

import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip4Packet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import java.util.Optional;

/**
 * An ICMPv6 error about a tunnel packet, from whose quote the tunnel's headers can be taken off one
 * layer at a time (RFC 2473, 8).
 */
public record TunnelError(Icmp icmp) {
  private static final int SOURCE_OFFSET = 8;

  /** The source of the quoted packet, unless the quote is cut before its end. */
  public Optional<Ip6Address> quotedSource() {
    return icmp.body().length() < SOURCE_OFFSET + Ip6Address.BYTES
        ? Optional.empty()
        : Optional.of(icmp.body().ip6(SOURCE_OFFSET));
  }

  /**
   * This error as it concerns the packet that {@code source} sent. That packet is deeper in the
   * quote when a relay on the way kept its own headers there.
   */
  public Optional<TunnelError> about(Ip6Address source) {
    Optional<TunnelError> layer = Optional.of(this);
    while (layer.isPresent() && !layer.get().quotedSource().equals(Optional.of(source))) {
      layer = layer.get().inside().filter(TunnelError::quotesIpv6);
    }
    return layer;
  }

  /**
   * This error as it concerns the packet inside the quoted one, if its IP header is there. An MTU
   * shrinks by the tunnel's headers. So does a pointer, which is negative if it was into them.
   */
  public Optional<TunnelError> inside() {
    if (!quotesIpv6()) {
      return Optional.empty();
    }
    Ip6Packet outer = Ip6Packet.parseQuote(quote());
    Bytes inner = outer.payload();
    boolean whole =
        (outer.protocol() == IpProtocol.IPV6 && starts(inner, 6, Ip6Packet.HEADER_LENGTH))
            || (outer.protocol() == IpProtocol.IPV4 && starts(inner, 4, Ip4Packet.HEADER_LENGTH));
    if (!whole || outer.isLaterFragment()) {
      return Optional.empty();
    }
    int word =
        switch (icmp.type()) {
          case Icmp.V6.PACKET_TOO_BIG, Icmp.V6.PARAMETER_PROBLEM ->
              icmp.word() - outer.headerLength();
          case Icmp.V6.DESTINATION_UNREACHABLE, Icmp.V6.TIME_EXCEEDED -> 0;
          default -> icmp.word();
        };
    return Optional.of(new TunnelError(new Icmp(icmp.type(), icmp.code(), word, inner)));
  }

  /** Whether the quote starts with a whole IPv6 header. */
  public boolean quotesIpv6() {
    return starts(quote(), 6, Ip6Packet.HEADER_LENGTH);
  }

  /** Whether the quote ends before the packet that it starts does. */
  public boolean isCutShort() {
    return !quotesIpv6() || quote().length() < IpPacket.statedLength(quote());
  }

  /** The quoted packet, without the extensions of RFC 4884 that may follow it. */
  public Bytes quote() {
    boolean extensible =
        icmp.type() == Icmp.V6.DESTINATION_UNREACHABLE || icmp.type() == Icmp.V6.TIME_EXCEEDED;
    int length = extensible ? 8 * (icmp.word() >>> 24) : 0;
    return length == 0 ? icmp.body() : icmp.body().limit(length);
  }

  private static boolean starts(Bytes bytes, int version, int length) {
    return bytes.length() >= length && bytes.u8(0) >> 4 == version;
  }
}
