package dev.segue.controller.bfd;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.ProbePath;
import dev.segue.mapping.model.Reflector;
import dev.segue.mapping.model.ReplyPath;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ip4Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Udp;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A node's S-BFD reflector in the controller (RFC 7880, 7.2). Its replies are the same bytes as
 * those of the reflector in the switch. It makes every check itself, since not every target makes
 * them before it punts.
 */
final class SbfdReflector {
  private static final int ADMINISTRATIVELY_DOWN = 7;

  /**
   * @param pathUnknown whether the request named a path segment that no list is paired with
   */
  record Reply(Bytes frame, boolean pathUnknown) {}

  private final Network network;
  private final Node node;
  private final Map<Ip6Address, ReplyPath> replyPaths = new HashMap<>();
  private final Optional<Ip4Address> ipv4;

  SbfdReflector(Network network, String name) {
    this.network = network;
    node = network.node(name);
    for (ReplyPath path : network.replyPaths(name)) {
      replyPaths.put(asPunted(path.pathSegment()), path);
    }
    ipv4 =
        network.hostsOf(name).stream()
            .filter(host -> host.vrf().isGlobal())
            .flatMap(host -> host.gateways().stream())
            .map(InterfaceAddress::address)
            .filter(Ip4Address.class::isInstance)
            .map(Ip4Address.class::cast)
            .findFirst();
  }

  private static Ip6Address asPunted(Segment segment) {
    return Cases.match(segment, Segment.Srv6::address, mpls -> new Ip6Address(0, mpls.label()));
  }

  /** Why the request must be discarded; empty if it is to be answered. */
  Optional<Discard> check(BfdDatagram request) {
    BfdControl control = request.control();
    Reflector reflector = node.reflector().orElse(null);
    IpAddress initiator = request.ip().source();
    // RFC 7880, appendix A: these two keep reflectors from answering each other.
    if (request.udp().destinationPort() != BfdControl.SEAMLESS_PORT
        || request.udp().sourcePort() == BfdControl.SEAMLESS_PORT) {
      return Optional.of(Discard.WRONG_PORT);
    }
    if (!control.has(BfdControl.DEMAND)) {
      return Optional.of(Discard.WRONG_DEMAND_BIT);
    }
    if (reflector == null || control.yourDiscriminator() != (int) reflector.discriminator()) {
      return Optional.of(Discard.UNKNOWN_DISCRIMINATOR);
    }
    if (!serves(reflector, initiator)) {
      return Optional.of(Discard.WRONG_SOURCE);
    }

    return Optional.empty();
  }

  /**
   * The reply to a request that has passed {@link #check}.
   *
   * @param flags those of the SRH that the request came in, all set under a path label
   * @param pathSegment that SRH's last entry, or the path label
   */
  Reply answer(BfdDatagram request, int flags, Ip6Address pathSegment) {
    BfdControl control = request.control();
    Reflector reflector = node.reflector().orElseThrow();
    IpAddress initiator = request.ip().source();
    Udp udp =
        new Udp(
            BfdControl.SEAMLESS_PORT,
            request.udp().sourcePort(),
            reflect(control, reflector).bytes());
    boolean namesPath = (flags & network.pathSegmentFlag()) != 0;
    ReplyPath over = namesPath ? replyPaths.get(pathSegment) : null;
    boolean pathUnknown = namesPath && over == null;
    if (initiator instanceof Ip6Address address) {
      ProbePath path =
          over == null ? ProbePath.routed(address) : ProbePath.reply(network, over, address);
      return new Reply(BfdFrames.along(path, node.address(), udp), pathUnknown);
    }
    return new Reply(overIpv4((Ip4Address) initiator, udp, over), pathUnknown);
  }

  /** RFC 7881, 6.1: a request that came under labels to a loopback address. */
  private Bytes overIpv4(Ip4Address initiator, Udp udp, @Nullable ReplyPath over) {
    IpPacket reply =
        Ip4Packet.of(ipv4.orElseThrow(), initiator, udp)
            .withTrafficClass(BfdFrames.NETWORK_CONTROL)
            .withHopLimit(BfdFrames.HOP_LIMIT);
    return over != null
            && ProbePath.reply(network, over, Ip6Address.UNSPECIFIED) instanceof ProbePath.Mpls path
        ? BfdFrames.labelled(path.labels(), reply)
        : BfdFrames.routed(reply);
  }

  private boolean serves(Reflector reflector, IpAddress source) {
    if (source.isUnspecified()
        || source.isLoopback()
        || source.isMulticast()
        || source.isLinkLocal()) {
      return false;
    }
    if (source instanceof Ip4Address && ipv4.isEmpty()) {
      return false;
    }
    return reflector.sources().stream()
        .anyMatch(prefix -> prefix.contains(source) || (prefix.isIp6() && prefix.length() == 0));
  }

  private static BfdControl reflect(BfdControl request, Reflector reflector) {
    return new BfdControl(
        reflector.adminDown() ? ADMINISTRATIVELY_DOWN : 0,
        reflector.adminDown() ? BfdControl.State.ADMIN_DOWN : BfdControl.State.UP,
        request.has(BfdControl.POLL) ? BfdControl.FINAL : 0,
        request.detectMultiplier(),
        request.yourDiscriminator(),
        request.myDiscriminator(),
        request.desiredMinTxMicros(),
        NANOSECONDS.toMicros(reflector.requiredMinRx().toNanos()),
        0);
  }
}
