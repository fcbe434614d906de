package dev.segue.controller.bfd;

/** Why the controller discarded a BFD packet. */
public enum Discard {
  /** Cut short, or a wrong version, length, Detect Mult, Multipoint bit or My Discriminator. */
  MALFORMED,
  BAD_CHECKSUM,
  /** The A bit is set, and Segue uses no authentication. */
  AUTHENTICATED,
  /** A request without the Demand bit, or a reply with it. */
  WRONG_DEMAND_BIT,
  WRONG_PORT,
  /** A state that this kind of packet cannot have. */
  WRONG_STATE,
  UNKNOWN_DISCRIMINATOR,
  /** The source is filtered, cannot be answered, or is not the session's. */
  WRONG_SOURCE,
  /** An echo came back with less than its policy's lowest hop limit. */
  HOP_LIMIT
}
