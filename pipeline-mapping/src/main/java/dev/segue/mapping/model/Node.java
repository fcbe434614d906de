package dev.segue.mapping.model;

import com.google.common.collect.ImmutableList;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import java.util.Optional;

/** One switch. Its SIDs and labels are sorted by name, and its routes by prefix. */
public record Node(
    String name,
    Ip6Address address,
    Optional<IpPrefix> locator,
    Optional<P4RuntimeEndpoint> p4runtime,
    Target target,
    RateLimits rateLimits,
    Optional<Reflector> reflector,
    ImmutableList<Sid> sids,
    ImmutableList<Label> labels,
    ImmutableList<StaticRoute> routes) {

  /** The same node on a software switch at another address, or at none. */
  public Node onBmv2(Optional<P4RuntimeEndpoint> endpoint) {
    return new Node(
        name, address, locator, endpoint, Target.BMV2, rateLimits, reflector, sids, labels, routes);
  }
}
