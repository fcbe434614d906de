package dev.segue.controller.icmp;

import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.feature.Reports;
import dev.segue.controller.feature.SwitchContext;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.model.Label;
import dev.segue.mapping.model.Peer;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.mapping.model.internal.Segments;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Checksums;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip4Packet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.Mpls;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A node's ICMP and ICMPv6: the errors that its switch's drops call for, the answers to what is
 * addressed to it, and the errors from inside its tunnels that their senders need to see.
 */
public final class IcmpFeature implements Feature {
  private static final int MOST_TTL = 255;

  private final SwitchContext context;
  private final TokenBucket rateLimit = new TokenBucket();
  private OwnAddresses addresses;
  private Tunnels tunnels;
  private long errors;
  private long carriedOn;
  private long rateLimited;
  private long echoes;
  private long fragmented;

  public IcmpFeature(SwitchContext context) {
    this.context = context;
    addresses = new OwnAddresses(context.network(), context.node().name());
    tunnels = new Tunnels(context.network(), context.node().name());
  }

  @Override
  public Set<PuntReason> punts() {
    return Set.of(
        PuntReason.TIME_EXCEEDED,
        PuntReason.TOO_BIG,
        PuntReason.UNREACHABLE,
        PuntReason.PARAMETER_PROBLEM,
        PuntReason.LOCAL,
        PuntReason.SERVICE_PROBE,
        PuntReason.TUNNEL_ERROR);
  }

  @Override
  public void configure() {
    addresses = new OwnAddresses(context.network(), context.node().name());
    tunnels = new Tunnels(context.network(), context.node().name());
  }

  @Override
  public void packetIn(Punt punt) {
    switch (punt.reason()) {
      case LOCAL, SERVICE_PROBE -> deliverLocally(punt);
      case TUNNEL_ERROR -> ownTunnelError(punt).ifPresent(this::forwardToSender);
      default -> dropped(punt);
    }
  }

  @Override
  public void report(Reports reports) {
    String node = context.node().name();
    reports.add(
        IcmpStatus.class,
        () -> Stream.of(new IcmpStatus(node, errors, carriedOn, rateLimited, echoes, fragmented)));
  }

  public Tunnels tunnels() {
    return tunnels;
  }

  /** Has the switch forward a packet as the node's own. */
  public void originate(int vrf, IpPacket packet) {
    Ethernet frame = Ethernet.of(MacAddress.ZERO, MacAddress.ZERO, packet);
    context.send(Injection.ORIGINATE, 0, vrf, frame.bytes());
  }

  /** The punted error, if it is valid and about a packet that this node's address sent. */
  public Optional<TunnelError> ownTunnelError(Punt punt) {
    IpPacket message = PuntedPacket.of(punt).packet();
    return message.protocol() != IpProtocol.ICMPV6
            || message.isFragment()
            || !Checksums.isValid(message)
            || !message.destination().equals(context.node().address())
        ? Optional.empty()
        : new TunnelError(Icmp.parse(message.payload())).about(context.node().address());
  }

  /** Answers a packet that ends at this node, which serves ping and nothing else. */
  public void deliverLocally(Punt punt) {
    PuntedPacket punted = PuntedPacket.of(punt);
    IpPacket packet = punted.packet();
    if (packet.isFragment() || !addresses.isUnicast(packet.source(), punt.header().vrf())) {
      return;
    }
    boolean ipv6 = packet instanceof Ip6Packet;
    if (packet.protocol() == (ipv6 ? IpProtocol.ICMPV6 : IpProtocol.ICMP)) {
      Icmp icmp = Icmp.parse(packet.payload());
      if (icmp.type() == (ipv6 ? Icmp.V6.ECHO_REQUEST : Icmp.V4.ECHO_REQUEST)
          && Checksums.isValid(packet)) {
        echo(punt, punted, icmp);
      }
    } else if (punt.reason() != PuntReason.SERVICE_PROBE && Checksums.isValid(packet)) {
      raise(
          packet.protocol() == IpProtocol.UDP
              ? IcmpErrorHeader.PORT_UNREACHABLE
              : IcmpErrorHeader.unknownProtocol(nextHeaderField(packet)),
          punt,
          punted);
    }
  }

