package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Fallback;
import dev.segue.mapping.bindings.ReflectorTable;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.IpProtocol;
import org.jspecify.annotations.Nullable;

/**
 * The S-BFD reflector (RFC 7880, 7.2; RFC 7881). A request that names its path is answered over the
 * paired reverse list.
 */
final class Reflector {
  // Offsets from the UDP header; the control packet is in RFC 5880, 4.1.
  private static final int UDP_LENGTH = 4;
  private static final int UDP_CHECKSUM = 6;
  private static final int VERSION_AND_DIAGNOSTIC = 8;
  private static final int STATE_AND_FLAGS = 9;
  private static final int DETECT_MULT = 10;
  private static final int BFD_LENGTH = 11;
  private static final int MY_DISCRIMINATOR = 12;
  private static final int YOUR_DISCRIMINATOR = 16;
  private static final int REQUIRED_MIN_RX = 24;
  private static final int REQUIRED_MIN_ECHO_RX = 28;

  /** A datagram with no authentication or padding. */
  private static final int PLAIN_LENGTH = UpperLayer.HEADER_LENGTH + BfdControl.LENGTH;

  private static final int VERSION_1 = 0x20;
  private static final int ADMINISTRATIVELY_DOWN = 7;
  private static final int STATE_UP = 0xc0;
  private static final int MULTIPOINT = 0x01;
  private static final int NETWORK_CONTROL = 0xc0;

  private final ProgramTables tables;
  private final Punts punts;

  Reflector(ProgramTables tables, Punts punts) {
    this.tables = tables;
    this.punts = punts;
  }

  Stage apply(Pass pass) {
    Packet packet = pass.packet;
    int udp = pass.chain.end;
    if (!isRequest(packet, udp)) {
      return pass.drop(DropReason.BAD_BFD);
    }
    long discriminator = Integer.toUnsignedLong(packet.i32(udp + YOUR_DISCRIMINATOR));
    ReflectorTable.Action action = tables.reflector.lookupIp6(pass, discriminator, Ip6.SOURCE);
    if (action == null) {
      return pass.drop(DropReason.UNKNOWN_DISCRIMINATOR);
    }
    // A P4 target cannot check the checksum of a padded request.
    if (!(action instanceof Actions.Reflect reflect)
        || pass.chain.payloadLength() != PLAIN_LENGTH) {
      return pass.puntRequest();
    }
    if (checksum(packet, udp) != 0) {
      return pass.drop(DropReason.BAD_BFD);
    }

    long initiatorHigh = packet.i64(Ip6.SOURCE);
    long initiatorLow = packet.i64(Ip6.SOURCE + 8);
    packet.pull(udp);
    turnRound(packet, reflect);
    packet.protocol = IpProtocol.UDP;
    Ip6.push(packet, NETWORK_CONTROL, 0, 255);
    packet.setAddress(Ip6.SOURCE, reflect.address());

    Actions.ReplyOver reverse =
        (pass.pathFlags & reflect.pathFlag()) == 0 ? null : reversePath(pass);
    // The checksum covers the destination as the initiator will see it.
    pass.appendsDestination = reverse == null || reverse.lastSid().isUnspecified();
    if (reverse != null && !pass.appendsDestination) {
      packet.setAddress(Ip6.DESTINATION, reverse.lastSid());
    } else {
      packet.setAddress(Ip6.DESTINATION, initiatorHigh, initiatorLow);
    }
    int checksum = checksum(packet, Ip6.LENGTH);
    packet.set16(Ip6.LENGTH + UDP_CHECKSUM, checksum == 0 ? 0xffff : checksum);
    packet.setAddress(Ip6.DESTINATION, initiatorHigh, initiatorLow);

    pass.originated = true;
    pass.hopSpent = true;
    pass.readdressed = true;
    pass.setPathSegment(0, 0, 0);
    pass.port = 0;
    pass.reduced = false;
    return reverse == null ? Stage.ROUTE : Stage.LIST;
  }

  private Actions.@Nullable ReplyOver reversePath(Pass pass) {
    if (tables.reversePath.lookup(pass, pass.pathSegmentHigh, pass.pathSegmentLow, 0, 0)
        instanceof Actions.ReplyOver reverse) {
      pass.path = reverse.path();
      pass.transportMode = true;
      return reverse;
    }
    punts.fallBack(pass, Fallback.REPLY_ROUTED);
    return null;
  }

  /** RFC 5880, 6.8.6; and RFC 7880, 7.2.3, which keeps two reflectors from answering each other. */
  private static boolean isRequest(Packet packet, int udp) {
    int length = packet.length - udp;
    return length >= PLAIN_LENGTH
        && packet.u16(udp + UDP_LENGTH) == length
        && packet.u16(udp + UDP_CHECKSUM) != 0
        && packet.u16(udp) != BfdControl.SEAMLESS_PORT
        && !Ip6.isUnroutable(packet, Ip6.SOURCE)
        && (packet.u8(udp + VERSION_AND_DIAGNOSTIC) & 0xe0) == VERSION_1
        && packet.u8(udp + BFD_LENGTH) >= BfdControl.LENGTH
        && packet.u8(udp + BFD_LENGTH) <= length - UpperLayer.HEADER_LENGTH
        && packet.u8(udp + DETECT_MULT) != 0
        && (packet.u8(udp + STATE_AND_FLAGS)
                & (MULTIPOINT | BfdControl.AUTHENTICATED | BfdControl.DEMAND))
            == BfdControl.DEMAND
        && packet.i32(udp + MY_DISCRIMINATOR) != 0;
  }

  /** RFC 7880, 7.2.2. Leaves the checksum 0. */
  private static void turnRound(Packet udp, Actions.Reflect reflect) {
    udp.set16(UpperLayer.DESTINATION_PORT, udp.u16(0));
    udp.set16(0, BfdControl.SEAMLESS_PORT);
    udp.set16(UDP_CHECKSUM, 0);
    int answer = (udp.u8(STATE_AND_FLAGS) & BfdControl.POLL) != 0 ? BfdControl.FINAL : 0;
    udp.set8(VERSION_AND_DIAGNOSTIC, VERSION_1 | (reflect.adminDown() ? ADMINISTRATIVELY_DOWN : 0));
    udp.set8(STATE_AND_FLAGS, answer | (reflect.adminDown() ? 0 : STATE_UP));
    int initiator = udp.i32(MY_DISCRIMINATOR);
    udp.set32(MY_DISCRIMINATOR, udp.i32(YOUR_DISCRIMINATOR));
    udp.set32(YOUR_DISCRIMINATOR, initiator);
    udp.set32(REQUIRED_MIN_RX, (int) reflect.requiredMinRx());
    udp.set32(REQUIRED_MIN_ECHO_RX, 0);
  }

  private static int checksum(Packet packet, int udp) {
    int pseudoHeader = packet.sum(Ip6.SOURCE, 2 * Ip6Address.BYTES) + PLAIN_LENGTH + IpProtocol.UDP;
    return Packet.checksum(pseudoHeader + packet.sum(udp, PLAIN_LENGTH));
  }
}
