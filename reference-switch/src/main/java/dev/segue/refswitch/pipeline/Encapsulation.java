package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.Srh;

/** Pushes an IPv6 header and SRH (RFC 8986, 5), with the service SID, if any, as List[0]. */
final class Encapsulation {
  private static final int TUNNEL_HOP_LIMIT = 64;

  private Encapsulation() {}

  static Stage apply(Pass pass, Actions.PushSegments list) {
    Packet packet = pass.packet;
    int trafficClass =
        switch (packet.protocol) {
          case IpProtocol.IPV4 -> packet.u8(Ip4.TRAFFIC_CLASS);
          case IpProtocol.IPV6 -> Ip6.trafficClass(packet);
          default -> 0;
        };
    int hopLimit = TUNNEL_HOP_LIMIT;
    int flowLabel = 0;
    long lastHigh = pass.serviceSid.high();
    long lastLow = pass.serviceSid.low();
    if (pass.transportMode) {
      hopLimit = packet.u8(Ip6.HOP_LIMIT);
      if (pass.appendsDestination) {
        lastHigh = packet.i64(Ip6.DESTINATION);
        lastLow = packet.i64(Ip6.DESTINATION + 8);
      }
      packet.protocol = packet.u8(Ip6.NEXT_HEADER);
      packet.pull(Ip6.LENGTH);
    } else {
      // 0 would mean "no label" (RFC 6437, 2).
      flowLabel = Math.max(1, pass.flowHash.get() & Ip6.FLOW_LABEL_MASK);
    }
    pushSrh(packet, list, lastHigh, lastLow, pass.tagsOam ? Oam.TAG : 0);
    // With a port, the entry has executed this node's own End.X, which takes a hop.
    Ip6.push(packet, trafficClass, flowLabel, list.port() == 0 ? hopLimit : hopLimit - 1);
    packet.setAddress(
        Ip6.SOURCE, pass.relayAddress.isUnspecified() ? list.source() : pass.relayAddress);
    packet.setAddress(Ip6.DESTINATION, list.destination());
    pass.port = list.port();
    return done(pass);
  }

  /** Where a packet goes once it has its new header. */
  static Stage done(Pass pass) {
    pass.tunnelled = true;
    pass.readdressed = true;
    return pass.port != 0 ? Stage.SEND : Stage.ROUTE;
  }

  private static void pushSrh(
      Packet packet, Actions.PushSegments list, long lastHigh, long lastLow, int tag) {
    int added = (lastHigh | lastLow) == 0 ? 0 : 1;
    int entries = list.count() + added;
    if (entries == 0) {
      return;
    }
    // Only a whole ByteString can be copied without garbage. Its unused front lands in the
    // headroom.
    list.segments().copyTo(packet.data, packet.start - list.segments().size());
    packet.push(Chain.SEGMENT_LIST + entries * Ip6Address.BYTES);
    if (added != 0) {
      packet.setAddress(Chain.SEGMENT_LIST, lastHigh, lastLow);
    }
    packet.set8(0, packet.protocol);
    packet.set8(Chain.EXTENSION_LENGTH, 2 * entries);
    packet.set8(Chain.ROUTING_TYPE, Srh.ROUTING_TYPE);
    packet.set8(Chain.SEGMENTS_LEFT, list.segmentsLeft() + added);
    packet.set32(Chain.LAST_ENTRY, (entries - 1) << 24 | tag); // with no flags
    packet.protocol = IpProtocol.ROUTING;
  }
}
