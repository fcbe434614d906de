package dev.segue.simulator.testbed;

import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.IpAddress;
import dev.segue.packets.wire.Icmp;
import dev.segue.packets.wire.IpPacket;
import dev.segue.simulator.testbed.internal.FrameContents;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * An ICMP error of either IP version.
 *
 * @param mtu for {@link Kind#PACKET_TOO_BIG}; otherwise 0
 */
public record IcmpError(Kind kind, IpAddress source, int mtu) {

  /** The types of error, under their ICMPv6 names. */
  public enum Kind {
    UNREACHABLE,
    PACKET_TOO_BIG,
    TIME_EXCEEDED,
    PARAMETER_PROBLEM,
    OTHER
  }

  static Optional<IcmpError> in(FrameContents contents) {
    IpPacket packet = contents.packet();
    Icmp icmp = contents.icmp();
    if (packet == null || icmp == null || !contents.isError()) {
      return Optional.empty();
    }
    OptionalInt mtu = contents.reportedMtu();
    Kind kind = packet.source() instanceof Ip6Address ? kindOf6(icmp) : kindOf4(icmp);
    return Optional.of(
        new IcmpError(
            mtu.isPresent() ? Kind.PACKET_TOO_BIG : kind, packet.source(), mtu.orElse(0)));
  }

  private static Kind kindOf6(Icmp icmp) {
    return switch (icmp.type()) {
      case Icmp.V6.DESTINATION_UNREACHABLE -> Kind.UNREACHABLE;
      case Icmp.V6.TIME_EXCEEDED -> Kind.TIME_EXCEEDED;
      case Icmp.V6.PARAMETER_PROBLEM -> Kind.PARAMETER_PROBLEM;
      default -> Kind.OTHER;
    };
  }

  private static Kind kindOf4(Icmp icmp) {
    return switch (icmp.type()) {
      case Icmp.V4.DESTINATION_UNREACHABLE -> Kind.UNREACHABLE;
      case Icmp.V4.TIME_EXCEEDED -> Kind.TIME_EXCEEDED;
      case Icmp.V4.PARAMETER_PROBLEM -> Kind.PARAMETER_PROBLEM;
      default -> Kind.OTHER;
    };
  }
}
