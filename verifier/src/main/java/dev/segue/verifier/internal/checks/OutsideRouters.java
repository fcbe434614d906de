package dev.segue.verifier.internal.checks;

import dev.segue.packets.address.IpAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.simulator.testbed.internal.HostStack;

/**
 * Tells a tunnel or probe that goes on to a router outside the file from one that has gone astray.
 */
final class OutsideRouters {
  private OutsideRouters() {}

  /**
   * A default route counts only to a trusted host. It would otherwise take any mistyped SID to the
   * Internet, and hide the mistake.
   */
  static boolean takes(HostStack host, Bytes bytes) {
    Ethernet frame = Ethernet.parse(bytes);
    boolean trusted = host.host().trusted();
    if (!frame.carriesIp()) {
      return trusted && frame.etherType() == EtherType.MPLS;
    }
    IpAddress destination = frame.ip().destination();
    return !host.has(destination) && host.routes(destination, trusted ? 0 : 1);
  }
}
