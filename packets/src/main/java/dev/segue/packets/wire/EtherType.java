package dev.segue.packets.wire;

/** The EtherTypes that Segue knows. */
public final class EtherType {
  public static final int IPV4 = 0x0800;
  public static final int ARP = 0x0806;
  public static final int VLAN = 0x8100;
  public static final int IPV6 = 0x86dd;
  public static final int MPLS = 0x8847;
  public static final int SERVICE_VLAN = 0x88a8;

  /** IEEE 802's first local experimental EtherType, which Segue's link probes use. */
  public static final int LINK_PROBE = 0x88b5;

  private EtherType() {}
}
