package dev.segue.controller.bfd;

import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Checksums;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.MalformedPacketException;
import dev.segue.packets.wire.Udp;
import java.util.Optional;
import java.util.function.Consumer;

/** A received BFD packet that has passed the checks of RFC 5880, 6.8.6 that need no session. */
record BfdDatagram(IpPacket ip, Udp udp, BfdControl control) {
  /** Reads the IP packet that starts at {@code offset}, or says why it is discarded. */
  static Optional<BfdDatagram> read(Bytes frame, int offset, Consumer<Discard> discards) {
    Discard why;
    try {
      IpPacket ip = IpPacket.parse(frame.skip(offset));
      Udp udp = Udp.parse(ip.payload());
      BfdControl control = BfdControl.parse(udp.payload());
      if (ip.protocol() != IpProtocol.UDP
          || ip.isFragment()
          || ip.payload().length() != Udp.HEADER_LENGTH + udp.payload().length()) {
        why = Discard.MALFORMED;
      } else if (!Checksums.isValid(ip, ip.destination())) {
        why = Discard.BAD_CHECKSUM;
      } else if (control.has(BfdControl.AUTHENTICATED)) {
        why = Discard.AUTHENTICATED;
      } else {
        return Optional.of(new BfdDatagram(ip, udp, control));
      }
    } catch (MalformedPacketException malformed) {
      why = Discard.MALFORMED;
    }
    discards.accept(why);
    return Optional.empty();
  }
}
