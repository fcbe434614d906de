package dev.segue.simulator.testbed;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Checksums;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.ExtensionHeader;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.MalformedPacketException;
import dev.segue.packets.wire.NeighbourMessage;
import dev.segue.packets.wire.Srh;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * A host of a testbed. It answers ARP, neighbour discovery and ping, learns path MTUs, and executes
 * its own SIDs as End. It also accepts packets for the prefixes that static routes send to it.
 * Thread-safe.
 */
public final class SimulatedHost {
  private static final int MAX_PATH_MTUS = 4096;

  private final Host host;
  private final Network network;
  private final Wires wires;
  private final Consumer<Bytes> transmit;
  private final IpStack stack;
  private final Map<IpAddress, Integer> pathMtus = new ConcurrentHashMap<>();
  private final AtomicInteger pings = new AtomicInteger();

  SimulatedHost(Host host, Network network, Wires wires, Consumer<Bytes> transmit) {
    this.host = host;
    this.network = network;
    this.wires = wires;
    this.transmit = transmit;
    stack =
        new IpStack(
            host.mac(),
            host.addresses().stream().map(InterfaceAddress::address).collect(toImmutableSet()));
  }

  /** A host's first address of one IP version, 4 or 6. */
  public static Optional<IpAddress> address(Host host, int version) {
    return host.addresses().stream()
        .map(InterfaceAddress::address)
        .filter(each -> (each instanceof Ip6Address) == (version == 6))
        .findFirst();
  }

  /** This host's first address of one IP version, which it must have. */
  public IpAddress address(int version) {
    return address(host, version)
        .orElseThrow(
            () -> new IllegalArgumentException(host.name() + " has no IPv" + version + " address"));
  }

  /** The path MTU that it has learned for a destination, or else its own MTU. */
  public int pathMtu(IpAddress destination) {
    return pathMtus.getOrDefault(destination, host.mtu());
  }

  /** Sends a frame as it is. */
  public void sendFrame(Bytes frame) {
    wires.post(() -> transmit.accept(frame));
  }

  /** Sends an IP packet as it is, even if malformed, under an Ethernet header. */
  public void sendPacket(Bytes packet) {
    sendFrame(frame(packet));
  }

  /** As {@link #sendPacket}, for any EtherType. */
  public void sendPayload(int etherType, Bytes payload) {
    sendFrame(frame(etherType, payload));
  }

  /** Sends a datagram, made smaller if the path MTU calls for it, as TCP would. */
  public void send(Message message) {
    sendPacket(datagram(message, Bytes.EMPTY));
  }

  /** Sends an echo request, made smaller as {@link #send} does. */
  public void ping(Message message) {
    sendPacket(
        withinPathMtu(message).echoRequest(source(message), pings.incrementAndGet()).bytes());
  }

  /**
   * Sends a numbered datagram after each {@code gap}, until the flow is closed. If the destination
   * is in this host's VRF, a packet delivered to the same address in another VRF counts as lost.
   */
  public Flow startFlow(Message message, Duration gap) {
    Set<String> own = ownersOf(message.destination(), host);
    return startFlow(message, gap, name -> own.isEmpty() || own.contains(name));
  }

  /** As above, for a flow that is meant for one host, or others of its VRF with that address. */
  public Flow startFlow(Message message, Duration gap, Host to) {
    Set<String> sameAddress = to.bridged() ? Set.of() : ownersOf(message.destination(), to);
    return startFlow(message, gap, name -> name.equals(to.name()) || sameAddress.contains(name));
  }

  private Flow startFlow(Message message, Duration gap, Predicate<String> isIntendedHost) {
    IpAddress unused = source(message);
    return new Flow(
        wires, gap, isIntendedHost, header -> transmit.accept(frame(datagram(message, header))));
  }

  /** The hosts in {@code member}'s VRF that have an address, or else a static route for it. */
  private Set<String> ownersOf(IpAddress address, Host member) {
    List<Host> peers =
        network.hosts().values().stream()
            .filter(each -> each.vrf().equals(member.vrf()) && each.bridged() == member.bridged())
            .toList();
    List<Host> found = peers.stream().filter(each -> has(each, address)).toList();
    // Default routes are ignored if some host, even in another VRF, has the address.
    int minPrefixLength =
        network.hosts().values().stream().anyMatch(each -> has(each, address)) ? 1 : 0;
    return (found.isEmpty()
            ? peers.stream().filter(each -> routes(each, address, minPrefixLength))
            : found.stream())
        .map(Host::name)
        .collect(toImmutableSet());
  }

  private static boolean has(Host owner, IpAddress address) {
    return owner.addresses().stream().anyMatch(own -> own.address().equals(address))
        || owner.sids().containsValue(address);
  }

  private boolean routes(Host router, IpAddress address, int minPrefixLength) {
    return network.node(router.port().node()).routes().stream()
        .filter(route -> route.via().name().equals(router.name()))
        .anyMatch(
            route ->
                route.prefix().length() >= minPrefixLength && route.prefix().contains(address));
  }

  private Bytes datagram(Message message, Bytes start) {
    return withinPathMtu(message).datagram(source(message), start).bytes();
  }

