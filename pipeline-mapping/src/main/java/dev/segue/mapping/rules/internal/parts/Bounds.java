package dev.segue.mapping.rules.internal.parts;

import dev.segue.mapping.rules.internal.report.ProblemSite;

/** The range of each whole number in a network, with both ends included. */
public record Bounds(long min, long max) {
  private static final long MAX_UINT32 = 0xffff_ffffL;

  public static final Bounds PATH_SEGMENT_FLAG = new Bounds(1, 0x80);
  public static final Bounds VRF_ID = new Bounds(1, 4095);
  public static final Bounds PORT = new Bounds(1, 509);
  public static final Bounds DEVICE_PORT = new Bounds(0, 511);
  public static final Bounds DEVICE_ID = new Bounds(0, Long.MAX_VALUE);
  public static final Bounds TRANSPORT_PORT = new Bounds(1, 0xffff);
  public static final Bounds ICMP_TYPE = new Bounds(1, 255);
  public static final Bounds RATE = new Bounds(1, 10_000_000);
  public static final Bounds MTU = new Bounds(1280, 9216);
  public static final Bounds METRIC = new Bounds(1, 0xff_ffff);
  public static final Bounds VLAN = new Bounds(1, 4094);
  public static final Bounds LABEL = new Bounds(16, 0xf_ffff);
  public static final Bounds BLOCK_LENGTH = new Bounds(8, 112);
  public static final Bounds COLOR = new Bounds(1, MAX_UINT32);
  public static final Bounds PREFERENCE = new Bounds(0, MAX_UINT32);
  public static final Bounds ASN = new Bounds(0, MAX_UINT32);
  public static final Bounds PATH_DISCRIMINATOR = new Bounds(0, MAX_UINT32);
  public static final Bounds WEIGHT = new Bounds(1, 0xffff);
  public static final Bounds BFD_DISCRIMINATOR = new Bounds(1, MAX_UINT32);
  public static final Bounds MULTIPLIER = new Bounds(1, 255);
  public static final Bounds HOP_LIMIT = new Bounds(1, 255);

  public static Bounds minimumUp(int lists) {
    return new Bounds(1, Math.max(1, lists));
  }

  public static Bounds segmentsLeft(int segments) {
    return new Bounds(0, segments - 1L);
  }

  public boolean contains(long value) {
    return value >= min && value <= max;
  }

  /** Reports a value out of range, and returns false then. */
  public boolean check(long value, ProblemSite at) {
    if (!contains(value)) {
      at.error("this must be from " + min + " to " + max + ", not " + value);
    }
    return contains(value);
  }
}
