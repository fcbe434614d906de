package dev.segue.mapping.internal;

import dev.segue.mapping.model.Port;
import dev.segue.mapping.model.Vrf;

/** Where a packet is delivered: a routing table, or a layer 2 circuit. */
public sealed interface Tenant {
  Tenant GLOBAL = new Table(Vrf.GLOBAL);

  record Table(Vrf vrf) implements Tenant {
    @Override
    public String toString() {
      return vrf.isGlobal() ? "the global table" : "VRF " + vrf.name();
    }
  }

  /** The ports that steering rules join to each other, named by the first of them. */
  record Circuit(Port first) implements Tenant {
    @Override
    public String toString() {
      return "the circuit of port " + first;
    }
  }
}
