package dev.segue.simulator.testbed.internal;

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
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What a host does with frames, apart from what it remembers. Immutable. */
public final class HostStack {
  /**
   * What became of a frame. With no {@code dropReason} and not {@code accepted}, the host has
   * executed a SID, and {@code output} is the packet on its way to the next one.
   */
  public record Reception(boolean accepted, Optional<String> dropReason, Optional<Bytes> output) {
    static Reception dropped(String reason) {
      return new Reception(false, Optional.of(reason), Optional.empty());
    }

    static Reception accepted(Optional<Bytes> answer) {
      return new Reception(true, Optional.empty(), answer);
    }
  }

  /** What a usable Packet Too Big or Fragmentation Needed says. */
  public record PathMtu(IpAddress destination, int mtu) {}

  private final Host host;
  private final Network network;
  private final IpStack stack;

  public HostStack(Host host, Network network) {
    this.host = host;
    this.network = network;
    stack =
        new IpStack(
            host.mac(),
            host.addresses().stream().map(InterfaceAddress::address).collect(toImmutableSet()));
  }

  public Host host() {
    return host;
  }

  /** Whether the address is one of its own, or of its SIDs. */
  public boolean has(IpAddress address) {
    return stack.addresses().contains(address) || host.sids().containsValue(address);
  }

  /** Whether a static route of at least this length sends the address to this host. */
  public boolean routes(IpAddress address, int minPrefixLength) {
    return network.node(host.port().node()).routes().stream()
        .filter(route -> route.via().name().equals(host.name()))
        .anyMatch(
            route ->
                route.prefix().length() >= minPrefixLength && route.prefix().contains(address));
  }

  /** The frame in which the host sends an IP packet, even a malformed one. */
  public Bytes frame(Bytes packet) {
    int type = !packet.isEmpty() && packet.u8(0) >> 4 == 4 ? EtherType.IPV4 : EtherType.IPV6;
    return frame(type, packet);
  }

  public Bytes frame(int type, Bytes packet) {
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

  public Reception receive(Bytes bytes) {
    try {
      return handle(Ethernet.parse(bytes));
    } catch (MalformedPacketException e) {
      return Reception.dropped("malformed");
    }
  }

  private Reception handle(Ethernet frame) {
    if (!frame.destination().equals(host.mac()) && !frame.destination().isMulticast()) {
      return Reception.dropped("not-for-host");
    }
    IpPacket packet = frame.carriesIp() ? frame.ip() : null;
    if (packet == null || NeighbourMessage.isIn(packet)) {
      return Reception.accepted(stack.answerNeighbour(frame).map(Ethernet::bytes));
    }
    if (packet instanceof Ip6Packet steered
        && host.sids().containsValue(steered.destination())
        && steered.srhs().stream().anyMatch(srh -> srh.segmentsLeft() > 0)) {
      return executeEnd(steered);
    }
    if (!has(packet.destination()) && !routes(packet.destination(), 0)) {
      return Reception.dropped("not-for-host");
    }
    if (!Checksums.isValid(packet)
        || (frame.etherType() == EtherType.IPV4 && !Checksums.isValidIp4Header(frame.payload()))) {
      return Reception.dropped("bad-checksum");
    }
    return Reception.accepted(IpStack.answerPing(packet).map(reply -> frame(reply.bytes())));
  }

  /** The End behavior of RFC 8986, 4.1. */
  private Reception executeEnd(Ip6Packet packet) {
    if (packet.hopLimit() <= 1) {
      return Reception.dropped("hop-limit");
    }
    List<ExtensionHeader> chain = new ArrayList<>(packet.extensions());
    Srh srh = packet.srhs().stream().filter(h -> h.segmentsLeft() > 0).findFirst().orElseThrow();
    Srh advanced = srh.withSegmentsLeft(srh.segmentsLeft() - 1);
    Optional<Ip6Address> next = advanced.activeSegment();
    if (next.isEmpty()) {
      return Reception.dropped("bad-srh");
    }
    chain.set(chain.indexOf(srh), advanced);
    Ip6Packet onward =
        packet
            .withExtensions(chain)
            .withDestination(next.get())
            .withHopLimit(packet.hopLimit() - 1);
    return new Reception(false, Optional.empty(), Optional.of(frame(onward.bytes())));
  }

  /** RFC 1191 and RFC 8201: a host takes no path MTU below the IP version's minimum. */
  public static Optional<PathMtu> pathMtuIn(Bytes frame) {
    FrameContents contents = FrameContents.of(frame);
    Icmp icmp = contents.icmp();
    if (icmp == null || contents.reportedMtu().isEmpty()) {
      return Optional.empty();
    }
    try {
      IpAddress destination = IpPacket.parseQuote(icmp.body()).finalDestination();
      int mtu = contents.reportedMtu().getAsInt();
      return mtu >= (destination instanceof Ip6Address ? Ip6Packet.MINIMUM_MTU : 68)
          ? Optional.of(new PathMtu(destination, mtu))
          : Optional.empty();
    } catch (MalformedPacketException e) {
      return Optional.empty();
    }
  }
}