  private static int nextHeaderField(IpPacket packet) {
    return packet instanceof Ip6Packet ip && !ip.extensions().isEmpty()
        ? ip.offsetOf(ip.extensions().size() - 1)
        : 6;
  }

  private void echo(Punt punt, PuntedPacket punted, Icmp request) {
    IpPacket packet = punted.packet();
    int type = packet instanceof Ip6Packet ? Icmp.V6.ECHO_REPLY : Icmp.V4.ECHO_REPLY;
    IpPacket reply =
        IpPacket.of(
            packet.destination(),
            packet.source(),
            new Icmp(type, 0, request.word(), request.body()));
    echoes++;
    if (punt.reason() == PuntReason.SERVICE_PROBE
        || packet.source().isLinkLocal()
        || packet.destination().isLinkLocal()) {
      // No route leads to these addresses.
      Ethernet link = punted.link();
      MacAddress own = context.network().mac(portOf(punt));
      Ethernet frame =
          new Ethernet(link.source(), own, link.vlans(), reply.etherType(), reply.bytes());
      context.send(Injection.EMIT, punt.header().port(), 0, frame.bytes());
    } else {
      originate(punt.header().vrf(), reply);
    }
  }

  private void dropped(Punt punt) {
    DropReason cause = DropReason.of(punt.header().cause());
    if (cause == null) {
      return;
    }
    PuntedPacket punted = PuntedPacket.of(punt);
    int value = punt.header().value() - 4 * punted.labels().size();
    if (cause != DropReason.TOO_BIG || !fragment(punt, punted, value)) {
      IcmpErrorHeader.of(cause, value).ifPresent(icmpError -> raise(icmpError, punt, punted));
    }
  }

  /**
   * RFC 1812, 5.2.6. Each fragment goes through the switch again, under the packet's outer headers.
   */
  private boolean fragment(Punt punt, PuntedPacket punted, int mtu) {
    // A resumed packet is not seen as a service's return, so it would skip the rest of its chain.
    boolean fromService =
        context.network().peer(portOf(punt)).filter(Peer.OfService.class::isInstance).isPresent();
    if (!(punted.packet() instanceof Ip4Packet packet) || fromService) {
      return false;
    }
    List<Ip4Packet> fragments = Fragments.of(packet, mtu);
    int vrf = punted.isOutermost() ? punt.header().vrf() : 0;
    for (Ip4Packet fragment : fragments) {
      context.send(Injection.RESUME, punt.header().port(), vrf, punted.replacedBy(fragment));
    }
    fragmented += fragments.isEmpty() ? 0 : 1;
    return !fragments.isEmpty();
  }

  private void raise(IcmpErrorHeader icmpError, Punt punt, PuntedPacket punted) {
    IpPacket packet = punted.packet();
    ProxiedSenders proxied = new ProxiedSenders(context.network(), context.node().name());
    Optional<Vrf> tenant = proxied.vrfOf(punt, punted);
    int vrf = tenant.map(Vrf::id).orElse(punt.header().vrf());
    boolean toGroup =
        punted.link().destination().isMulticast()
            || !addresses.isUnicast(packet.destination(), vrf);
    if ((toGroup && !icmpError.isSentForMulticast(packet)) || !admits(packet, vrf)) {
      return;
    }
    errors++;
    IpAddress source = addresses.errorSource(packet, vrf, punt.header().port());
    IpPacket error =
        forSender(icmpError, packet).message(source, packet, punted.bytes(), punted.labels());
    Optional<String> home =
        tenant
            .flatMap(own -> proxied.homeOf(packet.source(), own))
            .filter(node -> !node.equals(context.node().name()));
    if (home.isPresent()) {
      proxied.tunnelTo(home.get(), tenant.get(), error).ifPresent(tunnel -> originate(0, tunnel));
    } else if (punted.labels().isEmpty() || isGlobal(punted.labels())) {
      originate(vrf, error);
    } else {
      // RFC 3032, 2.3.2: only the far end knows the sender's VPN, so the error goes on to it.
      List<Integer> labels = punted.labels().stream().map(Mpls.Entry::label).toList();
      Bytes labelled = Mpls.of(labels, MOST_TTL, error.bytes()).bytes();
      Ethernet frame = Ethernet.of(MacAddress.ZERO, MacAddress.ZERO, EtherType.MPLS, labelled);
      context.send(Injection.ORIGINATE, 0, 0, frame.bytes());
    }
  }

