package dev.segue.cli;

import dev.segue.mapping.model.Port;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.Udp;

/** Frames that a {@link Site}'s switch punts to the controller. */
final class PuntedFrames {
  private PuntedFrames() {}

  /** From H1 to H2 with a hop limit of 1, so that A punts it when it comes in at port 3. */
  static byte[] expiring(Site site, int payload) {
    IpPacket packet =
        IpPacket.of(
                site.testbed.host("H1").address(6),
                site.testbed.host("H2").address(6),
                new Udp(9, 9, Bytes.zeros(payload)))
            .withHopLimit(1);
    MacAddress gateway = site.testbed.network().mac(new Port("A", 3));
    return Ethernet.of(gateway, MacAddress.parse("02:00:00:00:00:01"), packet).bytes().toArray();
  }
}
