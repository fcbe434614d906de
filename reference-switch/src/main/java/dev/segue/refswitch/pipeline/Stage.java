package dev.segue.refswitch.pipeline;

/** What a packet meets next. Each stage names a later one, and the last three end the pass. */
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

  /** The packet is a frame again, and starts a new pass. */
  AGAIN,
  /** The packet is a frame again, and leaves by {@link Pass#port}. */
  TRANSMIT,
  /** Dropped, punted, or both. */
  STOP
}
