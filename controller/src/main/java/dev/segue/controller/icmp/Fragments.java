package dev.segue.controller.icmp;

import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ip4Packet;
import java.util.ArrayList;
import java.util.List;

/** IPv4 fragmentation (RFC 791, 3.2). */
final class Fragments {
  /** Bounds the work that one punt can cause. A jumbo frame needs 17 at an MTU of 576. */
  static final int MOST = 64;

  private static final int LAST_OFFSET = 0x1fff;
  private static final int END_OF_OPTIONS = 0;
  private static final int NO_OPERATION = 1;
  private static final int COPIED = 0x80;

  private Fragments() {}

  /** The packet in fragments of at most {@code mtu} bytes, or none if that cannot be done. */
  static List<Ip4Packet> of(Ip4Packet packet, int mtu) {
    int units = (mtu - packet.headerLength()) / 8;
    int first = packet.fragmentation() & LAST_OFFSET;
    int length = packet.payload().length();
    if (packet.dontFragment()
        || packet.length() <= mtu
        || units < 1
        || length > MOST * 8 * units
        || first + length / 8 > LAST_OFFSET) {
      return List.of();
    }
    Ip4Packet later = packet.withOptions(copiedOptions(packet.options()));
    List<Ip4Packet> fragments = new ArrayList<>();
    for (int at = 0; at < length; at += 8 * units) {
      Bytes data = packet.payload().skip(at).limit(8 * units);
      int more =
          at + data.length() < length
              ? Ip4Packet.MORE_FRAGMENTS
              : packet.fragmentation() & Ip4Packet.MORE_FRAGMENTS;
      fragments.add(
          (at == 0 ? packet : later)
              .withPayload(data)
              .withFragmentation(packet.identification(), more | (first + at / 8)));
    }
    return fragments;
  }

  private static Bytes copiedOptions(Bytes options) {
    Bytes copied = Bytes.EMPTY;
    Bytes rest = options;
    while (!rest.isEmpty() && rest.u8(0) != END_OF_OPTIONS) {
      int size = rest.u8(0) == NO_OPERATION ? 1 : Math.max(2, rest.u8(1));
      if ((rest.u8(0) & COPIED) != 0) {
        copied = copied.concat(rest.slice(0, size));
      }
      rest = rest.skip(size);
    }
    return copied.concat(Bytes.zeros(-copied.length() & 3));
  }
}
