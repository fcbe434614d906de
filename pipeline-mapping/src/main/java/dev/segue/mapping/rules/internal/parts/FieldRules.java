package dev.segue.mapping.rules.internal.parts;

import dev.segue.mapping.model.Host;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.IpPrefix;
import dev.segue.packets.address.MacAddress;

/** Rules for addresses and other single values. Each reports a bad one, and returns false then. */
public final class FieldRules {
  private FieldRules() {}

  public static boolean routable(IpAddress address, ProblemSite at) {
    String kind =
        address.isUnspecified()
            ? "the unspecified"
            : address.isLoopback()
                ? "a loopback"
                : address.isMulticast()
                    ? "a multicast"
                    : address.isLinkLocal() ? "a link-local" : "";
    if (!kind.isEmpty()) {
      at.error(address + " is " + kind + " address; write one that can be routed");
    }
    return kind.isEmpty();
  }

  public static boolean ip6(IpPrefix prefix, ProblemSite at) {
    return require(prefix.isIp6(), at, "this must be IPv6, as in fc00:0:1::/48");
  }

  public static boolean locator(IpPrefix prefix, ProblemSite at) {
    return ip6(prefix, at)
        && routable(prefix.address(), at)
        && require(
            prefix.length() < 128,
            at,
            "a locator needs a prefix length under 128, as in fc00:0:1::/48");
  }

  public static boolean sid(IpPrefix prefix, ProblemSite at) {
    return ip6(prefix, at) && routable(prefix.address(), at);
  }

  /** The unspecified address is the endpoint of a color-only policy (RFC 9256, 8.8.1). */
  public static boolean endpoint(Ip6Address address, ProblemSite at) {
    return address.isUnspecified() || routable(address, at);
  }

  public static boolean unicast(MacAddress mac, ProblemSite at) {
    boolean unicast = !mac.isMulticast() && !mac.equals(MacAddress.ZERO);
    if (!unicast) {
      at.error(mac + " is not a unicast MAC address; start it with 02");
    }
    return unicast;
  }

  public static boolean pathSegmentFlag(int flag, ProblemSite at) {
    return require(Integer.bitCount(flag) == 1, at, "the flag must be one bit, from 0x01 to 0x80");
  }

  public static boolean serviceAddress(InterfaceAddress address, ProblemSite at) {
    return routable(address.address(), at) && leavesGateway(address, at);
  }

  /** The address of a host or a service, which must leave the subnet's first to the node. */
  static boolean leavesGateway(InterfaceAddress address, ProblemSite at) {
    int spare = address.address().bitLength() - address.length();
    if (spare < 2 || address.length() == 0) {
      at.error(address + " leaves no room for a gateway; write a subnet such as a /24 or a /64");
    } else if (address.address().equals(address.subnet().address())) {
      at.error(address + " is the subnet itself; write an address in it, from the second on");
    } else if (address.equals(Host.gatewayOf(address))) {
      at.error(
          address.address()
              + " is the first address of its subnet, which the node takes as the gateway; choose another");
    } else if (address.address() instanceof Ip4Address ip4
        && Integer.numberOfTrailingZeros(~ip4.value()) >= spare) {
      at.error(address.address() + " is its subnet's broadcast address; choose another");
    } else {
      return true;
    }
    return false;
  }

  private static boolean require(boolean holds, ProblemSite at, String otherwise) {
    if (!holds) {
      at.error(otherwise);
    }
    return holds;
  }
}
