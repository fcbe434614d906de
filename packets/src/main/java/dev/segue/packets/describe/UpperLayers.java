package dev.segue.packets.describe;

import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.IpPacket;
import dev.segue.packets.wire.IpProtocol;
import dev.segue.packets.wire.MalformedPacketException;
import dev.segue.packets.wire.Roce;
import dev.segue.packets.wire.Tcp;
import dev.segue.packets.wire.Udp;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Function;

/** Describes a packet's upper-layer message in one word. */
final class UpperLayers {
  private static final List<String> TCP_FLAGS =
      List.of("FIN", "SYN", "RST", "PSH", "ACK", "URG", "ECE", "CWR");

  private UpperLayers() {}

  static String describe(IpPacket packet, Function<IpAddress, String> names) {
    return switch (packet.protocol()) {
      case IpProtocol.UDP -> udp(Udp.parse(packet.payload()), packet);
      case IpProtocol.TCP -> tcp(Tcp.parse(packet.payload()));
      case IpProtocol.ICMP -> "ICMP(" + icmp4(Icmp.parse(packet.payload()), names) + ")";
      case IpProtocol.ICMPV6 -> "ICMPv6(" + icmp6(Icmp.parse(packet.payload()), names) + ")";
      case IpProtocol.NO_NEXT_HEADER -> "NoNextHeader";
      default -> "Protocol(" + packet.protocol() + ")";
    };
  }

  private static String udp(Udp udp, IpPacket packet) {
    if (Roce.isCongestionNotification(udp)) {
      return Roce.hasValidIcrc(packet) ? "CNP" : "CNP BAD-ICRC";
    }
    return switch (udp.destinationPort()) {
      case BfdControl.SEAMLESS_PORT -> bfd("S-BFD(request;", udp);
      case BfdControl.ECHO_PORT -> bfd("U-BFD(", udp);
      default -> {
        if (udp.sourcePort() == BfdControl.SEAMLESS_PORT) {
          yield bfd("S-BFD(reply;", udp);
        }
        boolean classic =
            udp.destinationPort() == BfdControl.SINGLE_HOP_PORT
                || udp.destinationPort() == BfdControl.MULTIHOP_PORT;
        yield classic ? bfd("BFD(", udp) : ports(udp);
      }
    };
  }

  private static String ports(Udp udp) {
    return "UDP(" + udp.sourcePort() + ">" + udp.destinationPort() + ")";
  }

  private static String bfd(String opening, Udp udp) {
    BfdControl bfd;
    try {
      bfd = BfdControl.parse(udp.payload());
    } catch (MalformedPacketException e) {
      // Other traffic may use these ports, and an echo's contents are up to its sender.
      return ports(udp);
    }
    String state =
        switch (bfd.state()) {
          case ADMIN_DOWN -> "AdminDown";
          case DOWN -> "Down";
          case INIT -> "Init";
          case UP -> "Up";
        };
    return opening
        + state
        + (bfd.has(BfdControl.POLL) ? ";poll" : "")
        + (bfd.has(BfdControl.FINAL) ? ";final" : "")
        + ")";
  }

  private static String tcp(Tcp tcp) {
    StringJoiner flags = new StringJoiner(",", ";", "").setEmptyValue("");
    for (int bit = 0; bit < TCP_FLAGS.size(); bit++) {
      if ((tcp.flags() & (1 << bit)) != 0) {
        flags.add(TCP_FLAGS.get(bit));
      }
    }
    return "TCP(" + tcp.sourcePort() + ">" + tcp.destinationPort() + flags + ")";
  }

  private static String icmp4(Icmp icmp, Function<IpAddress, String> names) {
    String kind =
        switch (icmp.type()) {
          case Icmp.V4.ECHO_REQUEST -> "echo-request;seq=" + icmp.sequence();
          case Icmp.V4.ECHO_REPLY -> "echo-reply;seq=" + icmp.sequence();
          case Icmp.V4.DESTINATION_UNREACHABLE ->
              icmp.code() == 4
                  ? "fragmentation-needed;mtu=" + (icmp.word() & 0xffff)
                  : "unreachable" + code(icmp);
          case Icmp.V4.TIME_EXCEEDED -> "time-exceeded" + code(icmp);
          case Icmp.V4.PARAMETER_PROBLEM ->
              "parameter-problem" + code(icmp) + ";pointer=" + (icmp.word() >>> 24);
          default -> "type=" + icmp.type() + code(icmp);
        };
    return Icmp.V4.isError(icmp.type()) ? kind + quote(icmp, names) : kind;
  }

  private static String icmp6(Icmp icmp, Function<IpAddress, String> names) {
    String kind =
        switch (icmp.type()) {
          case Icmp.V6.ECHO_REQUEST -> "echo-request;seq=" + icmp.sequence();
          case Icmp.V6.ECHO_REPLY -> "echo-reply;seq=" + icmp.sequence();
          case Icmp.V6.DESTINATION_UNREACHABLE -> "unreachable" + code(icmp);
          case Icmp.V6.PACKET_TOO_BIG ->
              "packet-too-big;mtu=" + Integer.toUnsignedString(icmp.word());
          case Icmp.V6.TIME_EXCEEDED -> "time-exceeded" + code(icmp);
          case Icmp.V6.PARAMETER_PROBLEM ->
              "parameter-problem"
                  + code(icmp)
                  + ";pointer="
                  + Integer.toUnsignedString(icmp.word());
          case Icmp.V6.NEIGHBOUR_SOLICITATION -> "solicitation;" + names.apply(target(icmp));
          case Icmp.V6.NEIGHBOUR_ADVERTISEMENT -> "advertisement;" + names.apply(target(icmp));
          default -> "type=" + icmp.type() + code(icmp);
        };
    return Icmp.V6.isError(icmp.type()) ? kind + quote(icmp, names) : kind;
  }

  private static Ip6Address target(Icmp icmp) {
    return icmp.body().ip6(0);
  }

  private static String code(Icmp icmp) {
    return icmp.code() == 0 ? "" : ";code=" + icmp.code();
  }

  private static String quote(Icmp icmp, Function<IpAddress, String> names) {
    try {
      IpPacket quoted = IpPacket.parseQuote(icmp.body());
      return ";quotes=" + names.apply(quoted.source()) + ">" + names.apply(quoted.destination());
    } catch (MalformedPacketException e) {
      return ";quotes=?";
    }
  }
}
