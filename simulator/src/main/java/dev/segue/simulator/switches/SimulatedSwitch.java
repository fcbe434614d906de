package dev.segue.simulator.switches;

import java.net.InetSocketAddress;

/**
 * A switch on this machine whose ports are method calls, so that it needs no root. It serves
 * P4Runtime on loopback, and starts with no pipeline.
 */
public interface SimulatedSwitch extends AutoCloseable {
  /** Its P4Runtime address, which stays the same across restarts. */
  InetSocketAddress address();

  /** {@link #address} as {@code HOST:PORT}. */
  default String target() {
    return address().getAddress().getHostAddress() + ":" + address().getPort();
  }

  long deviceId();

  /** Delivers a frame to a port, perhaps after this returns. A stopped switch discards it. */
  void inject(int port, byte[] frame);

  /** Stops the switch abruptly, as a crash would. */
  void stop();

  /**
   * Stops the switch if it is running, and starts it with no pipeline and no entries.
   *
   * @throws SwitchLaunchException if it does not come up
   */
  void restart();

  @Override
  void close();
}
