package dev.segue.refswitch.pipeline;

/**
 * A packet's next stage, like the P4 program's {@code Stage}. Each stage returns a later one, and
 * the last three end the pass.
 */
enum Stage {
  PROXY_RETURN,
  LABEL,
  ENDPOINT,
  RELAY,
  PROXY,
  LOCAL,
  REFLECT,
  STEER,
  POLICY,
  LIST,
  ROUTE,
  GROUP,
  SEND,
  RECIRCULATE,

  /** The packet has its Ethernet header, and starts a new pass. */
  NEXT_PASS,
  /** The packet has its Ethernet header, and leaves by {@link Pass#port}. */
  TRANSMIT,
  /** Dropped, punted, or both. */
  STOP
}
