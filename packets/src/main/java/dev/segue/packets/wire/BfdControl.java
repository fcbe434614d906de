package dev.segue.packets.wire;

import static dev.segue.packets.wire.Bytes.Builder.fit;

/**
 * A BFD control packet (RFC 5880, section 4.1), without an authentication section. S-BFD and
 * unaffiliated echo use the same layout.
 *
 * @param flags any of {@link #POLL}, {@link #FINAL}, {@link #CONTROL_PLANE_INDEPENDENT}, {@link
 *     #AUTHENTICATED} and {@link #DEMAND}
 */
public record BfdControl(
    int diagnostic,
    State state,
    int flags,
    int detectMultiplier,
    int myDiscriminator,
    int yourDiscriminator,
    long desiredMinTxMicros,
    long requiredMinRxMicros,
    long requiredMinEchoRxMicros) {
  public static final int LENGTH = 24;

  public static final int SINGLE_HOP_PORT = 3784;
  public static final int ECHO_PORT = 3785;
  public static final int MULTIHOP_PORT = 4784;
  public static final int SEAMLESS_PORT = 7784;

  public static final int POLL = 0x20;
  public static final int FINAL = 0x10;
  public static final int CONTROL_PLANE_INDEPENDENT = 0x08;
  public static final int AUTHENTICATED = 0x04;
  public static final int DEMAND = 0x02;

  private static final int MULTIPOINT = 0x01;
  private static final int VERSION = 1;

  /** A session's state. */
  public enum State {
    ADMIN_DOWN(0),
    DOWN(1),
    INIT(2),
    UP(3);

    private static final State[] BY_CODE = values();

    private final int code;

    State(int code) {
      this.code = code;
    }
  }

  /**
   * Parses a packet, with the checks of section 6.8.6 that hold for every kind of session: version,
   * length, Detect Mult, Multipoint and My Discriminator. The rest are the session's.
   */
  public static BfdControl parse(Bytes bytes) {
    int version = bytes.require(LENGTH, "the BFD packet").u8(0) >> 5;
    int flags = bytes.u8(1) & 0x3f;
    int length = bytes.u8(3);
    if (version != VERSION) {
      throw new MalformedPacketException("the BFD packet has version " + version);
    }
    if (length < ((flags & AUTHENTICATED) != 0 ? LENGTH + 2 : LENGTH) || length > bytes.length()) {
      throw new MalformedPacketException(
          "a BFD packet of " + bytes.length() + " bytes has Length " + length);
    }
    if (bytes.u8(2) == 0) {
      throw new MalformedPacketException("the BFD packet has Detect Mult 0");
    }
    if ((flags & MULTIPOINT) != 0) {
      throw new MalformedPacketException("the BFD packet has the Multipoint bit set");
    }
    if (bytes.i32(4) == 0) {
      throw new MalformedPacketException("the BFD packet has My Discriminator 0");
    }
    return new BfdControl(
        bytes.u8(0) & 0x1f,
        State.BY_CODE[bytes.u8(1) >> 6],
        flags,
        bytes.u8(2),
        bytes.i32(4),
        bytes.i32(8),
        bytes.u32(12),
        bytes.u32(16),
        bytes.u32(20));
  }

  public boolean has(int flag) {
    return (flags & flag) != 0;
  }

  public Bytes bytes() {
    return new Bytes.Builder()
        .u8((VERSION << 5) | fit(diagnostic, 5))
        .u8((state.code << 6) | fit(flags, 6))
        .u8(detectMultiplier)
        .u8(LENGTH)
        .i32(myDiscriminator)
        .i32(yourDiscriminator)
        .u32(desiredMinTxMicros)
        .u32(requiredMinRxMicros)
        .u32(requiredMinEchoRxMicros)
        .build();
  }
}
