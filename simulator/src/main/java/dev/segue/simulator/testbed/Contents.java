package dev.segue.simulator.testbed;

import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.MalformedPacketException;
import dev.segue.packets.wire.Mpls;
import org.jspecify.annotations.Nullable;

/**
 * What a frame holds under its labels and tunnels. Any bytes have contents.
 *
 * @param etherType of the frame itself
 * @param packet the innermost IP packet, which may be cut short
 * @param icmp its message, if it is ICMP
 */
record Contents(int etherType, @Nullable IpPacket packet, @Nullable Icmp icmp) {
  private static final int DEEPEST = 64;

  static Contents of(Bytes frame) {
    try {
      Ethernet ethernet = Ethernet.parse(frame);
      return switch (ethernet.etherType()) {
        case EtherType.IPV4, EtherType.IPV6 -> unwrap(ethernet.etherType(), ethernet.payload());
        case EtherType.MPLS -> unwrap(EtherType.MPLS, Mpls.parse(ethernet.payload()).payload());
        default -> new Contents(ethernet.etherType(), null, null);
      };
    } catch (MalformedPacketException e) {
      return new Contents(0, null, null);
    }
  }

  private static Contents unwrap(int etherType, Bytes outermost) {
    IpPacket packet = null;
    try {
      Bytes next = outermost;
      for (int depth = 0; next != null && depth < DEEPEST; depth++) {
        packet = IpPacket.parseQuote(next);
        next = carried(packet);
      }
      return new Contents(etherType, packet, packet == null ? null : icmpOf(packet));
    } catch (MalformedPacketException e) {
      return new Contents(etherType, packet, null);
    }
  }

  private static @Nullable Bytes carried(IpPacket packet) {
    if (packet.isLaterFragment()) {
      return null;
    }
    if (packet.protocol() == IpProtocol.ETHERNET) {
      Ethernet inner = Ethernet.parse(packet.payload());
      return inner.carriesIp() ? inner.payload() : null;
    }
    boolean tunnel = packet.protocol() == IpProtocol.IPV4 || packet.protocol() == IpProtocol.IPV6;
    return tunnel ? packet.payload() : null;
  }

  static @Nullable Icmp icmpOf(IpPacket packet) {
    int icmp = packet.etherType() == EtherType.IPV6 ? IpProtocol.ICMPV6 : IpProtocol.ICMP;
    return packet.protocol() == icmp && !packet.isLaterFragment()
        ? Icmp.parse(packet.payload())
        : null;
  }

  private boolean isIpv6() {
    return packet != null && packet.etherType() == EtherType.IPV6;
  }

  boolean isError() {
    return icmp != null && (isIpv6() ? Icmp.V6.isError(icmp.type()) : Icmp.V4.isError(icmp.type()));
  }

  boolean isEchoReply() {
    return icmp != null && icmp.type() == (isIpv6() ? Icmp.V6.ECHO_REPLY : Icmp.V4.ECHO_REPLY);
  }

  /** For an ICMP error, the contents of its quote; otherwise this. */
  Contents subject() {
    return icmp != null && isError() ? unwrap(etherType, icmp.body()) : this;
  }
}
