package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Fallback;
import dev.segue.mapping.bindings.PuntReason;
import dev.segue.mapping.bindings.internal.RelayArgumentVisitor;
import dev.segue.mapping.bindings.internal.RelaySourceVisitor;
import dev.segue.packets.address.Ip6Address;

/**
 * End.B6.Encaps.Relay: gives each upstream source a tunnel source address of its own. A packet that
 * comes back to that address is punted, with the upstream source.
 *
 * <p>A new source's first packet is punted. Sources that hash to the same slot are then not punted
 * until the controller answers or sends a tick. Meanwhile their packets are forwarded as plain
 * End.B6.Encaps.
 */
final class RelayControl implements RelaySourceVisitor<Stage>, RelayArgumentVisitor<Stage> {
  private static final int SLOTS = 65_536;

  private final Pass pass;
  private final ProgramTables tables;
  private final PuntControl punts;

  /** For each slot, the round of its last punt, or 0. Each tick starts a new round. */
  private final int[] puntedInRound = new int[SLOTS];

  private int round = 1;

  RelayControl(Pass pass, ProgramTables tables, PuntControl punts) {
    this.pass = pass;
    this.tables = tables;
    this.punts = punts;
  }

  void tick() {
    round++;
  }

  Stage apply() {
    PacketBuffer packet = pass.packet;
    // The endpoint stage advances to the next segment only when the SID's argument is 0. Any other
    // argument marks a message on its way back.
    if (!pass.readdressed) {
      return visit(
          tables.relayArgument.lookup(
              pass,
              packet.i64(Ip6Header.DESTINATION),
              packet.i64(Ip6Header.DESTINATION + 8),
              0,
              0));
    }
    Ip6Address sid = pass.sid.relaySid;
    return visit(
        tables.relaySource.lookup(
            pass,
            sid.high(),
            sid.low(),
            packet.i64(Ip6Header.SOURCE),
            packet.i64(Ip6Header.SOURCE + 8)));
  }

  @Override
  public Stage relayTo(Actions.RelayTo action) {
    pass.puntAddress = action.source();
    return pass.punt(PuntReason.RELAY_MESSAGE);
  }

  @Override
  public Stage unknownArgument(Actions.UnknownArgument action) {
    return pass.drop(DropReason.UNKNOWN_ARGUMENT);
  }

  @Override
  public Stage sendFrom(Actions.SendFrom action) {
    pass.relayAddress = action.address();
    if (pass.resumed) {
      puntedInRound[slot()] = 0;
    }
    return Stage.POLICY;
  }

  /** The source has no mapping yet. */
  @Override
  public Stage noAction(Actions.NoAction action) {
    int slot = slot();
    // A packet that came from the controller is never sent back to it.
    if (!pass.resumed
        && !pass.originated
        && puntedInRound[slot] != round
        && punts.hasBudget(pass, PuntReason.RELAY_SOURCE)) {
      puntedInRound[slot] = round;
      return pass.punt(PuntReason.RELAY_SOURCE);
    }
    punts.countFallback(pass, Fallback.RELAY_UNMAPPED);
    return Stage.POLICY;
  }

  private int slot() {
    return pass.flowHash.withSource(pass.sid.relaySid) & (SLOTS - 1);
  }
}
