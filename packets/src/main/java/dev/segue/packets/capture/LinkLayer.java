package dev.segue.packets.capture;

import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.MalformedPacketException;

/** Turns what was captured on each kind of link into an Ethernet frame. */
final class LinkLayer {
  static final int ETHERNET = 1;

  private static final int NULL = 0;
  private static final int RAW = 101;
  private static final int LOOP = 108;
  private static final int LINUX_SLL = 113;
  private static final int IPV4 = 228;
  private static final int IPV6 = 229;
  private static final int LINUX_SLL2 = 276;

  private LinkLayer() {}

  static Bytes toEthernet(int linkType, byte[] captured, CaptureInput in)
      throws MalformedCaptureException {
    Bytes bytes = Bytes.of(captured);
    try {
      return switch (linkType) {
        case ETHERNET -> bytes;
        case RAW, IPV4, IPV6 -> ip(bytes);
        case NULL, LOOP -> ip(bytes.skip(4));
        case LINUX_SLL -> frame(bytes.u16(14), bytes.skip(16));
        case LINUX_SLL2 -> frame(bytes.u16(0), bytes.skip(20));
        default ->
            throw in.malformed(
                "link type "
                    + linkType
                    + " is not supported; use Ethernet, raw IP, loopback or Linux cooked");
      };
    } catch (MalformedPacketException e) {
      throw in.malformed("a packet is shorter than its link's header");
    }
  }

  private static Bytes ip(Bytes packet) {
    return frame(packet.u8(0) >> 4 == 4 ? EtherType.IPV4 : EtherType.IPV6, packet);
  }

  private static Bytes frame(int etherType, Bytes payload) {
    return Ethernet.of(MacAddress.ZERO, MacAddress.ZERO, etherType, payload).bytes();
  }
}
