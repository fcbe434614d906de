package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.IngressPortTable;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.IpProtocol;
import org.jspecify.annotations.Nullable;

/**
 * Decides what a frame is, from where it came in: a packet to forward, a frame to carry whole, a
 * service's return, or something for the controller. Every later stage can trust its lengths.
 */
final class Admission {
  /** What bmv2's buffer lets a packet grow by, less a packet-in header. */
  private static final int MAX_GROWTH = 480;

  private static final int PACKET_OUT_HEADER_LENGTH = 5;

  /** The 16 addresses that a bridge never forwards (IEEE 802.1Q, 8.6.3), less their last digit. */
  private static final long BRIDGE_GROUP = 0x0180c200000L;

  private final ProgramTables tables;
  private final DomainEdge domainEdge;

  Admission(ProgramTables tables) {
    this.tables = tables;
    domainEdge = new DomainEdge(tables);
  }

  Stage fromPort(Pass pass) {
    Packet packet = pass.packet;
    if (!readLink(pass, 0)) {
      return pass.drop(DropReason.MALFORMED);
    }
    int vlan = pass.subjectOffset == Link.LENGTH ? 0 : packet.u16(Link.LENGTH) & 0xfff;
    IngressPortTable.Action role = tables.ingressPort.lookup(pass, pass.ingressPort, vlan, 0, 0);
    if (role instanceof Actions.RoutedPort routed) {
      pass.vrf = routed.vrf();
      if (routed.trusted()
          && etherType(pass) == EtherType.LINK_PROBE
          && packet.length > pass.subjectOffset) {
        return linkProbe(pass);
      }
      Stage first = classify(pass, null);
      return routed.trusted() || first == Stage.STOP || domainEdge.admits(pass)
          ? first
          : pass.drop(DropReason.DOMAIN_EDGE);
    }
    if (role instanceof Actions.L2Port l2) {
      // H.Encaps.L2 (RFC 8986, 5.3).
      pass.policy = l2.policy();
      pass.reduced = l2.reduced();
      pass.serviceSid = l2.serviceSid();
      carryWhole(pass);
      return Stage.POLICY;
    }
    return role instanceof Actions.ServicePort service
        ? fromService(pass, service)
        : pass.drop(DropReason.UNKNOWN_PORT);
  }

  /** Whether a packet-out holds a frame at all. */
  static boolean isFrameFromController(Pass pass) {
    return readLink(pass, PACKET_OUT_HEADER_LENGTH);
  }

  /** A recirculated frame, or one from the controller. No port's role applies to these. */
  static Stage fromInside(Pass pass) {
    return readLink(pass, 0) ? classify(pass, null) : pass.drop(DropReason.MALFORMED);
  }

  private static boolean readLink(Pass pass, int overhead) {
    Packet packet = pass.packet;
    if (packet.frameLength < Link.LENGTH
        || packet.frameLength + overhead > Packet.MAX_FRAME_LENGTH) {
      return false;
    }
    pass.subjectOffset = Link.headerLength(packet.data, packet.start, packet.length);
    return true;
  }

  private static int etherType(Pass pass) {
    return pass.packet.u16(pass.subjectOffset - 2);
  }

  private static Stage fromService(Pass pass, Actions.ServicePort service) {
    Packet packet = pass.packet;
    pass.attachment = service.attachment();
    long destination = packet.mac(Link.DESTINATION);
    // A bridge's own frames, and those for the forwarder or for this link alone, stay here.
    if (!service.bridged()
        || destination == service.mac().value()
        || destination >> 4 == BRIDGE_GROUP
        || packet.mac(Link.SOURCE) == service.serviceMac().value()) {
      return classify(pass, service) == Stage.STOP ? Stage.STOP : Stage.PROXY_RETURN;
    }
    carryWhole(pass);
    if (service.tagged() && pass.subjectOffset > Link.LENGTH) {
      packet.remove(Link.TYPE, Link.TAG_LENGTH);
    }
    return Stage.PROXY_RETURN;
  }

  private static void carryWhole(Pass pass) {
    pass.flowHash.ofWholeFrame();
    pass.frameLimit = pass.packet.frameLength + MAX_GROWTH;
  }

  /** The switch returns a probe itself, so a link stays up while its far end has no controller. */
  private static Stage linkProbe(Pass pass) {
    Packet packet = pass.packet;
    if (packet.u8(pass.subjectOffset) != 0) {
      return pass.punt(PuntReason.LINK_PROBE);
    }
    // The port's own MAC addresses tell which node this is.
    packet.pull(pass.subjectOffset);
    packet.set8(0, 0x80 | (pass.ingressPort & 0x7f));
    packet.protocol = IpProtocol.NO_NEXT_HEADER;
    pass.frameLimit = packet.frameLength;
    pass.port = pass.ingressPort;
    return Stage.SEND;
  }

  private static Stage classify(Pass pass, Actions.@Nullable ServicePort service) {
    int etherType = etherType(pass);
    pass.packet.pull(pass.subjectOffset);
    Stage first =
        switch (etherType) {
          case EtherType.IPV6 -> ip6(pass, service);
          case EtherType.IPV4 -> ip4(pass, service);
          case EtherType.MPLS ->
              Labels.accept(pass.packet) ? Stage.LABEL : pass.drop(DropReason.MALFORMED);
          case EtherType.ARP -> pass.punt(PuntReason.NEIGHBOUR);
          default -> pass.drop(DropReason.UNKNOWN_ETHERTYPE);
        };
    pass.subjectLength = pass.packet.length;
    if (pass.passes == 0) {
      pass.frameLimit = pass.subjectOffset + pass.subjectLength + MAX_GROWTH;
    }
    return first;
  }

  private static Stage ip4(Pass pass, Actions.@Nullable ServicePort service) {
    if (!Ip4.accept(pass.packet)) {
      return pass.drop(DropReason.MALFORMED);
    }
    return service != null && pass.packet.i32(Ip4.DESTINATION) == service.ipv4().value()
        ? pass.punt(PuntReason.SERVICE_PROBE)
        : Stage.STEER;
  }

  private static Stage ip6(Pass pass, Actions.@Nullable ServicePort service) {
    Packet packet = pass.packet;
    Chain chain = pass.chain;
    int available = packet.length;
    if (!Ip6.accept(packet)) {
      return pass.drop(DropReason.MALFORMED);
    }
    chain.walk(available);
    boolean forForwarder =
        service != null && chain.srh == 0 && packet.hasAddress(Ip6.DESTINATION, service.ipv6());
    if (!forForwarder && !Ip6.isOnLink(packet, Ip6.DESTINATION)) {
      return Stage.ENDPOINT;
    }
    boolean icmp =
        chain.upper == IpProtocol.ICMPV6 && chain.payloadLength() >= UpperLayer.HEADER_LENGTH;
    if (icmp && UpperLayer.isNeighbourDiscovery(packet, chain.end)) {
      return pass.punt(PuntReason.NEIGHBOUR);
    }
    if (forForwarder) {
      return pass.punt(PuntReason.SERVICE_PROBE);
    }
    return icmp && !Ip6.isMulticast(packet, Ip6.DESTINATION)
        ? pass.punt(PuntReason.LOCAL)
        : pass.drop(DropReason.BAD_ADDRESS);
  }
}
