package dev.segue.refswitch.pipeline;

/** The edits to an SRH that several behaviors share. */
final class SrhControl {
  private SrhControl() {}

  /** RFC 8986, 4.1, S12 to S14, once the hop limit and Segments Left have been checked. */
  static void nextSegment(Pass pass) {
    int left = pass.chain.segmentsLeft - 1;
    HopControl.decrement(pass);
    pass.packet.set8(pass.chain.srh + HeaderChain.SEGMENTS_LEFT, left);
    setDestination(pass, left);
  }

  /** Makes Segment List[index] the destination. */
  static void setDestination(Pass pass, int index) {
    pass.packet.copyAddress(pass.chain.segment(index), Ip6Header.DESTINATION);
    pass.readdressed = true;
  }

  /**
   * The path segment is List[Last Entry]. The reflector checks later that the flags mark it as one.
   */
  static void notePathSegment(Pass pass) {
    HeaderChain chain = pass.chain;
    int flags = chain.srhUsable ? pass.packet.u8(chain.srh + HeaderChain.FLAGS) : 0;
    if (flags != 0) {
      int at = chain.segment(chain.lastEntry());
      pass.setPathSegment(pass.packet.i64(at), pass.packet.i64(at + 8), flags);
    }
  }

  /**
   * Removes the SRH at {@code offset}, and updates the Next Header field that points to it (RFC
   * 8986, 4.16).
   */
  static void pop(PacketBuffer packet, int offset, int nextHeaderField) {
    packet.set8(nextHeaderField, packet.u8(offset));
    packet.remove(offset, HeaderChain.size(packet, offset));
    Ip6Header.updateLength(packet);
  }
}
