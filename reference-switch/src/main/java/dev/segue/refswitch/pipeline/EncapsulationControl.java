package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.Srh;

/** Pushes an IPv6 header and SRH (RFC 8986, 5), with the service SID, if any, as List[0]. */
final class EncapsulationControl {
  private static final int TUNNEL_HOP_LIMIT = 64;

  private EncapsulationControl() {}

  static Stage apply(Pass pass, Actions.PushSegments list) {
    PacketBuffer packet = pass.packet;
    int trafficClass =
        switch (packet.protocol) {
          case IpProtocol.IPV4 -> packet.u8(Ip4Header.TRAFFIC_CLASS);
          case IpProtocol.IPV6 -> Ip6Header.trafficClass(packet);
          default -> 0;
        };
    int hopLimit = TUNNEL_HOP_LIMIT;
    int flowLabel = 0;
    long lastHigh = pass.serviceSid.high();
    long lastLow = pass.serviceSid.low();
    if (pass.transportMode) {
      hopLimit = packet.u8(Ip6Header.HOP_LIMIT);
      if (pass.appendsDestination) {
        lastHigh = packet.i64(Ip6Header.DESTINATION);
        lastLow = packet.i64(Ip6Header.DESTINATION + 8);
      }
      packet.protocol = packet.u8(Ip6Header.NEXT_HEADER);
      packet.pull(Ip6Header.LENGTH);
    } else {
      // 0 would mean "no label" (RFC 6437, 2).
      flowLabel = Math.max(1, pass.flowHash.get() & Ip6Header.FLOW_LABEL_MASK);
    }
    pushSrh(packet, list, lastHigh, lastLow, pass.tagsOam ? OamControl.TAG : 0);
    // A port means that the list starts with this node's own End.X, which decrements the hop limit.
    Ip6Header.push(packet, trafficClass, flowLabel, list.port() == 0 ? hopLimit : hopLimit - 1);
    packet.setAddress(
        Ip6Header.SOURCE, pass.relayAddress.isUnspecified() ? list.source() : pass.relayAddress);
    packet.setAddress(Ip6Header.DESTINATION, list.destination());
    pass.port = list.port();
    return done(pass);
  }

  /** Marks the packet as encapsulated, and returns its next stage. */
  static Stage done(Pass pass) {
    pass.tunnelled = true;
    pass.readdressed = true;
    return pass.port != 0 ? Stage.SEND : Stage.ROUTE;
  }

  private static void pushSrh(
      PacketBuffer packet, Actions.PushSegments list, long lastHigh, long lastLow, int tag) {
    int added = (lastHigh | lastLow) == 0 ? 0 : 1;
    int entries = list.count() + added;
    if (entries == 0) {
      return;
    }
    // Only a whole ByteString can be copied without allocating. Its unused leading bytes are
    // written into the headroom.
    list.segments().copyTo(packet.data, packet.start - list.segments().size());
    packet.push(HeaderChain.SEGMENT_LIST + entries * Ip6Address.BYTES);
    if (added != 0) {
      packet.setAddress(HeaderChain.SEGMENT_LIST, lastHigh, lastLow);
    }
    packet.set8(0, packet.protocol);
    packet.set8(HeaderChain.EXTENSION_LENGTH, 2 * entries);
    packet.set8(HeaderChain.ROUTING_TYPE, Srh.ROUTING_TYPE);
    packet.set8(HeaderChain.SEGMENTS_LEFT, list.segmentsLeft() + added);
    packet.set32(HeaderChain.LAST_ENTRY, (entries - 1) << 24 | tag); // with no flags
    packet.protocol = IpProtocol.ROUTING;
  }
}
