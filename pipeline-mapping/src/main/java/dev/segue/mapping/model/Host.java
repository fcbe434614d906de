package dev.segue.mapping.model;

import static com.google.common.collect.ImmutableList.toImmutableList;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableMap;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.MacAddress;

/**
 * A machine on a node's port.
 *
 * @param macGiven whether {@code mac} is the file's; a derived one gives way to a learned one
 * @param trusted whether it is inside the SR domain
 * @param bridged whether its frames are carried whole (H.Encaps.L2, End.DX2); its subnets then have
 *     no gateway and no route
 * @param sids the End SIDs of an SR-aware service, by name; each has a static route on the node
 */
public record Host(
    String name,
    Port port,
    MacAddress mac,
    boolean macGiven,
    ImmutableList<InterfaceAddress> addresses,
    Vrf vrf,
    int mtu,
    boolean trusted,
    boolean bridged,
    ImmutableMap<String, Ip6Address> sids) {

  /** The node's address in each of the host's subnets. */
  public ImmutableList<InterfaceAddress> gateways() {
    return bridged
        ? ImmutableList.of()
        : addresses.stream().map(Host::gatewayOf).distinct().collect(toImmutableList());
  }

  /** The first address of the subnet. */
  public static InterfaceAddress gatewayOf(InterfaceAddress address) {
    byte[] bytes = address.subnet().address().bytes();
    bytes[bytes.length - 1] |= 1;
    return new InterfaceAddress(IpAddress.of(bytes), address.length());
  }
}
