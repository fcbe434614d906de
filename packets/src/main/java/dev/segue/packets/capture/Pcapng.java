package dev.segue.packets.capture;

/** The numbers of the pcapng format (draft-ietf-opsawg-pcapng). */
final class Pcapng {
  static final int SECTION_HEADER = 0x0a0d0d0a;
  static final int INTERFACE_DESCRIPTION = 1;
  static final int OBSOLETE_PACKET = 2;
  static final int SIMPLE_PACKET = 3;
  static final int ENHANCED_PACKET = 6;

  static final int BYTE_ORDER_MAGIC = 0x1a2b3c4d;

  /** A block's type, and its length before and after its body. */
  static final int BLOCK_OVERHEAD = 12;

  static final int END_OF_OPTIONS = 0;
  static final int IF_NAME = 2;
  static final int IF_TSRESOL = 9;
  static final int IF_TSOFFSET = 14;

  private Pcapng() {}

  static int padded(int length) {
    return (length + 3) & ~3;
  }
}
