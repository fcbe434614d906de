package dev.segue.simulator.testbed;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.simulator.testbed.internal.HostStack;
import java.time.Duration;
import java.time.Instant;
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
  private final HostStack stack;
  private final Map<IpAddress, Integer> pathMtus = new ConcurrentHashMap<>();
  private final AtomicInteger pings = new AtomicInteger();

  SimulatedHost(Host host, Network network, Wires wires, Consumer<Bytes> transmit) {
    this.host = host;
    this.network = network;
    this.wires = wires;
    this.transmit = transmit;
    stack = new HostStack(host, network);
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
    sendFrame(stack.frame(packet));
  }

  /** As {@link #sendPacket}, for any EtherType. */
  public void sendPayload(int etherType, Bytes payload) {
    sendFrame(stack.frame(etherType, payload));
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
        wires,
        gap,
        isIntendedHost,
        header -> transmit.accept(stack.frame(datagram(message, header))));
  }

  /** The hosts in {@code member}'s VRF that have an address, or else a static route for it. */
  private Set<String> ownersOf(IpAddress address, Host member) {
    List<HostStack> all =
        network.hosts().values().stream().map(each -> new HostStack(each, network)).toList();
    List<HostStack> peers =
        all.stream()
            .filter(each -> each.host().vrf().equals(member.vrf()))
            .filter(each -> each.host().bridged() == member.bridged())
            .toList();
    List<HostStack> found = peers.stream().filter(each -> each.has(address)).toList();
    // Default routes are ignored if some host, even in another VRF, has the address.
    int minPrefixLength = all.stream().anyMatch(each -> each.has(address)) ? 1 : 0;
    return (found.isEmpty()
            ? peers.stream().filter(each -> each.routes(address, minPrefixLength))
            : found.stream())
        .map(each -> each.host().name())
        .collect(toImmutableSet());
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

  void receive(Bytes bytes, Purpose purpose) {
    HostStack.Reception reception = stack.receive(bytes);
    if (reception.accepted()) {
      wires.publish(new Observation.Received(Instant.now(), host.name(), bytes, purpose));
      HostStack.pathMtuIn(bytes).ifPresent(this::learn);
    }
    reception.output().ifPresent(transmit);
    reception
        .dropReason()
        .filter(reason -> purpose == Purpose.DATA)
        .ifPresent(
            reason ->
                wires.publish(new Observation.Dropped(Instant.now(), host.name(), reason, false)));
  }

  /** RFC 1191 and RFC 8201: a path MTU only decreases. */
  private void learn(HostStack.PathMtu told) {
    if (told.mtu() < pathMtu(told.destination()) && pathMtus.size() < MAX_PATH_MTUS) {
      pathMtus.put(told.destination(), told.mtu());
      wires.publish(
          new Observation.LearnedMtu(Instant.now(), host.name(), told.destination(), told.mtu()));
    }
  }
}
