package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.bindings.internal.IngressPortVisitor;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.IpProtocol;
import org.jspecify.annotations.Nullable;

/**
 * Classifies a frame by its ingress port: a packet to forward, a frame to encapsulate whole, a
 * packet that a service returns, or one for the controller. It checks the lengths, so later stages
 * need not.
 */
final class AdmissionControl implements IngressPortVisitor<Stage> {
  /** The bytes that bmv2's buffer lets a packet grow by, less the packet-in header. */
  private static final int MAX_GROWTH = 480;

  private static final int PACKET_OUT_HEADER_LENGTH = 5;

  /**
   * The 16 addresses that a bridge never forwards (IEEE 802.1Q, 8.6.3), without their last hex
   * digit.
   */
  private static final long BRIDGE_GROUP = 0x0180c200000L;

  private final Pass pass;
  private final ProgramTables tables;
  private final DomainEdgeControl domainEdge;

  AdmissionControl(Pass pass, ProgramTables tables) {
    this.pass = pass;
    this.tables = tables;
    domainEdge = new DomainEdgeControl(pass, tables);
  }

  Stage fromPort() {
    PacketBuffer packet = pass.packet;
    if (!readEthernet(0)) {
      return pass.drop(DropReason.MALFORMED);
    }
    int vlan =
        pass.subjectOffset == EthernetHeader.LENGTH ? 0 : packet.u16(EthernetHeader.LENGTH) & 0xfff;
    return visit(tables.ingressPort.lookup(pass, pass.ingressPort, vlan, 0, 0));
  }

  @Override
  public Stage routedPort(Actions.RoutedPort port) {
    pass.vrf = port.vrf();
    if (port.trusted()
        && etherType() == EtherType.LINK_PROBE
        && pass.packet.length > pass.subjectOffset) {
      return linkProbe();
    }
    Stage first = classify(null);
    return port.trusted() || first == Stage.STOP || domainEdge.admits()
        ? first
        : pass.drop(DropReason.DOMAIN_EDGE);
  }

  /** H.Encaps.L2 (RFC 8986, 5.3). */
  @Override
  public Stage l2Port(Actions.L2Port port) {
    pass.policy = port.policy();
    pass.reduced = port.reduced();
    pass.serviceSid = port.serviceSid();
    treatFrameAsPayload();
    return Stage.POLICY;
  }

  @Override
  public Stage servicePort(Actions.ServicePort service) {
    PacketBuffer packet = pass.packet;
    pass.attachment = service.attachment();
    long destination = packet.mac(EthernetHeader.DESTINATION);
    // A bridging service's frame is not a payload if it is addressed to this node, is link-local,
    // or comes from the service itself.
    if (!service.bridged()
        || destination == service.mac().value()
        || destination >> 4 == BRIDGE_GROUP
        || packet.mac(EthernetHeader.SOURCE) == service.serviceMac().value()) {
      return classify(service) == Stage.STOP ? Stage.STOP : Stage.PROXY_RETURN;
    }
    treatFrameAsPayload();
    if (service.tagged() && pass.subjectOffset > EthernetHeader.LENGTH) {
      packet.remove(EthernetHeader.TYPE, EthernetHeader.TAG_LENGTH);
    }
    return Stage.PROXY_RETURN;
  }

  @Override
  public Stage unknownPort(Actions.UnknownPort action) {
    return pass.drop(DropReason.UNKNOWN_PORT);
  }

  /** Whether the payload of a packet-out has a valid length for a frame. */
  boolean isFrameFromController() {
    return readEthernet(PACKET_OUT_HEADER_LENGTH);
  }

  /**
   * A recirculated frame, or one from the controller. These skip the {@code ingress_port} table.
   */
  Stage fromInside() {
    return readEthernet(0) ? classify(null) : pass.drop(DropReason.MALFORMED);
  }

  private boolean readEthernet(int overhead) {
    PacketBuffer packet = pass.packet;
    if (packet.frameLength < EthernetHeader.LENGTH
        || packet.frameLength + overhead > PacketBuffer.MAX_FRAME_LENGTH) {
      return false;
    }
    pass.subjectOffset = EthernetHeader.headerLength(packet.data, packet.start, packet.length);
    return true;
  }

  private int etherType() {
    return pass.packet.u16(pass.subjectOffset - 2);
  }

  private void treatFrameAsPayload() {
    pass.flowHash.ofWholeFrame();
    pass.frameLimit = pass.packet.frameLength + MAX_GROWTH;
  }

  /** The switch returns a probe itself, so a link stays up while its far end has no controller. */
  private Stage linkProbe() {
    PacketBuffer packet = pass.packet;
    if (packet.u8(pass.subjectOffset) != 0) {
      return pass.punt(PuntReason.LINK_PROBE);
    }
    // The reply's source MAC address identifies this node, and its first payload byte the port.
    packet.pull(pass.subjectOffset);
    packet.set8(0, 0x80 | (pass.ingressPort & 0x7f));
    packet.protocol = IpProtocol.NO_NEXT_HEADER;
    pass.frameLimit = packet.frameLength;
    pass.port = pass.ingressPort;
    return Stage.SEND;
  }

  private Stage classify(Actions.@Nullable ServicePort service) {
    int etherType = etherType();
    pass.packet.pull(pass.subjectOffset);
    Stage first =
        switch (etherType) {
          case EtherType.IPV6 -> ip6(service);
          case EtherType.IPV4 -> ip4(service);
          case EtherType.MPLS ->
              LabelsControl.accept(pass.packet) ? Stage.LABEL : pass.drop(DropReason.MALFORMED);
          case EtherType.ARP -> pass.punt(PuntReason.NEIGHBOUR);
          default -> pass.drop(DropReason.UNKNOWN_ETHERTYPE);
        };
    pass.subjectLength = pass.packet.length;
    if (pass.passes == 0) {
      pass.frameLimit = pass.subjectOffset + pass.subjectLength + MAX_GROWTH;
    }
    return first;
  }

  private Stage ip4(Actions.@Nullable ServicePort service) {
    if (!Ip4Header.accept(pass.packet)) {
      return pass.drop(DropReason.MALFORMED);
    }
    return service != null && pass.packet.i32(Ip4Header.DESTINATION) == service.ipv4().value()
        ? pass.punt(PuntReason.SERVICE_PROBE)
        : Stage.STEER;
  }

  private Stage ip6(Actions.@Nullable ServicePort service) {
    PacketBuffer packet = pass.packet;
    HeaderChain chain = pass.chain;
    int available = packet.length;
    if (!Ip6Header.accept(packet)) {
      return pass.drop(DropReason.MALFORMED);
    }
    chain.walk(available);
    boolean forThisNode =
        service != null
            && chain.srh == 0
            && packet.hasAddress(Ip6Header.DESTINATION, service.ipv6());
    if (!forThisNode && !Ip6Header.isOnLink(packet, Ip6Header.DESTINATION)) {
      return Stage.ENDPOINT;
    }
    boolean icmp =
        chain.upper == IpProtocol.ICMPV6 && chain.payloadLength() >= UpperLayer.HEADER_LENGTH;
    if (icmp && UpperLayer.isNeighbourDiscovery(packet, chain.end)) {
      return pass.punt(PuntReason.NEIGHBOUR);
    }
    if (forThisNode) {
      return pass.punt(PuntReason.SERVICE_PROBE);
    }
    return icmp && !Ip6Header.isMulticast(packet, Ip6Header.DESTINATION)
        ? pass.punt(PuntReason.LOCAL)
        : pass.drop(DropReason.BAD_ADDRESS);
  }
}
