package dev.segue.controller.icmp;

import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.wire.IpPacket;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A node's addresses, and which of them an ICMP error comes from. */
final class OwnAddresses {
  /** RFC 7600, section 4.8: the source of ICMPv4 errors from a node that has no IPv4 address. */
  static final Ip4Address DUMMY = Ip4Address.parse("192.0.0.8");

  private record Gateway(int vrf, int port, InterfaceAddress address) {}

  private final Ip6Address node;
  private final List<Gateway> gateways = new ArrayList<>();

  OwnAddresses(Network network, String node) {
    this.node = network.node(node).address();
    for (Host host : network.hostsOf(node)) {
      for (InterfaceAddress gateway : host.gateways()) {
        gateways.add(new Gateway(host.vrf().id(), host.port().number(), gateway));
      }
    }
  }

  /** RFC 4443, 2.2 and RFC 1812, 4.3.2.4, for a packet that came in on {@code port}. */
  IpAddress errorSource(IpPacket packet, int vrf, int port) {
    if (isOwn(packet.destination(), vrf)) {
      return packet.destination();
    }
    boolean ipv6 = packet.source() instanceof Ip6Address;
    if (ipv6 && vrf == 0) {
      return node;
    }
    return gateways.stream()
        .filter(each -> each.vrf == vrf && each.address.subnet().isIp6() == ipv6)
        .min(
            Comparator.comparing((Gateway each) -> !each.address.subnet().contains(packet.source()))
                .thenComparing(each -> each.port != port)
                .thenComparing(each -> !each.address.subnet().contains(packet.destination())))
        .map(each -> each.address.address())
        .orElse(ipv6 ? node : DUMMY);
  }

  boolean isOwn(IpAddress address, int vrf) {
    return (vrf == 0 && address.equals(node))
        || gateways.stream()
            .anyMatch(each -> each.vrf == vrf && each.address.address().equals(address));
  }

  /** Whether an address names one machine, as far as this node can tell (RFC 1812, 4.3.2.7). */
  boolean isUnicast(IpAddress address, int vrf) {
    if (address.isUnspecified() || address.isLoopback() || address.isMulticast()) {
      return false;
    }
    return !(address instanceof Ip4Address ipv4)
        || (ipv4.value() >>> 28 != 0xf
            && gateways.stream().noneMatch(each -> each.vrf == vrf && broadcasts(each, ipv4)));
  }

  private static boolean broadcasts(Gateway gateway, Ip4Address address) {
    int length = gateway.address.length();
    return length < 31
        && gateway.address.subnet().contains(address)
        && ~address.value() << length == 0;
  }
}
