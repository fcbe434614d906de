package dev.segue.controller.neighbours;

import dev.segue.controller.feature.Event;
import dev.segue.controller.feature.Feature;
import dev.segue.controller.feature.Punt;
import dev.segue.controller.feature.Reports;
import dev.segue.controller.feature.SwitchContext;
import dev.segue.controller.feature.Timer;
import dev.segue.mapping.bindings.Injection;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.model.Host;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Arp;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.NeighbourMessage;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * ARP (RFC 826) and neighbour discovery (RFC 4861) on a node's host and service ports. A port has
 * one peer, so there is no cache to fill: a MAC address is learned only for an IP address that the
 * file gives.
 */
public final class NeighbourFeature implements Feature {
  private static final Duration FIRST_RETRY = Duration.ofSeconds(1);
  private static final Duration REFRESH = Duration.ofSeconds(30);
  // Two machines that claim one address must not turn into a stream of writes.
  private static final Duration HOLD = Duration.ofSeconds(1);

  private final SwitchContext context;
  private final Timer timer;
  private final Map<Neighbour, Long> learnedAt = new HashMap<>();
  private List<Neighbour> neighbours = List.of();
  private long retry;
  private boolean programmed;

  public NeighbourFeature(SwitchContext context) {
    this.context = context;
    timer = context.timer(this::solicit);
  }

  @Override
  public Set<PuntReason> punts() {
    return Set.of(PuntReason.NEIGHBOUR);
  }

  @Override
  public void configure() {
    List<Neighbour> before = neighbours;
    neighbours = Neighbour.of(context.network(), context.node().name());
    learnedAt.keySet().retainAll(neighbours);
    if (programmed && !neighbours.equals(before)) {
      retry = FIRST_RETRY.toNanos();
      timer.at(context.now());
    }
  }

  @Override
  public void programmed() {
    programmed = true;
    retry = FIRST_RETRY.toNanos();
    solicit();
  }

  @Override
  public void disconnected() {
    programmed = false;
    timer.cancel();
  }

  @Override
  public void packetIn(Punt punt) {
    Ethernet frame = Ethernet.parse(punt.frame());
    int vlan = frame.vlans().isEmpty() ? 0 : frame.vlans().get(0).id();
    for (Neighbour neighbour : neighbours) {
      if (neighbour.port().number() != punt.header().port() || neighbour.vlan() != vlan) {
        continue;
      }
      if (frame.etherType() == EtherType.ARP) {
        receive(neighbour, Arp.parse(frame.payload()));
      } else if (frame.ip() instanceof Ip6Packet packet && NeighbourMessage.isIn(packet)) {
        receive(neighbour, frame.source(), packet);
      }
    }
  }

  @Override
  public void report(Reports reports) {
    reports.add(NeighbourStatus.class, () -> neighbours.stream().map(this::status));
  }

  private NeighbourStatus status(Neighbour neighbour) {
    Optional<MacAddress> learned = learned(neighbour);
    return new NeighbourStatus(
        context.node().name(),
        neighbour.port().number(),
        neighbour.vlan(),
        neighbour.name(),
        learned.orElse(neighbour.mac()),
        !neighbour.learns()
            ? NeighbourStatus.Origin.FILE
            : learned.isPresent() || learnedAt.containsKey(neighbour)
                ? NeighbourStatus.Origin.LEARNED
                : NeighbourStatus.Origin.ASSUMED);
  }

  private void receive(Neighbour neighbour, Arp arp) {
    learn(neighbour, arp.senderIp(), arp.senderMac());
    if (arp.operation() == Arp.REQUEST
        && neighbour.hasGateway(arp.targetIp())
        && !arp.senderMac().isMulticast()) {
      send(neighbour, arp.reply(ownMac(neighbour)).frame());
    }
  }

