package dev.segue.simulator.testbed;

/** Why a frame is on a link. An ICMP error has the purpose of the packet that it quotes. */
public enum Purpose {
  /** A single packet from a host, or an answer to one. */
  DATA,
  /** A packet of a {@link Flow}. */
  FLOW,
  /** BFD, or a probe of a link or service. */
  PROBE,
  /** ARP or neighbour discovery that a node began. */
  NEIGHBOUR
}
