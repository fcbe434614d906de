package dev.segue.simulator.testbed;

import com.google.common.collect.ImmutableSet;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.NeighbourMessage;
import dev.segue.packets.wire.Udp;
import dev.segue.simulator.testbed.internal.FrameContents;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/**
 * Determines a frame's {@link Purpose} from its bytes alone, because bmv2 produces no trace. Use it
 * only on the {@link Wires} thread.
 */
final class FrameClassifier {
  private static final ImmutableSet<Integer> BFD_PORTS =
      ImmutableSet.of(
          BfdControl.SINGLE_HOP_PORT,
          BfdControl.ECHO_PORT,
          BfdControl.MULTIHOP_PORT,
          BfdControl.SEAMLESS_PORT);

  private final Set<IpAddress> hosts = new HashSet<>();
  private final Set<IpAddress> forwarders = new HashSet<>();
  private FrameContents lastHostFrame = FrameContents.of(Bytes.EMPTY);

  FrameClassifier(Network network) {
    network.hosts().values().forEach(h -> h.addresses().forEach(a -> hosts.add(a.address())));
    network.services().values().stream()
        .flatMap(service -> service.attachments())
        .forEach(
            attachment -> {
              forwarders.add(attachment.forwarderIpv4());
              forwarders.add(attachment.forwarderIpv6());
            });
  }

  /**
   * Records a frame from a host that looks like control traffic but is data. There are two such
   * cases: an ARP request or neighbour solicitation, which a simulated host sends only when a
   * scenario says so; and any frame from a bridged host, which nodes only carry.
   */
  void sentBy(Host host, Bytes frame) {
    FrameContents contents = FrameContents.of(frame);
    Purpose purpose = byHeaders(contents.quotedOrSelf());
    if ((purpose == Purpose.NEIGHBOUR || purpose == Purpose.PROBE)
        && (host.bridged()
            || contents.resolution().filter(FrameContents.Resolution::isRequest).isPresent())) {
      lastHostFrame = contents;
    }
  }

  Purpose of(Bytes frame) {
    FrameContents contents = FrameContents.of(frame).quotedOrSelf();
    Purpose purpose = byHeaders(contents);
    return (purpose == Purpose.NEIGHBOUR || purpose == Purpose.PROBE)
            && isHostFrameOrAnswer(contents)
        ? Purpose.DATA
        : purpose;
  }

  /**
   * Whether it is the frame that {@link #sentBy} recorded, perhaps tunnelled or tagged, or the
   * answer to it.
   */
  private boolean isHostFrameOrAnswer(FrameContents contents) {
    Ethernet link = contents.link();
    Ethernet sent = lastHostFrame.link();
    if (link == null || sent == null) {
      return false;
    }
    Optional<FrameContents.Resolution> answer =
        lastHostFrame
            .resolution()
            .map(request -> new FrameContents.Resolution(false, request.target()));
    return link.payload().equals(sent.payload())
        || (link.destination().equals(sent.source())
            && answer.isPresent()
            && answer.equals(contents.resolution()));
  }

  private Purpose byHeaders(FrameContents contents) {
    IpPacket packet = contents.packet();
    if (packet == null) {
      return switch (contents.etherType()) {
        case EtherType.LINK_PROBE -> Purpose.PROBE;
        case EtherType.ARP -> Purpose.NEIGHBOUR;
        default -> Purpose.DATA;
      };
    }
    if (NeighbourMessage.isIn(packet)) {
      return Purpose.NEIGHBOUR;
    }
    if (Flow.SequenceHeader.in(packet) != null) {
      return Purpose.FLOW;
    }
    return isProbe(packet) ? Purpose.PROBE : Purpose.DATA;
  }

  /** A probe that a host sends, and the reply to it, are that host's data. */
  private boolean isProbe(IpPacket packet) {
    if (hosts.contains(packet.source())) {
      return false;
    }
    boolean toHost = hosts.contains(packet.destination());
    Bytes udp = packet.payload();
    if (packet.protocol() == IpProtocol.UDP && udp.length() >= Udp.HEADER_LENGTH) {
      return udp.u16(0) == BfdControl.SEAMLESS_PORT ? !toHost : BFD_PORTS.contains(udp.u16(2));
    }
    return !toHost
        && (forwarders.contains(packet.source()) || forwarders.contains(packet.destination()));
  }
}