  private void receive(Neighbour neighbour, MacAddress sender, Ip6Packet packet) {
    NeighbourMessage message = NeighbourMessage.parse(packet);
    MacAddress claimed = message.linkAddress().orElse(sender);
    learn(neighbour, message.isSolicitation() ? packet.source() : message.target(), claimed);
    MacAddress own = ownMac(neighbour);
    Ip6Address target = message.target();
    if (!message.isSolicitation()
        || claimed.isMulticast()
        || !(neighbour.hasGateway(target) || target.equals(linkLocal(own)))) {
      return;
    }
    // RFC 4861, 7.2.4: a probe for a duplicate address has no source to answer to.
    boolean probe = packet.source().isUnspecified();
    int flags =
        NeighbourMessage.ROUTER
            | NeighbourMessage.OVERRIDE
            | (probe ? 0 : NeighbourMessage.SOLICITED);
    Ip6Packet answer =
        NeighbourMessage.advertisement(flags, target, own)
            .packet(target, probe ? Ip6Address.ALL_NODES : packet.source());
    MacAddress to = probe ? MacAddress.ofMulticast(Ip6Address.ALL_NODES) : claimed;
    send(neighbour, Ethernet.of(to, own, answer));
  }

  private void learn(Neighbour neighbour, IpAddress address, MacAddress mac) {
    if (!neighbour.learns()
        || !neighbour.has(address)
        || mac.isMulticast()
        || mac.equals(MacAddress.ZERO)) {
      return;
    }
    long now = context.now();
    Long last = learnedAt.get(neighbour);
    if (mac.equals(learned(neighbour).orElse(neighbour.mac()))) {
      learnedAt.putIfAbsent(neighbour, now - HOLD.toNanos());
    } else if (last == null || now - last >= HOLD.toNanos()) {
      learnedAt.put(neighbour, now);
      context.update(state -> state.withNeighbour(neighbour.port(), neighbour.vlan(), mac));
      context.emit(Event.Kind.NEIGHBOUR, neighbour.name(), mac.toString(), "learned");
    }
  }

  /** Solicits at growing intervals, to find a neighbour that sends nothing or has been replaced. */
  private void solicit() {
    for (Neighbour neighbour : neighbours) {
      if (neighbour.learns() && (!learnedAt.containsKey(neighbour) || retry == REFRESH.toNanos())) {
        neighbour.addresses().forEach(address -> send(neighbour, solicitation(neighbour, address)));
      }
    }
    if (neighbours.stream().anyMatch(Neighbour::learns)) {
      timer.at(context.now() + retry);
      retry = Math.min(2 * retry, REFRESH.toNanos());
    }
  }

  private Ethernet solicitation(Neighbour neighbour, InterfaceAddress address) {
    MacAddress own = ownMac(neighbour);
    IpAddress gateway = Host.gatewayOf(address).address();
    if (address.address() instanceof Ip6Address target) {
      return Ethernet.of(
          MacAddress.ofMulticast(target.solicitedNode()),
          own,
          NeighbourMessage.solicitation(target, own)
              .packet((Ip6Address) gateway, target.solicitedNode()));
    }
    return Arp.request(own, (Ip4Address) gateway, (Ip4Address) address.address()).frame();
  }

  /** RFC 4291, appendix A. */
  private static Ip6Address linkLocal(MacAddress mac) {
    long id = (mac.value() >>> 24 << 40) | 0xff_fe00_0000L | (mac.value() & 0xff_ffff);
    return new Ip6Address(0xfe80L << 48, id ^ (2L << 56));
  }

  private Optional<MacAddress> learned(Neighbour neighbour) {
    return neighbour.learns()
        ? context.state().neighbour(neighbour.port(), neighbour.vlan())
        : Optional.empty();
  }

  private MacAddress ownMac(Neighbour neighbour) {
    return context.network().mac(neighbour.port());
  }

  private void send(Neighbour neighbour, Ethernet frame) {
    Ethernet tagged = neighbour.vlan() == 0 ? frame : frame.withVlan(neighbour.vlan());
    context.send(Injection.EMIT, neighbour.port().number(), 0, tagged.bytes());
  }
}
