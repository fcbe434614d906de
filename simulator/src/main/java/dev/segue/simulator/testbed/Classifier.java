package dev.segue.simulator.testbed;

import com.google.common.collect.ImmutableSet;
import dev.segue.mapping.model.Network;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.NeighbourMessage;
import dev.segue.packets.wire.Udp;
import java.util.HashSet;
import java.util.Set;

/** Tells a frame's {@link Purpose} from its bytes, which is all that bmv2 gives. */
final class Classifier {
  private static final ImmutableSet<Integer> BFD_PORTS =
      ImmutableSet.of(
          BfdControl.SINGLE_HOP_PORT,
          BfdControl.ECHO_PORT,
          BfdControl.MULTIHOP_PORT,
          BfdControl.SEAMLESS_PORT);

  private final Set<IpAddress> hosts = new HashSet<>();
  private final Set<IpAddress> forwarders = new HashSet<>();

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

  Purpose of(Bytes frame) {
    Contents contents = Contents.of(frame).subject();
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
