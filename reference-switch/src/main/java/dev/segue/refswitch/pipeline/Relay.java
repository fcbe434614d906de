package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Fallback;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.packets.address.Ip6Address;

/**
 * End.B6.Encaps.Relay: gives each upstream source a tunnel source of its own, and hands what comes
 * back to that address to the controller, with the source that it stands for.
 *
 * <p>A new source's first packet is punted. Its slot then stays asked until the controller answers
 * or sends a tick, and meanwhile the source's packets flow as plain End.B6.Encaps.
 */
final class Relay {
  private static final int SLOTS = 65_536;

  private final ProgramTables tables;
  private final Punts punts;

  /** The round in which each slot last asked; 0 for never. */
  private final int[] askedIn = new int[SLOTS];

  private int round = 1;

  Relay(ProgramTables tables, Punts punts) {
    this.tables = tables;
    this.punts = punts;
  }

  void tick() {
    round++;
  }

  Stage apply(Pass pass) {
    // The endpoint stage moves on to the next segment only when the argument is 0.
    return pass.readdressed ? forward(pass) : back(pass);
  }

  private Stage back(Pass pass) {
    Packet packet = pass.packet;
    if (tables.relayArgument.lookup(
            pass, packet.i64(Ip6.DESTINATION), packet.i64(Ip6.DESTINATION + 8), 0, 0)
        instanceof Actions.RelayTo known) {
      pass.puntAddress = known.source();
      return pass.punt(PuntReason.RELAY_MESSAGE);
    }
    return pass.drop(DropReason.UNKNOWN_ARGUMENT);
  }

  private Stage forward(Pass pass) {
    Packet packet = pass.packet;
    Ip6Address sid = pass.sid.relaySid;
    if (tables.relaySource.lookup(
            pass, sid.high(), sid.low(), packet.i64(Ip6.SOURCE), packet.i64(Ip6.SOURCE + 8))
        instanceof Actions.SendFrom mapping) {
      pass.relayAddress = mapping.address();
      if (pass.resumed) {
        askedIn[slot(pass)] = 0;
      }
      return Stage.POLICY;
    }
    int slot = slot(pass);
    // What came from the controller is never sent back to it.
    if (!pass.resumed
        && !pass.originated
        && askedIn[slot] != round
        && punts.hasBudget(pass, PuntReason.RELAY_SOURCE)) {
      askedIn[slot] = round;
      return pass.punt(PuntReason.RELAY_SOURCE);
    }
    punts.fallBack(pass, Fallback.RELAY_UNMAPPED);
    return Stage.POLICY;
  }

  private static int slot(Pass pass) {
    return pass.flowHash.withSource(pass.sid.relaySid) & (SLOTS - 1);
  }
}
