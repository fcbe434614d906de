package dev.segue.controller.icmp;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.SetMultimap;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.Protection;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Segment;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.Steering;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.model.internal.Segments;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpPrefix;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Srh;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Tells from an error's quote how a packet came to be in one of a node's tunnels, since a headend
 * keeps no state for a flow.
 */
public final class Tunnels {
  private record SteeringRule(Policy policy, Steering.ByPrefix steering) {}

  private final Network network;
  private final String node;
  private final SetMultimap<IpPrefix, SteeringRule> steeringRules = HashMultimap.create();
  private final Set<Integer> prefixLengths = new HashSet<>();
  private final List<Sid> relays = new ArrayList<>();
  private final Map<Ip6Address, Proxy> primariesByBackup = new HashMap<>();

  public Tunnels(Network network, String node) {
    this.network = network;
    this.node = node;
    for (Policy policy : network.policiesOf(node)) {
      for (Steering steering : policy.steering()) {
        if (policy.dataPlane() == Policy.DataPlane.SRV6
            && steering instanceof Steering.ByPrefix byPrefix) {
          steeringRules.put(byPrefix.prefix(), new SteeringRule(policy, byPrefix));
          prefixLengths.add(byPrefix.prefix().length());
        }
      }
    }
    for (Sid sid : network.node(node).sids()) {
      if (isRelay(sid)) {
        relays.add(sid);
      } else if (sid.behavior() instanceof Proxy proxy) {
        Iterables.filter(proxy.protection(), Protection.Backup.class)
            .forEach(backup -> primariesByBackup.put(backup.sid(), proxy));
      }
    }
  }

  public static boolean isRelay(Sid sid) {
    return Behaviors.binding(sid.behavior()).flatMap(Behavior.Binding::relay).isPresent();
  }

  /** The binding SID of this node that put {@code inner} into {@code outer}, if one did. */
  public Optional<Sid> bindingSid(Ip6Packet outer, Ip6Packet inner) {
    for (Srh srh : inner.srhs()) {
      int previous = srh.segmentsLeft() + 1;
      Optional<Sid> named =
          previous > srh.lastEntry()
              ? Optional.empty()
              : network
                  .sidAt(node, srh.segments().get(previous))
                  .filter(sid -> Behaviors.binding(sid.behavior()).isPresent());
      if (named.isPresent()) {
        return named;
      }
    }
    // A reduced SRH does not hold its first segment, so go by where the tunnel leads.
    boolean reduced = inner.srhs().stream().anyMatch(s -> s.segmentsLeft() == s.lastEntry());
    return relays.stream()
        .filter(sid -> reduced && endsAt(policyOf(sid), outer.finalDestination()))
        .findFirst();
  }

  /**
   * The VRF from which {@code inner} was steered into {@code outer}. It is empty when it could be
   * either of two, because a guess would show one customer another's packet.
   */
  Optional<Integer> vrf(Ip6Packet outer, IpPacket inner) {
    List<SteeringRule> fitting = new ArrayList<>();
    for (int length : prefixLengths) {
      if (length <= inner.destination().bitLength()) {
        fitting.addAll(steeringRules.get(inner.destination().prefix(length)));
      }
    }
    if (vrfsOf(fitting).size() > 1) {
      fitting.removeIf(each -> !leadsTo(each, outer.finalDestination()));
    }
    Set<Integer> vrfs = vrfsOf(fitting);
    return vrfs.size() == 1 ? Optional.of(vrfs.iterator().next()) : Optional.empty();
  }

  /** The proxy of this node whose detour to a backup {@code outer} is. */
  Optional<Proxy> detouredBy(Ip6Packet outer) {
    return network.sidAt(outer.finalDestination()).map(sid -> primariesByBackup.get(sid.address()));
  }

  /** The quote of {@code inner} under the header that a static proxy took off it. */
  static Bytes restore(Proxy.StaticCache cache, IpPacket inner, Bytes quote) {
    Srh srh = Srh.ofPath(cache.segments()).withSegmentsLeft(cache.segmentsLeft());
    return Ip6Packet.of(cache.source(), cache.destination(), inner.tunnelProtocol(), quote)
        .via(srh)
        .bytes()
        .withU16(4, Math.min(0xffff, srh.length() + IpPacket.statedLength(quote)));
  }

  private static Set<Integer> vrfsOf(List<SteeringRule> steeringRules) {
    return steeringRules.stream().map(each -> each.steering.vrf().id()).collect(Collectors.toSet());
  }

  private boolean leadsTo(SteeringRule rule, Ip6Address last) {
    return rule.steering
        .serviceSid()
        .map(sid -> sid.equals(new Segment.Srv6(last)))
        .orElseGet(() -> endsAt(rule.policy, last));
  }

  private Policy policyOf(Sid binding) {
    return network.policy(Behaviors.binding(binding.behavior()).orElseThrow().policy());
  }

  /** Whether {@code last} is a list's last segment, or a container that ends with it. */
  private boolean endsAt(Policy policy, Ip6Address last) {
    Segment end = new Segment.Srv6(Segments.expand(network, last));
    return policy.lists().map(SegmentList::segments).map(Iterables::getLast).anyMatch(end::equals);
  }
}
