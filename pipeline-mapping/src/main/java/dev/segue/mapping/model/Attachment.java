package dev.segue.mapping.model;

import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.MacAddress;

/**
 * How one forwarder reaches one instance of a service.
 *
 * @param out where the forwarder sends
 * @param in where packets return; often the same port
 * @param vlan 0 for none
 * @param mac the service's own, as are {@code ipv4} and {@code ipv6}
 * @param macGiven whether {@code mac} is the file's; a derived one gives way to a learned one
 */
public record Attachment(
    String service,
    String instance,
    Port out,
    Port in,
    int vlan,
    int mtu,
    MacAddress mac,
    boolean macGiven,
    InterfaceAddress ipv4,
    InterfaceAddress ipv6) {
  public String node() {
    return out.node();
  }

  /** The forwarder's address on this link, to which probes return. */
  public Ip4Address forwarderIpv4() {
    return (Ip4Address) Host.gatewayOf(ipv4).address();
  }

  public Ip6Address forwarderIpv6() {
    return (Ip6Address) Host.gatewayOf(ipv6).address();
  }
}
