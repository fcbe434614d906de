package dev.segue.controller.relay;

import dev.segue.controller.icmp.TunnelError;
import dev.segue.controller.icmp.Tunnels;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Relay;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.Checksums;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.Roce;
import dev.segue.packets.wire.Udp;
import java.util.Optional;

/** Which messages a relay SID passes upstream, and in what form (the draft's S32 to S37). */
record RelayedMessages(Network network, Relay options) {
  private static final int LONGEST_QUOTE =
      Ip6Packet.MINIMUM_MTU - Ip6Packet.HEADER_LENGTH - Icmp.HEADER_LENGTH;

  boolean selects(Ip6Packet message) {
    return !message.isFragment()
        && switch (message.protocol()) {
          case IpProtocol.ICMPV6 -> options.icmpTypes().contains(message.payload().u8(0));
          case IpProtocol.UDP -> options.udpPorts().contains(message.payload().u16(2));
          default -> false;
        };
  }

  /** A selected message as {@code upstream} gets it. Empty if it is corrupt or not ours. */
  Optional<IpPacket> relay(Ip6Packet message, Ip6Address upstream) {
    if (message.protocol() == IpProtocol.UDP) {
      return datagram(message, upstream);
    }
    if (!Checksums.isValid(message)) {
      return Optional.empty();
    }
    Icmp icmp = Icmp.parse(message.payload());
    Optional<Icmp> onward =
        Icmp.V6.isError(icmp.type())
            ? error(new TunnelError(icmp), message.destination())
            : Optional.of(icmp);
    return onward.map(
        each ->
            Ip6Packet.of(options.source(), upstream, each)
                .withTrafficClass(message.trafficClass()));
  }

  private Optional<Icmp> error(TunnelError error, Ip6Address tunnelSource) {
    Optional<TunnelError> own = error.about(tunnelSource);
    if (own.isEmpty() && !cutBeforeOwnHeader(error)) {
      return Optional.empty();
    }
    Icmp icmp =
        own.filter(each -> options.quote() == Relay.Quote.STRIPPED)
            .flatMap(TunnelError::inside)
            .filter(TunnelError::quotesIpv6)
            .map(TunnelError::icmp)
            // A pointer into the tunnel's own headers means nothing without them.
            .filter(each -> each.type() != Icmp.V6.PARAMETER_PROBLEM || each.word() >= 0)
            // RFC 8201, 4: a report under the minimum is discarded, and one rounded up never fits.
            .filter(
                each ->
                    each.type() != Icmp.V6.PACKET_TOO_BIG || each.word() >= Ip6Packet.MINIMUM_MTU)
            .orElse(error.icmp());
    return Optional.of(
        new Icmp(icmp.type(), icmp.code(), icmp.word(), icmp.body().limit(LONGEST_QUOTE)));
  }

  /**
   * Whether the quote ends too soon to show this relay's header. Then only the argument identifies
   * the source.
   */
  private boolean cutBeforeOwnHeader(TunnelError error) {
    return error
        .quotedSource()
        .map(
            source ->
                network.sidAt(source).filter(Tunnels::isRelay).isPresent()
                    && error.inside().map(this::cutBeforeOwnHeader).orElseGet(error::isCutShort))
        .orElse(true);
  }

  private Optional<IpPacket> datagram(Ip6Packet message, Ip6Address upstream) {
    Udp udp = Udp.parse(message.payload());
    boolean congestion = Roce.isCongestionNotification(udp);
    // RoCEv2 senders leave the UDP checksum 0, even in IPv6, and rely on the ICRC.
    boolean unchecked = message.payload().u16(6) == 0;
    if (unchecked ? !(congestion && Roce.hasValidIcrc(message)) : !Checksums.isValid(message)) {
      return Optional.empty();
    }
    Ip6Packet onward =
        Ip6Packet.of(options.source(), upstream, udp).withTrafficClass(message.trafficClass());
    return Optional.of(congestion ? Roce.withIcrc(onward) : onward);
  }
}
