package dev.segue.controller.feature.internal;

import dev.segue.packets.address.MacAddress;
import dev.segue.packets.wire.Bytes;
import dev.segue.packets.wire.EtherType;
import dev.segue.packets.wire.Ethernet;

/**
 * The packet-outs of mode {@code TICK}, which set a register of the switch and are then dropped.
 */
public final class Ticks {
  /** The value of the port field for the relay's periodic tick. */
  public static final int RELAY = 0;

  /** The value of the port field that sets the punt window. */
  public static final int SET_PUNT_WINDOW = 1;

  /** A minimal Ethernet frame. The switch ignores its content. */
  public static final Bytes FRAME =
      Ethernet.of(MacAddress.ZERO, MacAddress.ZERO, EtherType.ARP, Bytes.zeros(46)).bytes();

  private Ticks() {}
}