  /** Whether the bottom label is known to leave its packet in the global table. */
  private boolean isGlobal(List<Mpls.Entry> labels) {
    int bottom = labels.get(labels.size() - 1).label();
    List<Label> meanings =
        context.network().nodes().keySet().stream()
            .flatMap(node -> context.network().labelAt(node, bottom).stream())
            .toList();
    return !meanings.isEmpty() && meanings.stream().noneMatch(IcmpFeature::leadsToVrf);
  }

  private static boolean leadsToVrf(Label label) {
    return Cases.match(
        label.action(),
        adjacency -> false,
        toNode -> false,
        binding -> false,
        toVrf -> !toVrf.vrf().isGlobal());
  }

  /**
   * RFC 2473, 8.2 and 8.3: to its sender a tunnel is one link, whose MTU is too small or which is
   * down.
   */
  private void forwardToSender(TunnelError error) {
    TunnelError inside = error.inside().orElse(null);
    if (inside == null || error.icmp().type() > Icmp.V6.PARAMETER_PROBLEM) {
      return;
    }
    Ip6Packet outer = Ip6Packet.parseQuote(error.quote());
    Bytes quote = inside.quote();
    IpPacket inner = IpPacket.parseQuote(quote);
    if (inner instanceof Ip6Packet ipv6 && tunnels.bindingSid(outer, ipv6).isPresent()) {
      return;
    }
    int mtu = inside.icmp().word();
    Optional<Proxy> detoured = tunnels.detouredBy(outer);
    Optional<Proxy.StaticCache> cache = detoured.flatMap(Proxy::cache);
    if (cache.isPresent() && !inner.source().equals(cache.get().source())) {
      // The detour's header replaced the chain's own, whose source must get the error.
      Bytes restored = Tunnels.restore(cache.get(), inner, quote);
      mtu += restored.length() - quote.length();
      quote = restored;
      inner = Ip6Packet.parseQuote(restored);
    }
    Optional<Integer> vrf = detoured.isPresent() ? Optional.of(0) : tunnels.vrf(outer, inner);
    if (vrf.isEmpty() || addresses.isOwn(inner.source(), vrf.get()) || !admits(inner, vrf.get())) {
      return;
    }
    carriedOn++;
    IcmpErrorHeader icmpError =
        error.icmp().type() == Icmp.V6.PACKET_TOO_BIG
            ? IcmpErrorHeader.tooBig(mtu)
            : IcmpErrorHeader.ADDRESS_UNREACHABLE;
    IpAddress source = addresses.errorSource(inner, vrf.get(), 0);
    originate(vrf.get(), forSender(icmpError, inner).message(source, inner, quote, List.of()));
  }

  /** A node's tunnel may hold IPv4, whose sender needs the true MTU however small it is. */
  private IcmpErrorHeader forSender(IcmpErrorHeader icmpError, IpPacket packet) {
    return packet.source() instanceof Ip6Address source
            && Segments.owners(context.network(), source).isEmpty()
        ? icmpError.roundedUp()
        : icmpError;
  }

  /** Whether this packet may have an error, and the node's rate limit allows one. */
  private boolean admits(IpPacket packet, int vrf) {
    if (!IcmpErrorHeader.mayAnswer(packet)
        || !addresses.isUnicast(packet.source(), vrf)
        || packet.source().isLinkLocal()) {
      return false;
    }
    boolean admitted = rateLimit.take(context.node().rateLimits().icmp(), context.now());
    rateLimited += admitted ? 0 : 1;
    return admitted;
  }

  private Port portOf(Punt punt) {
    return new Port(context.node().name(), punt.header().port());
  }
}
