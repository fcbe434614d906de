package dev.segue.packets.wire;

import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.MacAddress;
import java.util.Optional;

/**
 * A Neighbor Solicitation or Advertisement (RFC 4861, sections 4.3 and 4.4).
 *
 * @param flags an advertisement's {@link #ROUTER}, {@link #SOLICITED} and {@link #OVERRIDE}
 * @param linkAddress a solicitation's source, or an advertisement's target, link-layer address
 */
public record NeighbourMessage(
    boolean isSolicitation, int flags, Ip6Address target, Optional<MacAddress> linkAddress) {
  public static final int ROUTER = 0x80;
  public static final int SOLICITED = 0x40;
  public static final int OVERRIDE = 0x20;

  private static final int HOP_LIMIT = 255;

  public static NeighbourMessage solicitation(Ip6Address target, MacAddress sender) {
    return new NeighbourMessage(true, 0, target, Optional.of(sender));
  }

  public static NeighbourMessage advertisement(int flags, Ip6Address target, MacAddress owner) {
    return new NeighbourMessage(false, flags, target, Optional.of(owner));
  }

  /** Whether a packet claims to be one of these messages, valid or not. */
  public static boolean isIn(IpPacket packet) {
    if (!(packet instanceof Ip6Packet)
        || packet.protocol() != IpProtocol.ICMPV6
        || packet.isLaterFragment()
        || packet.payload().isEmpty()) {
      return false;
    }
    int type = packet.payload().u8(0);
    return type == Icmp.V6.NEIGHBOUR_SOLICITATION || type == Icmp.V6.NEIGHBOUR_ADVERTISEMENT;
  }

  /** Parses a message, with every check of sections 7.1.1 and 7.1.2, and of RFC 6980. */
  public static NeighbourMessage parse(Ip6Packet packet) {
    check(isIn(packet), "is no solicitation or advertisement");
    check(packet.hopLimit() == HOP_LIMIT, "has crossed a router");
    check(
        packet.extensions().stream().noneMatch(ExtensionHeader.Fragment.class::isInstance),
        "is fragmented");
    check(Checksums.isValid(packet), "has a wrong checksum");
    Icmp icmp = Icmp.parse(packet.payload().require(24, "the neighbour discovery message"));
    check(icmp.code() == 0, "has a code other than 0");
    Ip6Address target = icmp.body().ip6(0);
    check(!target.isMulticast(), "has a multicast target");
    boolean solicitation = icmp.type() == Icmp.V6.NEIGHBOUR_SOLICITATION;
    Optional<MacAddress> link =
        findLinkAddress(icmp.body().skip(Ip6Address.BYTES), optionType(solicitation));
    int flags = solicitation ? 0 : (icmp.word() >>> 24) & (ROUTER | SOLICITED | OVERRIDE);
    if (solicitation && packet.source().isUnspecified()) {
      check(
          packet.destination().equals(packet.destination().solicitedNode()) && link.isEmpty(),
          "is not a valid probe for a duplicate address");
    }
    check(
        (flags & SOLICITED) == 0 || !packet.destination().isMulticast(),
        "is solicited but sent to a group");
    return new NeighbourMessage(solicitation, flags, target, link);
  }

  /** This message in a packet, with the hop limit that receivers require. */
  public Ip6Packet packet(Ip6Address source, Ip6Address destination) {
    Bytes.Builder body = new Bytes.Builder().bytes(target.bytes());
    linkAddress.ifPresent(mac -> body.u8(optionType(isSolicitation)).u8(1).bytes(mac.bytes()));
    int type = isSolicitation ? Icmp.V6.NEIGHBOUR_SOLICITATION : Icmp.V6.NEIGHBOUR_ADVERTISEMENT;
    return Ip6Packet.of(source, destination, new Icmp(type, 0, flags << 24, body.build()))
        .withHopLimit(HOP_LIMIT);
  }

  private static int optionType(boolean solicitation) {
    return solicitation ? 1 : 2;
  }

  private static Optional<MacAddress> findLinkAddress(Bytes options, int type) {
    Optional<MacAddress> found = Optional.empty();
    Bytes rest = options;
    while (!rest.isEmpty()) {
      int size = 8 * rest.require(2, "a neighbour discovery option").u8(1);
      check(size > 0, "has an option of length 0");
      if (rest.require(size, "a neighbour discovery option").u8(0) == type) {
        found = Optional.of(rest.mac(2));
      }
      rest = rest.skip(size);
    }
    return found;
  }

  private static void check(boolean holds, String fault) {
    if (!holds) {
      throw new MalformedPacketException("the neighbour discovery message " + fault);
    }
  }
}
