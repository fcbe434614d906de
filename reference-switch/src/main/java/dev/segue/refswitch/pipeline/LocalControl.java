package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.IpProtocol;

/**
 * Upper-layer processing (RFC 8986, 4.1.1): sends a packet that is addressed to this node to the
 * S-BFD reflector or the controller. A SID accepts only ICMPv6 and UDP (RFC 9259).
 */
final class LocalControl {
  private LocalControl() {}

  static Stage apply(Pass pass) {
    return switch (pass.chain.upper) {
      case IpProtocol.UDP, IpProtocol.ICMPV6 -> message(pass);
      case IpProtocol.FRAGMENT -> pass.drop(DropReason.FRAGMENT);
      case IpProtocol.NO_NEXT_HEADER -> pass.drop(DropReason.NO_PAYLOAD);
      default ->
          pass.sid.isAddress()
              ? pass.punt(PuntReason.LOCAL)
              : pass.drop(DropReason.UPPER_LAYER, pass.chain.end);
    };
  }

  private static Stage message(Pass pass) {
    PacketBuffer packet = pass.packet;
    int at = pass.chain.end;
    boolean icmp = pass.chain.upper == IpProtocol.ICMPV6;
    if (pass.chain.payloadLength() < UpperLayer.HEADER_LENGTH) {
      return pass.drop(DropReason.MALFORMED);
    }
    if (icmp && UpperLayer.isNeighbourDiscovery(packet, at)) {
      return pass.punt(PuntReason.NEIGHBOUR);
    }
    if (pass.sid.kind == LocalSid.Kind.GATEWAY_ADDRESS) {
      return pass.punt(PuntReason.LOCAL);
    }
    if (icmp) {
      return pass.punt(
          UpperLayer.isIcmpError(packet, at) ? PuntReason.TUNNEL_ERROR : PuntReason.LOCAL);
    }
    if (packet.u16(at + UpperLayer.DESTINATION_PORT) == BfdControl.SEAMLESS_PORT) {
      return Stage.REFLECT;
    }
    return pass.punt(UpperLayer.hasBfdPorts(packet, at) ? PuntReason.BFD : PuntReason.LOCAL);
  }
}
