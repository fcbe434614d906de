package dev.segue.refswitch.pipeline;

/** The edits to an SRH that several behaviours share. */
final class SrhEdits {
  private SrhEdits() {}

  /** RFC 8986, 4.1, S12 to S14, once the hop limit and Segments Left have been checked. */
  static void nextSegment(Pass pass) {
    int left = pass.chain.segmentsLeft - 1;
    Hop.spend(pass);
    pass.packet.set8(pass.chain.srh + Chain.SEGMENTS_LEFT, left);
    aimAt(pass, left);
  }

  /** Makes Segment List[index] the destination. */
  static void aimAt(Pass pass, int index) {
    pass.packet.copyAddress(pass.chain.segment(index), Ip6.DESTINATION);
    pass.readdressed = true;
  }

  /** The path segment is List[Last Entry]. Only the reflector knows which flag vouches for it. */
  static void notePathSegment(Pass pass) {
    Chain chain = pass.chain;
    int flags = chain.srhUsable ? pass.packet.u8(chain.srh + Chain.FLAGS) : 0;
    if (flags != 0) {
      int at = chain.segment(chain.lastEntry());
      pass.setPathSegment(pass.packet.i64(at), pass.packet.i64(at + 8), flags);
    }
  }

  /** Removes the SRH at {@code offset}, which {@code link} announces (RFC 8986, 4.16). */
  static void pop(Packet packet, int offset, int link) {
    packet.set8(link, packet.u8(offset));
    packet.remove(offset, Chain.size(packet, offset));
    Ip6.updateLength(packet);
  }
}
