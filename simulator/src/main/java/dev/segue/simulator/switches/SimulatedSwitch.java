package dev.segue.simulator.switches;

import java.net.InetSocketAddress;

/**
 * A switch on this machine whose ports are method calls, so that it needs no root. It serves
 * P4Runtime on loopback, and starts with no pipeline.
 */
public interface SimulatedSwitch extends AutoCloseable {
  /** Where it serves P4Runtime. It stays the same across restarts. */
  InetSocketAddress address();

  /** {@link #address} as {@code HOST:PORT}. */
  default String target() {
    return address().getAddress().getHostAddress() + ":" + address().getPort();
  }

  long deviceId();

  /** Gives it a frame, which it may handle after this returns. A stopped switch loses it. */
  void inject(int port, byte[] frame);

  /** Ends it as a crash would. */
  void stop();

  /**
   * Stops it if it runs, and starts it with no pipeline and no entries.
   *
   * @throws SwitchLaunchException if it does not come up
   */
  void restart();

  @Override
  void close();
}