  private Message withinPathMtu(Message message) {
    return message.withSize(Math.min(message.size(), pathMtu(message.destination())));
  }

  private IpAddress source(Message message) {
    return address(message.destination() instanceof Ip6Address ? 6 : 4);
  }

  private Bytes frame(Bytes packet) {
    int type = !packet.isEmpty() && packet.u8(0) >> 4 == 4 ? EtherType.IPV4 : EtherType.IPV6;
    return frame(type, packet);
  }

  private Bytes frame(int type, Bytes packet) {
    MacAddress next = host.bridged() ? bridgedPeer(packet) : network.mac(host.port());
    return Ethernet.of(next, host.mac(), type, packet).bytes();
  }

  /** Neighbours are known from the file, so that sending does not depend on a controller. */
  private MacAddress bridgedPeer(Bytes packet) {
    try {
      IpAddress destination = IpPacket.parseQuote(packet).destination();
      return network.hosts().values().stream()
          .filter(Host::bridged)
          .filter(each -> each.addresses().stream().anyMatch(a -> a.address().equals(destination)))
          .map(Host::mac)
          .findFirst()
          .orElse(MacAddress.BROADCAST);
    } catch (MalformedPacketException e) {
      return MacAddress.BROADCAST;
    }
  }

  void receive(Bytes bytes, Purpose purpose) {
    Optional<String> dropReason;
    try {
      dropReason = handle(bytes, purpose);
    } catch (MalformedPacketException e) {
      dropReason = Optional.of("malformed");
    }
    if (dropReason.isPresent() && purpose == Purpose.DATA) {
      wires.publish(new Observation.Dropped(Instant.now(), host.name(), dropReason.get(), false));
    }
  }

  /** Returns the reason if the frame is dropped. */
  private Optional<String> handle(Bytes bytes, Purpose purpose) {
    Ethernet frame = Ethernet.parse(bytes);
    if (!frame.destination().equals(host.mac()) && !frame.destination().isMulticast()) {
      return Optional.of("not-for-host");
    }
    if (!frame.carriesIp() || NeighbourMessage.isIn(frame.ip())) {
      wires.publish(new Observation.Received(Instant.now(), host.name(), bytes, purpose));
      stack.answerNeighbour(frame).ifPresent(answer -> transmit.accept(answer.bytes()));
      return Optional.empty();
    }
    IpPacket packet = frame.ip();
    if (packet instanceof Ip6Packet steered
        && host.sids().containsValue(steered.destination())
        && steered.srhs().stream().anyMatch(srh -> srh.segmentsLeft() > 0)) {
      return executeEnd(steered);
    }
    if (!has(host, packet.destination()) && !routes(host, packet.destination(), 0)) {
      return Optional.of("not-for-host");
    }
    if (!Checksums.isValid(packet)
        || (frame.etherType() == EtherType.IPV4 && !Checksums.isValidIp4Header(frame.payload()))) {
      return Optional.of("bad-checksum");
    }
    wires.publish(new Observation.Received(Instant.now(), host.name(), bytes, purpose));
    learnMtu(FrameContents.of(bytes));
    IpStack.answerPing(packet).ifPresent(reply -> transmit.accept(frame(reply.bytes())));
    return Optional.empty();
  }

  /** The End behavior of RFC 8986, 4.1. */
  private Optional<String> executeEnd(Ip6Packet packet) {
    if (packet.hopLimit() <= 1) {
      return Optional.of("hop-limit");
    }
    List<ExtensionHeader> chain = new ArrayList<>(packet.extensions());
    Srh srh = packet.srhs().stream().filter(h -> h.segmentsLeft() > 0).findFirst().orElseThrow();
    Srh advanced = srh.withSegmentsLeft(srh.segmentsLeft() - 1);
    Optional<Ip6Address> next = advanced.activeSegment();
    if (next.isEmpty()) {
      return Optional.of("bad-srh");
    }
    chain.set(chain.indexOf(srh), advanced);
    Ip6Packet onward =
        packet
            .withExtensions(chain)
            .withDestination(next.get())
            .withHopLimit(packet.hopLimit() - 1);
    transmit.accept(frame(onward.bytes()));
    return Optional.empty();
  }

  /** RFC 1191 and RFC 8201: a path MTU only decreases, and never below the IP version's minimum. */
  private void learnMtu(FrameContents contents) {
    Icmp icmp = contents.icmp();
    Optional<IcmpError> error = IcmpError.in(contents);
    if (icmp == null || error.isEmpty() || error.get().kind() != IcmpError.Kind.PACKET_TOO_BIG) {
      return;
    }
    IpAddress destination = IpPacket.parseQuote(icmp.body()).finalDestination();
    int mtu = error.get().mtu();
    int minimum = destination instanceof Ip6Address ? Ip6Packet.MINIMUM_MTU : 68;
    if (mtu >= minimum && mtu < pathMtu(destination) && pathMtus.size() < MAX_PATH_MTUS) {
      pathMtus.put(destination, mtu);
      wires.publish(new Observation.LearnedMtu(Instant.now(), host.name(), destination, mtu));
    }
  }
}
