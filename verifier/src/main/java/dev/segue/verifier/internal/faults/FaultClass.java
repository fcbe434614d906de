package dev.segue.verifier.internal.faults;

/** The kinds of part that fail in turn. */
public enum FaultClass {
  /** Those between nodes, and those to a service whose loss differs from that of one instance. */
  LINKS,
  NODES,
  /** Each instance, and each SR-aware host. */
  SERVICES,
  SRLGS
}
