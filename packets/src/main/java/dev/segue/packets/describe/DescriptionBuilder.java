package dev.segue.packets.describe;

import static java.util.stream.Collectors.joining;

import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.wire.Arp;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Checksums;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.ExtensionHeader;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.MalformedPacketException;
import dev.segue.packets.wire.Mpls;
import dev.segue.packets.wire.Roce;
import dev.segue.packets.wire.Srh;
import dev.segue.packets.wire.Udp;
import dev.segue.packets.wire.internal.ExtensionHeaderCases;
import java.util.StringJoiner;
import java.util.function.Consumer;

/** Builds the description of one packet, header by header. */
final class DescriptionBuilder {
  private static final int DEEPEST_NESTING = 32;

  private final Describer style;
  private final StringJoiner words = new StringJoiner(" ");
  private int depth;

  DescriptionBuilder(Describer style) {
    this.style = style;
  }

  String of(Consumer<DescriptionBuilder> walk) {
    try {
      walk.accept(this);
    } catch (MalformedPacketException e) {
      words.add("BAD(" + e.getMessage() + ")");
    }
    return words.toString();
  }

  void ethernet(Bytes bytes, boolean tunnelled) {
    Ethernet frame = Ethernet.parse(bytes);
    int type = frame.etherType();
    boolean known = frame.carriesIp() || type == EtherType.MPLS || type == EtherType.ARP;
    if (tunnelled || !known) {
      words.add(
          "Ethernet("
              + frame.source()
              + ">"
              + frame.destination()
              + (known ? "" : String.format(";type=0x%04x", type))
              + ")");
    }
    frame.vlans().forEach(vlan -> words.add("VLAN(" + vlan.id() + ")"));
    if (frame.carriesIp()) {
      ip(frame.payload(), type == EtherType.IPV4 ? 4 : 6);
    } else if (type == EtherType.MPLS) {
      mpls(Mpls.parse(frame.payload()));
    } else if (type == EtherType.ARP) {
      Arp arp = Arp.parse(frame.payload());
      String kind =
          arp.operation() == Arp.REQUEST
              ? "request"
              : arp.operation() == Arp.REPLY ? "reply" : "op=" + arp.operation();
      words.add("ARP(" + kind + ";" + name(arp.senderIp()) + ">" + name(arp.targetIp()) + ")");
    }
  }

  private void mpls(Mpls mpls) {
    words.add(
        mpls.labels().stream().map(style.labelNames::apply).collect(joining(",", "MPLS(", ")")));
    // A label stack does not say what it carries (RFC 4928, section 2).
    int version = mpls.payload().isEmpty() ? 0 : mpls.payload().u8(0) >> 4;
    if (version == 4 || version == 6) {
      ip(mpls.payload());
    } else {
      words.add("Data(" + mpls.payload().length() + ")");
    }
  }

  private void ip(Bytes bytes, int version) {
    if (!bytes.isEmpty() && bytes.u8(0) >> 4 != version) {
      throw new MalformedPacketException(
          "the IPv" + version + " header has version " + (bytes.u8(0) >> 4));
    }
    ip(bytes);
  }

  void ip(Bytes bytes) {
    if (++depth > DEEPEST_NESTING) {
      words.add("...");
      return;
    }
    // Lenient at first, so that a packet that is cut short still shows the headers it has.
    IpPacket packet = IpPacket.parseQuote(bytes);
    String ends = "(" + name(packet.source()) + ">" + name(packet.destination()) + ")";
    if (packet instanceof Ip6Packet ip6) {
      words.add("IPv6" + ends);
      ip6.extensions().forEach(header -> words.add(extension(header)));
    } else {
      words.add("IPv4" + ends);
      if (!Checksums.isValidIp4Header(bytes)) {
        words.add("BAD-IP-CHECKSUM");
      }
    }
    payload(IpPacket.parse(bytes));
  }

  private void payload(IpPacket packet) {
    if (packet.isFragment()) {
      words.add("Part(protocol=" + packet.protocol() + ";" + packet.payload().length() + ")");
      return;
    }
    switch (packet.protocol()) {
      case IpProtocol.IPV4 -> ip(packet.payload(), 4);
      case IpProtocol.IPV6 -> ip(packet.payload(), 6);
      case IpProtocol.ETHERNET -> ethernet(packet.payload(), true);
      default -> {
        words.add(UpperLayers.describe(packet, style.addressNames));
        IpAddress last = packet.finalDestination();
        if (!omitsChecksum(packet)
            && !Checksums.isValid(
                packet, last instanceof Ip6Address sid ? style.expansion.apply(sid) : last)) {
          words.add("BAD-CHECKSUM");
        }
      }
    }
  }

  /** RoCEv2 senders leave the UDP checksum 0, even in IPv6, and rely on the ICRC. */
  private static boolean omitsChecksum(IpPacket packet) {
    return packet.protocol() == IpProtocol.UDP
        && packet.payload().u16(6) == 0
        && Roce.isCongestionNotification(Udp.parse(packet.payload()));
  }

  private String extension(ExtensionHeader header) {
    return ExtensionHeaderCases.match(
        header,
        this::srh,
        options -> options.type() == IpProtocol.HOP_BY_HOP ? "HopByHop" : "DestOptions",
        routing ->
            routing.routingType() == Srh.ROUTING_TYPE
                ? "BAD-SRH(Last Entry lies outside the header)"
                : "Routing(type=" + routing.routingType() + ";" + routing.segmentsLeft() + ")",
        fragment -> "Fragment(" + 8 * fragment.offset() + (fragment.more() ? ";more)" : ")"),
        authentication -> "AH");
  }

  private String srh(Srh srh) {
    return "SRH("
        + srh.segmentsLeft()
        + ";"
        + srh.segments().stream().map(this::name).collect(joining(","))
        + (srh.flags() == 0 ? "" : String.format(";flags=0x%02x", srh.flags()))
        + (srh.tag() == 0 ? "" : ";tag=" + srh.tag())
        + (srh.tlvs().isEmpty() ? "" : ";tlvs=" + srh.tlvs().toHex())
        + ")";
  }

  private String name(IpAddress address) {
    return style.addressNames.apply(address);
  }
}
