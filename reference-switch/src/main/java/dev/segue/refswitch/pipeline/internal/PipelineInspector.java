package dev.segue.refswitch.pipeline.internal;

import dev.segue.mapping.bindings.DropReason;

/**
 * Implemented by a pipeline's {@code Device} that wants to know more than frames and punts, at far
 * less cost than a trace, and to try every way that the flow hash can send a packet.
 */
public interface PipelineInspector {
  /**
   * The flow hash is choosing among ports, segment lists or service instances. It is not called if
   * the hash covers no IP header, since every flow then gets the same.
   *
   * @param ways how many there are, at least 2
   * @param byPorts whether the hash covers TCP or UDP ports
   * @return the way to take, from 0; way 0 is the hash's own
   */
  int choose(int ways, boolean byPorts);

  /**
   * The packet is dropped.
   *
   * @param port the one that the packet was to leave by, or 0
   */
  void dropped(DropReason reason, int port);

  /** A proxy has cached this IPv6 header and its SRH. The bytes are only valid during the call. */
  void cached(byte[] data, int offset, int length);
}
