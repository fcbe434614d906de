package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.NextHopsTable;

/** Equal-cost multipath. */
final class Groups {
  private final ProgramTables tables;

  Groups(ProgramTables tables) {
    this.tables = tables;
  }

  Stage apply(Pass pass) {
    NextHopsTable.Action action = tables.nextHops.lookup(pass, pass.group);
    if (action instanceof Actions.OnePort one) {
      pass.port = one.port();
    } else if (action instanceof Actions.Spread spread) {
      // The seed differs between nodes, so that one node's choice does not decide the next one's.
      int mixed = pass.flowHash.get() * (int) spread.seed();
      pass.port = member(spread, ((mixed >>> 24) * spread.count()) >> 8);
    } else {
      return pass.drop(DropReason.NO_ROUTE);
    }
    return Stage.SEND;
  }

  private static int member(Actions.Spread spread, int index) {
    return switch (index) {
      case 0 -> spread.port0();
      case 1 -> spread.port1();
      case 2 -> spread.port2();
      case 3 -> spread.port3();
      case 4 -> spread.port4();
      case 5 -> spread.port5();
      case 6 -> spread.port6();
      case 7 -> spread.port7();
      default -> 0;
    };
  }
}
