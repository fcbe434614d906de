package dev.segue.controller.service;

import dev.segue.controller.probing.ProbingRig;
import dev.segue.controller.probing.TwoPaths;
import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Service;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;

/** One forwarder, F, whose proxy sends to the service SF and otherwise bypasses it. */
final class OneForwarder {
  static final String IPV4 = "behavior: End.AD, inner: ipv4";
  static final String ONE_PORT = "ports: [\"F:4\"], wait-to-restore: 1s";

  private OneForwarder() {}

  static Network network(String proxy, String service) {
    return TwoPaths.parse(
        """
        version: 1
        nodes:
          F:
            address: 2001:db8:ff::1
            locator: fc00:0:1::/48
            sids:
              X: {sid: "fc00:0:1::1:0/112", service: SF, protection: [{method: bypass}], %s}
        services:
          SF: {%s}
        """
            .formatted(proxy, service));
  }

  static ProbingRig start(String proxy, String service) {
    return withServices(new ProbingRig(network(proxy, service)));
  }

  /** Each service answers pings, and returns every other frame as it came. */
  static ProbingRig withServices(ProbingRig rig) {
    rig.network().services().values().stream()
        .flatMap(Service::attachments)
        .forEach(at -> rig.attach(at.out(), frame -> rig.inject(at.in(), serve(at, frame))));
    return rig;
  }

  private static Bytes serve(Attachment attachment, Bytes bytes) {
    Ethernet frame = Ethernet.parse(bytes);
    IpPacket packet = frame.ip();
    if (packet.protocol() != IpProtocol.ICMP && packet.protocol() != IpProtocol.ICMPV6) {
      return bytes;
    }
    Icmp ping = Icmp.parse(packet.payload());
    int type = packet.source() instanceof Ip4Address ? Icmp.V4.ECHO_REPLY : Icmp.V6.ECHO_REPLY;
    IpPacket reply =
        IpPacket.of(
            packet.destination(), packet.source(), new Icmp(type, 0, ping.word(), ping.body()));
    return new Ethernet(
            frame.source(), attachment.mac(), frame.vlans(), reply.etherType(), reply.bytes())
        .bytes();
  }
}
