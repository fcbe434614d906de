package dev.segue.controller.neighbours;

import dev.segue.packets.address.MacAddress;

/**
 * A host or a service instance on a node's port, and the MAC address that frames for it get.
 *
 * @param vlan 0 for none
 */
public record NeighbourStatus(
    String node, int port, int vlan, String name, MacAddress mac, Origin origin) {
  /** Where the address comes from. */
  public enum Origin {
    FILE,
    LEARNED,
    /** Derived from the name, as the simulator and the lab do, until the neighbour is heard. */
    ASSUMED
  }
}
