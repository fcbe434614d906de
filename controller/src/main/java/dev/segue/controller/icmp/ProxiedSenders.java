package dev.segue.controller.icmp;

import dev.segue.controller.feature.Punt;
import dev.segue.mapping.internal.CacheOwners;
import dev.segue.mapping.internal.FallbackChain;
import dev.segue.mapping.model.Behavior;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Peer;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Proxy;
import dev.segue.mapping.model.Vrf;
import dev.segue.mapping.model.internal.Behaviors;
import dev.segue.mapping.model.internal.Cases;
import dev.segue.mapping.model.internal.Segments;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.IpPrefix;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the sender of a packet that a proxy has taken out of its tunnel. The switch punts it as one
 * of the global table, where another customer may have the same address.
 */
final class ProxiedSenders {
  private final Network network;
  private final String node;

  ProxiedSenders(Network network, String node) {
    this.network = network;
    this.node = node;
  }

  /** The packet's VRF, if it is on its way to or from a service and has one. */
  Optional<Vrf> vrfOf(Punt punt, PuntedPacket punted) {
    if (punt.header().vrf() != 0 || network.services().isEmpty()) {
      return Optional.empty();
    }
    return (punted.isOutermost() ? returned(punt, punted) : unwrapped(punted))
        .filter(vrf -> !vrf.isGlobal());
  }

  private Optional<Vrf> returned(Punt punt, PuntedPacket punted) {
    // On a later pass it has its tunnel again, and with End.AM it never lost it.
    boolean tunnelled =
        punted.packet() instanceof Ip6Packet packet
            && !(Segments.owners(network, packet.source()).isEmpty()
                && Segments.owners(network, packet.destination()).isEmpty());
    Port port = new Port(node, punt.header().port());
    if (tunnelled || !(network.peer(port).orElse(null) instanceof Peer.OfService at)) {
      return Optional.empty();
    }
    int vlan = punted.link().vlans().isEmpty() ? 0 : punted.link().vlans().get(0).id();
    return at.attachments().stream()
        .filter(each -> each.in().equals(port) && each.vlan() == vlan)
        .findFirst()
        .map(CacheOwners.of(network).cacheVrfs()::get);
  }

  private Optional<Vrf> unwrapped(PuntedPacket punted) {
    if (punted.link().etherType() != EtherType.IPV6) {
      return Optional.empty();
    }
    Ip6Packet outer = Ip6Packet.parseQuote(punted.link().payload());
    return network
        .sidAt(node, outer.destination())
        .filter(sid -> sid.behavior() instanceof Proxy)
        .map(
            sid ->
                CacheOwners.of(network)
                    .vrfs()
                    .get(FallbackChain.at(network, sid, outer.destination())))
        .or(
            () ->
                network
                    .sidAt(Segments.expand(network, outer.finalDestination()))
                    .flatMap(sid -> Behaviors.innerVrf(sid.behavior())));
  }

  /** The node where an address of a VRF is attached. */
  Optional<String> homeOf(IpAddress address, Vrf vrf) {
    Stream<Map.Entry<IpPrefix, Host>> subnets =
        network.hosts().values().stream()
            .flatMap(host -> host.addresses().stream().map(own -> Map.entry(own.subnet(), host)));
    Stream<Map.Entry<IpPrefix, Host>> routes =
        network.nodes().values().stream()
            .map(Node::routes)
            .flatMap(all -> all.stream().map(route -> Map.entry(route.prefix(), route.via())));
    return Stream.concat(subnets, routes)
        .filter(each -> each.getValue().vrf().equals(vrf) && each.getKey().contains(address))
        .max(Comparator.comparingInt(each -> each.getKey().length()))
        .map(each -> each.getValue().port().node());
  }

  /** The error in a tunnel to the VRF on another node; empty if that has no SID for it. */
  Optional<IpPacket> tunnelTo(String home, Vrf vrf, IpPacket error) {
    return network.node(home).sids().stream()
        .filter(sid -> deliversTo(sid.behavior(), vrf, error))
        .findFirst()
        .map(sid -> Ip6Packet.of(network.node(node).address(), sid.address(), error));
  }

  /** Whether the behavior decapsulates a packet of this family and looks it up in the VRF. */
  private static boolean deliversTo(Behavior behavior, Vrf vrf, IpPacket packet) {
    return Cases.match(
        behavior,
        end -> false,
        endX -> false,
        endT -> false,
        endDt ->
            endDt.vrf().equals(vrf) && (packet instanceof Ip6Packet ? endDt.ipv6() : endDt.ipv4()),
        endDx -> false,
        binding -> false,
        proxy -> false);
  }
}
