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
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;

/**
 * Tells a frame's {@link Purpose} from its bytes, which is all that bmv2 gives. Only for the wires'
 * thread.
 */
final class Classifier {
  private static final ImmutableSet<Integer> BFD_PORTS =
      ImmutableSet.of(
          BfdControl.SINGLE_HOP_PORT,
          BfdControl.ECHO_PORT,
          BfdControl.MULTIHOP_PORT,
          BfdControl.SEAMLESS_PORT);

  private final Set<IpAddress> hosts = new HashSet<>();
  private final Set<IpAddress> forwarders = new HashSet<>();
  private Contents followed = Contents.of(Bytes.EMPTY);

  Classifier(Network network) {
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
   * Notes a frame that a host sends. Hosts resolve no addresses unless they are told to, and what a
   * bridged one sends never concerns a node, so either is followed as data.
   */
  void sentBy(Host host, Bytes frame) {
    Contents contents = Contents.of(frame);
    Purpose usual = usually(contents.subject());
    if ((usual == Purpose.NEIGHBOUR || usual == Purpose.PROBE)
        && (host.bridged()
            || contents.resolution().filter(Contents.Resolution::asks).isPresent())) {
      followed = contents;
    }
  }

  Purpose of(Bytes frame) {
    Contents contents = Contents.of(frame).subject();
    Purpose usual = usually(contents);
    return (usual == Purpose.NEIGHBOUR || usual == Purpose.PROBE) && isFollowed(contents)
        ? Purpose.DATA
        : usual;
  }

  /** Whether it is the followed frame, with or without a tunnel or a tag, or the answer to it. */
  private boolean isFollowed(Contents contents) {
    Ethernet link = contents.link();
    Ethernet sent = followed.link();
    if (link == null || sent == null) {
      return false;
    }
    Optional<Contents.Resolution> answer =
        followed.resolution().map(asked -> new Contents.Resolution(false, asked.target()));
    return link.payload().equals(sent.payload())
        || (link.destination().equals(sent.source())
            && answer.isPresent()
            && answer.equals(contents.resolution()));
  }

  private Purpose usually(Contents contents) {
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
    if (Flow.Stamp.in(packet) != null) {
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
