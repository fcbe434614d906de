package dev.segue.simulator.switches;

import dev.segue.refswitch.server.ReferenceSwitch;
import java.io.IOException;
import java.net.InetSocketAddress;

/** The reference switch as a {@link SimulatedSwitch}. */
record InProcessSwitch(ReferenceSwitch reference) implements SimulatedSwitch {
  static final long DEVICE_ID = 1;

  @Override
  public InetSocketAddress address() {
    return reference.address();
  }

  @Override
  public long deviceId() {
    return DEVICE_ID;
  }

  @Override
  public void inject(int port, byte[] frame) {
    reference.inject(port, frame);
  }

  @Override
  public void stop() {
    reference.stop();
  }

  @Override
  public void restart() {
    try {
      reference.restart();
    } catch (IOException e) {
      throw new SwitchLaunchException("cannot restart the reference switch at " + target(), e);
    }
  }

  @Override
  public void close() {
    reference.close();
  }
}
