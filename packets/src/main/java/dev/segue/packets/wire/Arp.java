package dev.segue.packets.wire;

import dev.segue.packets.address.Ip4Address;
import dev.segue.packets.address.MacAddress;

/** An ARP message for IPv4 over Ethernet (RFC 826). */
public record Arp(
    int operation,
    MacAddress senderMac,
    Ip4Address senderIp,
    MacAddress targetMac,
    Ip4Address targetIp) {
  public static final int REQUEST = 1;
  public static final int REPLY = 2;

  private static final Bytes IPV4_OVER_ETHERNET = Bytes.fromHex("0001 0800 06 04");

  public static Arp request(MacAddress senderMac, Ip4Address senderIp, Ip4Address targetIp) {
    return new Arp(REQUEST, senderMac, senderIp, MacAddress.ZERO, targetIp);
  }

  public static Arp parse(Bytes bytes) {
    if (!bytes.require(28, "the ARP message").limit(6).equals(IPV4_OVER_ETHERNET)) {
      throw new MalformedPacketException("the ARP message is not for IPv4 over Ethernet");
    }
    return new Arp(bytes.u16(6), bytes.mac(8), bytes.ip4(14), bytes.mac(18), bytes.ip4(24));
  }

  /** The answer to this request from the owner of its target address. */
  public Arp reply(MacAddress owner) {
    return new Arp(
        REPLY,
        /* senderMac= */ owner,
        /* senderIp= */ targetIp,
        /* targetMac= */ senderMac,
        /* targetIp= */ senderIp);
  }

  /** This message in a frame: a request is broadcast, and anything else goes to its target. */
  public Ethernet frame() {
    return Ethernet.of(
        operation == REQUEST ? MacAddress.BROADCAST : targetMac, senderMac, EtherType.ARP, bytes());
  }

  public Bytes bytes() {
    return new Bytes.Builder()
        .bytes(IPV4_OVER_ETHERNET)
        .u16(operation)
        .bytes(senderMac.bytes())
        .bytes(senderIp.bytes())
        .bytes(targetMac.bytes())
        .bytes(targetIp.bytes())
        .build();
  }
}
