package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Fallback;
import dev.segue.mapping.bindings.internal.ReflectorVisitor;
import dev.segue.mapping.bindings.internal.ReversePathVisitor;
import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.IpProtocol;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The S-BFD reflector (RFC 7880, 7.2; RFC 7881). A request that names its path is answered over the
 * paired reverse list.
 */
final class ReflectorControl implements ReflectorVisitor<Stage> {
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

  private final Pass pass;
  private final ProgramTables tables;
  private final PuntControl punts;

  ReflectorControl(Pass pass, ProgramTables tables, PuntControl punts) {
    this.pass = pass;
    this.tables = tables;
    this.punts = punts;
  }

  Stage apply() {
    PacketBuffer packet = pass.packet;
    int udp = pass.chain.end;
    if (!isRequest(packet, udp)) {
      return pass.drop(DropReason.BAD_BFD);
    }
    long discriminator = Integer.toUnsignedLong(packet.i32(udp + YOUR_DISCRIMINATOR));
    return visit(tables.reflector.lookupIp6(pass, discriminator, Ip6Header.SOURCE));
  }

  @Override
  public Stage noAction(Actions.NoAction action) {
    return pass.drop(DropReason.UNKNOWN_DISCRIMINATOR);
  }

  @Override
  public Stage reflectInController(Actions.ReflectInController action) {
    return pass.puntRequest();
  }

  @Override
  public Stage reflect(Actions.Reflect reflect) {
    // A P4 target cannot check the checksum of a padded request.
    if (pass.chain.payloadLength() != PLAIN_LENGTH) {
      return pass.puntRequest();
    }
    PacketBuffer packet = pass.packet;
    int udp = pass.chain.end;
    if (checksum(packet, udp) != 0) {
      return pass.drop(DropReason.BAD_BFD);
    }

    long initiatorHigh = packet.i64(Ip6Header.SOURCE);
    long initiatorLow = packet.i64(Ip6Header.SOURCE + 8);
    packet.pull(udp);
    makeReply(packet, reflect);
    packet.protocol = IpProtocol.UDP;
    Ip6Header.push(packet, NETWORK_CONTROL, 0, 255);
    packet.setAddress(Ip6Header.SOURCE, reflect.address());

    Actions.ReplyOver reverse = (pass.pathFlags & reflect.pathFlag()) == 0 ? null : reversePath();
    // The checksum covers the destination as the initiator will see it.
    pass.appendsDestination = reverse == null || reverse.lastSid().isUnspecified();
    if (reverse != null && !pass.appendsDestination) {
      packet.setAddress(Ip6Header.DESTINATION, reverse.lastSid());
    } else {
      packet.setAddress(Ip6Header.DESTINATION, initiatorHigh, initiatorLow);
    }
    int checksum = checksum(packet, Ip6Header.LENGTH);
    packet.set16(Ip6Header.LENGTH + UDP_CHECKSUM, checksum == 0 ? 0xffff : checksum);
    packet.setAddress(Ip6Header.DESTINATION, initiatorHigh, initiatorLow);

    pass.originated = true;
    pass.hopSpent = true;
    pass.readdressed = true;
    pass.setPathSegment(0, 0, 0);
    pass.port = 0;
    pass.reduced = false;
    return reverse == null ? Stage.ROUTE : Stage.LIST;
  }

  private Actions.@Nullable ReplyOver reversePath() {
    Optional<Actions.ReplyOver> reverse =
        tables.reversePath.lookup(pass, pass.pathSegmentHigh, pass.pathSegmentLow, 0, 0);
    if (reverse.isEmpty()) {
      punts.countFallback(pass, Fallback.REPLY_ROUTED);
      return null;
    }
    pass.path = reverse.get().path();
    pass.transportMode = true;
    return reverse.get();
  }

  /** RFC 5880, 6.8.6; and RFC 7880, 7.2.3, which keeps two reflectors from answering each other. */
  private static boolean isRequest(PacketBuffer packet, int udp) {
    int length = packet.length - udp;
    return length >= PLAIN_LENGTH
        && packet.u16(udp + UDP_LENGTH) == length
        && packet.u16(udp + UDP_CHECKSUM) != 0
        && packet.u16(udp) != BfdControl.SEAMLESS_PORT
        && !Ip6Header.isUnroutable(packet, Ip6Header.SOURCE)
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
  private static void makeReply(PacketBuffer udp, Actions.Reflect reflect) {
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

  private static int checksum(PacketBuffer packet, int udp) {
    int pseudoHeader =
        packet.sum(Ip6Header.SOURCE, 2 * Ip6Address.BYTES) + PLAIN_LENGTH + IpProtocol.UDP;
    return PacketBuffer.checksum(pseudoHeader + packet.sum(udp, PLAIN_LENGTH));
  }

  /** Decodes the actions of {@code reverse_path}. */
  static final class ReversePathDecoder implements ReversePathVisitor<Optional<Actions.ReplyOver>> {
    @Override
    public Optional<Actions.ReplyOver> replyOver(Actions.ReplyOver action) {
      return Optional.of(action);
    }

    @Override
    public Optional<Actions.ReplyOver> noAction(Actions.NoAction action) {
      return Optional.empty();
    }
  }
}
