package dev.segue.mapping.rules.internal;

import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Interface;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Node;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Sid;
import dev.segue.mapping.model.StaticRoute;
import dev.segue.mapping.model.TargetProfile;
import dev.segue.mapping.routing.PrefixMap;
import dev.segue.mapping.rules.Place;
import dev.segue.mapping.rules.internal.report.DraftSource;
import dev.segue.mapping.rules.internal.report.ModelSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.IpPrefix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Finds addresses that belong to two parts, and says which addresses the network can reach. */
final class AddressChecks {
  private final Network network;
  private final DraftSource source;
  private final PrefixMap<Node> locators = new PrefixMap<>();
  private final PrefixMap<Host> beyondHosts = new PrefixMap<>();

  AddressChecks(Network network, DraftSource source) {
    this.network = network;
    this.source = source;
    for (Node node : network.nodes().values()) {
      node.locator().filter(own -> !locators.has(own)).ifPresent(own -> locators.put(own, node));
      for (StaticRoute route : node.routes()) {
        if (route.via().vrf().isGlobal()) {
          beyondHosts.put(route.prefix(), route.via());
        }
      }
    }
    for (Host host : network.hosts().values()) {
      if (host.vrf().isGlobal()) {
        host.gateways().forEach(gateway -> beyondHosts.put(gateway.subnet(), host));
      }
    }
  }

  /** Whether the address is a node's, a SID's, or behind a host. */
  boolean reaches(Ip6Address address) {
    return network.sidAt(address).isPresent()
        || network.nodeAt(address).isPresent()
        || beyondHosts.covering(address.hostPrefix()).isPresent();
  }

  void check(List<Sid> sids) {
    network.nodes().values().forEach(this::checkNode);
    PrefixMap<Sid> all = new PrefixMap<>();
    sids.forEach(sid -> all.put(sid.prefix(), sid));
    for (Sid sid : sids) {
      ProblemSite at = ModelSite.of(source, sid).field("sid");
      all.covering(wider(sid.prefix()))
          .filter(
              outer ->
                  !outer.behavior().flavors().nextCsid() || outer.address().equals(sid.address()))
          .ifPresent(
              outer ->
                  at.error(
                      "this lies in the argument of SID "
                          + outer.name()
                          + ", "
                          + outer.prefix()
                          + "; choose another"));
      locators
          .covering(sid.prefix())
          .filter(
              node ->
                  !node.name().equals(sid.node())
                      && node.locator().orElseThrow().equals(sid.prefix()))
          .ifPresent(
              node ->
                  at.error(
                      "this is the whole locator of node " + node.name() + "; choose another"));
    }
    for (Host host : network.hosts().values()) {
      if (host.vrf().isGlobal() && !host.bridged()) {
        checkHost(host);
      }
    }
  }

  private void checkNode(Node node) {
    ModelSite at = ModelSite.of(source, Place.Kind.NODE, node.name());
    node.locator()
        .flatMap(
            own ->
                locators
                    .covering(own)
                    .filter(other -> !other.name().equals(node.name()))
                    .or(() -> locators.covering(wider(own))))
        .ifPresent(
            other ->
                at.field("locator")
                    .error(
                        "this overlaps the locator of node " + other.name() + "; choose another"));
    network
        .sidAt(node.address())
        .filter(sid -> !sid.behavior().flavors().nextCsid() || sid.address().equals(node.address()))
        .ifPresent(
            sid ->
                at.field("address")
                    .error(node.address() + " belongs to SID " + sid.name() + "; choose another"));
    checkPorts(node, at.field("target"));
  }

  /** A port that the target does not renumber keeps its number, which the switch may not allow. */
  private void checkPorts(Node node, ProblemSite at) {
    TargetProfile profile = node.target().profile();
    Map<Integer, Port> devicePorts = new HashMap<>();
    for (Interface each : network.interfacesOf(node.name())) {
      int device = node.target().devicePort(each.port().number());
      Port other = devicePorts.put(device, each.port());
      if (other != null) {
        at.error(
            each.port()
                + " and "
                + other
                + " are both the switch's port "
                + device
                + "; renumber one in 'ports'");
      } else if (device % profile.portsPerPipe() < profile.firstPortOfPipe()) {
        at.error(
            each.port()
                + " would be the switch's port "
                + device
                + ", and the first "
                + profile.firstPortOfPipe()
                + " of each pipe are internal; give its number in 'ports'");
      }
    }
  }

  private void checkHost(Host host) {
    ProblemSite at = ModelSite.of(source, Place.Kind.HOST, host.name());
    List<IpAddress> own = new ArrayList<>(host.sids().values());
    host.addresses().forEach(each -> own.add(each.address()));
    host.gateways().forEach(each -> own.add(each.address()));
    for (IpAddress address : own) {
      if (address instanceof Ip6Address ip6) {
        network
            .nodeAt(ip6)
            .map(node -> "node " + node.name())
            .or(() -> network.sidAt(ip6).map(sid -> "SID " + sid.name()))
            .ifPresent(
                owner ->
                    at.error(
                        "host "
                            + host.name()
                            + " or its gateway has "
                            + address
                            + ", which belongs to "
                            + owner
                            + "; choose another"));
      }
    }
    for (InterfaceAddress gateway : host.gateways()) {
      locators
          .covering(gateway.subnet())
          .filter(node -> node.locator().orElseThrow().equals(gateway.subnet()))
          .ifPresent(
              node ->
                  at.error(
                      "subnet "
                          + gateway.subnet()
                          + " is the locator of node "
                          + node.name()
                          + "; choose another"));
    }
  }

  /** One bit shorter, so that a search finds only the prefixes that strictly contain this one. */
  private static IpPrefix wider(IpPrefix prefix) {
    return prefix.address().prefix(prefix.length() - 1);
  }
}
