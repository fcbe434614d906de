package dev.segue.controller.probing.internal;

import dev.segue.packets.address.Ip6Address;
import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.BfdControl;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.Ethernet;
import dev.segue.packets.wire.Ip6Packet;
import dev.segue.packets.wire.Udp;
import java.nio.ByteBuffer;

/**
 * The packet that checks the way from the controller to the switch and back. It is a BFD echo to
 * the node's own address, so it crosses no link and is punted as BFD's answers are.
 */
public final class Witness {
  private static final int SOURCE = Ethernet.HEADER_LENGTH + 8;
  private static final int UDP = Ethernet.HEADER_LENGTH + Ip6Packet.HEADER_LENGTH;
  private static final int NUMBER = UDP + Udp.HEADER_LENGTH;

  private Witness() {}

  public static Bytes frame(Ip6Address node, long number) {
    Bytes payload = Bytes.of(ByteBuffer.allocate(BfdControl.LENGTH).putLong(number).array());
    Udp echo = new Udp(BfdControl.ECHO_PORT, BfdControl.ECHO_PORT, payload);
    return Ethernet.of(MacAddress.ZERO, MacAddress.ZERO, Ip6Packet.of(node, node, echo)).bytes();
  }

  /** No session has the echo port as its source port. */
  public static boolean is(Bytes frame, Ip6Address node) {
    return frame.length() == NUMBER + BfdControl.LENGTH
        && frame.u16(UDP) == BfdControl.ECHO_PORT
        && frame.ip6(SOURCE).equals(node);
  }

  public static long number(Bytes frame) {
    return (frame.u32(NUMBER) << Integer.SIZE) | frame.u32(NUMBER + Integer.BYTES);
  }
}
