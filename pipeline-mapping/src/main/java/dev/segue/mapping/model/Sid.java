package dev.segue.mapping.model;

import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;

/**
 * A SID on one node. An anycast SID is one of these on each node, with the same name and prefix.
 *
 * @param prefix a /128, or shorter when the remaining bits are an argument
 * @param standby whether it is routed here only while no other owner is reachable
 */
public record Sid(String name, String node, IpPrefix prefix, Behavior behavior, boolean standby) {
  /** The SID with argument 0. */
  public Ip6Address address() {
    return (Ip6Address) prefix.address();
  }

  public int argumentBits() {
    return 128 - prefix.length();
  }

  /** The SID with an argument that fits it. */
  public Ip6Address withArgument(long argument) {
    return new Ip6Address(address().high(), address().low() | argument);
  }
}
