package dev.segue.packets.wire;

/** The only exception that a parser of this package throws, whatever bytes it is given. */
public final class MalformedPacketException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public MalformedPacketException(String message) {
    // The fault is in the packet, not in the caller, and a flood of bad packets must stay cheap.
    super(message, null, false, false);
  }
}
