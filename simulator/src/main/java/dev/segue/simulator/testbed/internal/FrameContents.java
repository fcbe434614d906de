package dev.segue.simulator.testbed.internal;

import dev.segue.packets.address.IpAddress;
import dev.segue.packets.wire.Arp;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.MalformedPacketException;
import dev.segue.packets.wire.Mpls;
import dev.segue.packets.wire.NeighbourMessage;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The innermost headers of a frame, under its MPLS labels and IP tunnels. Parsing never fails: a
 * part that is missing or malformed is null.
 *
 * @param etherType of the frame itself
 * @param link the innermost Ethernet frame
 * @param packet the innermost IP packet, which may be truncated
 * @param icmp its message, if it is ICMP
 */
public record FrameContents(
    int etherType, @Nullable Ethernet link, @Nullable IpPacket packet, @Nullable Icmp icmp) {
  private static final int MAX_DEPTH = 64;
  private static final int FRAGMENTATION_NEEDED = 4;

  /** An ARP or neighbour discovery request for {@code target}, or the reply. */
  public record Resolution(boolean isRequest, IpAddress target) {}

  public static FrameContents of(Bytes frame) {
    try {
      Ethernet ethernet = Ethernet.parse(frame);
      return switch (ethernet.etherType()) {
        case EtherType.IPV4, EtherType.IPV6 ->
            unwrap(ethernet.etherType(), ethernet, ethernet.payload());
        case EtherType.MPLS ->
            unwrap(EtherType.MPLS, ethernet, Mpls.parse(ethernet.payload()).payload());
        default -> new FrameContents(ethernet.etherType(), ethernet, null, null);
      };
    } catch (MalformedPacketException e) {
      return new FrameContents(0, null, null, null);
    }
  }

  private static FrameContents unwrap(int etherType, @Nullable Ethernet outer, Bytes outermost) {
    Ethernet link = outer;
    IpPacket packet = null;
    try {
      Bytes next = outermost;
      for (int depth = 0; next != null && depth < MAX_DEPTH; depth++) {
        packet = IpPacket.parseQuote(next);
        int carried = packet.isLaterFragment() ? IpProtocol.NO_NEXT_HEADER : packet.protocol();
        next = carried == IpProtocol.IPV4 || carried == IpProtocol.IPV6 ? packet.payload() : null;
        if (carried == IpProtocol.ETHERNET) {
          link = Ethernet.parse(packet.payload());
          next = link.carriesIp() ? link.payload() : null;
        }
      }
      return new FrameContents(etherType, link, packet, packet == null ? null : icmpOf(packet));
    } catch (MalformedPacketException e) {
      return new FrameContents(etherType, link, packet, null);
    }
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

  public boolean isError() {
    return icmp != null && (isIpv6() ? Icmp.V6.isError(icmp.type()) : Icmp.V4.isError(icmp.type()));
  }

  /** The MTU, if it is a Packet Too Big or a Fragmentation Needed. */
  public OptionalInt reportedMtu() {
    if (icmp == null) {
      return OptionalInt.empty();
    } else if (isIpv6()) {
      return icmp.type() == Icmp.V6.PACKET_TOO_BIG
          ? OptionalInt.of(icmp.word())
          : OptionalInt.empty();
    }
    return icmp.type() == Icmp.V4.DESTINATION_UNREACHABLE && icmp.code() == FRAGMENTATION_NEEDED
        ? OptionalInt.of(icmp.word() & 0xffff)
        : OptionalInt.empty();
  }

  private boolean isEchoReply() {
    return icmp != null && icmp.type() == (isIpv6() ? Icmp.V6.ECHO_REPLY : Icmp.V4.ECHO_REPLY);
  }

  /** Whether it is an echo reply, an ARP reply or a neighbour advertisement. */
  public boolean isReply() {
    return isEchoReply() || resolution().filter(each -> !each.isRequest()).isPresent();
  }

  /** Its ARP or neighbour discovery message, if it has a well-formed one. */
  public Optional<Resolution> resolution() {
    try {
      if (link != null && link.etherType() == EtherType.ARP) {
        Arp arp = Arp.parse(link.payload());
        boolean isRequest = arp.operation() == Arp.REQUEST;
        return Optional.of(new Resolution(isRequest, isRequest ? arp.targetIp() : arp.senderIp()));
      } else if (packet instanceof Ip6Packet ip6 && NeighbourMessage.isIn(ip6)) {
        NeighbourMessage message = NeighbourMessage.parse(ip6);
        return Optional.of(new Resolution(message.isSolicitation(), message.target()));
      }
      return Optional.empty();
    } catch (MalformedPacketException e) {
      return Optional.empty();
    }
  }

  /** For an ICMP error, the contents of the packet that it quotes; otherwise this. */
  public FrameContents quotedOrSelf() {
    return icmp != null && isError() ? unwrap(etherType, link, icmp.body()) : this;
  }
}
