package dev.segue.packets.wire;

import dev.segue.packets.address.MacAddress;
import java.util.ArrayList;
import java.util.List;

/** An Ethernet II frame without its FCS. {@code etherType} is the one after the VLAN tags. */
public record Ethernet(
    MacAddress destination, MacAddress source, List<Vlan> vlans, int etherType, Bytes payload) {
  public static final int HEADER_LENGTH = 14;

  /** An IEEE 802.1Q tag: its own EtherType, then priority, drop eligibility and VLAN id. */
  public record Vlan(int tagType, int control) {
    public static Vlan of(int id) {
      return new Vlan(EtherType.VLAN, Bytes.Builder.fit(id, 12));
    }

    public int id() {
      return control & 0xfff;
    }
  }

  public Ethernet {
    vlans = List.copyOf(vlans);
  }

  public static Ethernet of(
      MacAddress destination, MacAddress source, int etherType, Bytes payload) {
    return new Ethernet(destination, source, List.of(), etherType, payload);
  }

  public static Ethernet of(MacAddress destination, MacAddress source, IpPacket packet) {
    return of(destination, source, packet.etherType(), packet.bytes());
  }

  public static Ethernet parse(Bytes frame) {
    int at = 2 * MacAddress.BYTES;
    int type = frame.require(HEADER_LENGTH, "the Ethernet header").u16(at);
    List<Vlan> vlans = new ArrayList<>();
    while (type == EtherType.VLAN || type == EtherType.SERVICE_VLAN) {
      vlans.add(new Vlan(type, frame.require(at + 6, "the tagged Ethernet header").u16(at + 2)));
      at += 4;
      type = frame.u16(at);
    }
    return new Ethernet(frame.mac(0), frame.mac(MacAddress.BYTES), vlans, type, frame.skip(at + 2));
  }

  public boolean carriesIp() {
    return etherType == EtherType.IPV4 || etherType == EtherType.IPV6;
  }

  /** The payload as the IP packet that the EtherType indicates. */
  public IpPacket ip() {
    return switch (etherType) {
      case EtherType.IPV4 -> Ip4Packet.parse(payload);
      case EtherType.IPV6 -> Ip6Packet.parse(payload);
      default ->
          throw new MalformedPacketException(
              String.format("EtherType 0x%04x is not IP", etherType));
    };
  }

  /** This frame with one tag, in place of any that it had. */
  public Ethernet withVlan(int id) {
    return new Ethernet(destination, source, List.of(Vlan.of(id)), etherType, payload);
  }

  /** The frame, not padded to Ethernet's minimum size. */
  public Bytes bytes() {
    Bytes.Builder out = new Bytes.Builder().bytes(destination.bytes()).bytes(source.bytes());
    for (Vlan vlan : vlans) {
      out.u16(vlan.tagType).u16(vlan.control);
    }
    return out.u16(etherType).bytes(payload).build();
  }
}
