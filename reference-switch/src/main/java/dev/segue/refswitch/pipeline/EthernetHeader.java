package dev.segue.refswitch.pipeline;

import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;

/** The Ethernet header, with at most one VLAN tag. */
final class EthernetHeader {
  static final int LENGTH = Ethernet.HEADER_LENGTH;
  static final int DESTINATION = 0;
  static final int SOURCE = 6;
  static final int TYPE = 12;
  static final int TAG_LENGTH = 4;

  private EthernetHeader() {}

  /** The header's length, in a frame of at least {@link #LENGTH} bytes. */
  static int headerLength(byte[] frame, int start, int length) {
    boolean tagged =
        PacketBuffer.u16(frame, start + TYPE) == EtherType.VLAN && length >= LENGTH + TAG_LENGTH;
    return tagged ? LENGTH + TAG_LENGTH : LENGTH;
  }
}
