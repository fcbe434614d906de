package dev.segue.controller.neighbours;

import dev.segue.mapping.model.Attachment;
import dev.segue.mapping.model.Host;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Service;
import dev.segue.packets.address.InterfaceAddress;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.address.MacAddress;
import java.util.ArrayList;
import java.util.List;

/**
 * A host, or one port of a service instance, as its node sees it.
 *
 * @param vlan 0 for none
 * @param mac the address that the file gives or implies
 * @param learns whether an address learned on this port may replace {@code mac}
 */
record Neighbour(
    String name,
    Port port,
    int vlan,
    List<InterfaceAddress> addresses,
    MacAddress mac,
    boolean learns) {
  static List<Neighbour> of(Network network, String node) {
    List<Neighbour> all = new ArrayList<>();
    for (Host host : network.hostsOf(node)) {
      if (!host.bridged()) {
        all.add(
            new Neighbour(
                host.name(), host.port(), 0, host.addresses(), host.mac(), !host.macGiven()));
      }
    }
    for (Service service : network.services().values()) {
      for (Attachment each : service.attachmentsAt(node)) {
        all.add(of(each, each.out(), !each.macGiven()));
        if (!each.in().equals(each.out())) {
          // Nothing is sent there, and the service's interface there has another address.
          all.add(of(each, each.in(), false));
        }
      }
    }
    return all;
  }

  private static Neighbour of(Attachment attachment, Port port, boolean learns) {
    return new Neighbour(
        attachment.instance(),
        port,
        attachment.vlan(),
        List.of(attachment.ipv4(), attachment.ipv6()),
        attachment.mac(),
        learns);
  }

  boolean has(IpAddress address) {
    return addresses.stream().anyMatch(each -> each.address().equals(address));
  }

  boolean hasGateway(IpAddress address) {
    return addresses.stream().anyMatch(each -> Host.gatewayOf(each).address().equals(address));
  }
}
