package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.internal.NextHopsVisitor;

/** Equal-cost multipath. */
final class GroupsControl implements NextHopsVisitor<Stage> {
  private final Pass pass;
  private final ProgramTables tables;

  GroupsControl(Pass pass, ProgramTables tables) {
    this.pass = pass;
    this.tables = tables;
  }

  Stage apply() {
    return visit(tables.nextHops.lookup(pass, pass.group));
  }

  @Override
  public Stage onePort(Actions.OnePort action) {
    pass.port = action.port();
    return Stage.SEND;
  }

  @Override
  public Stage spread(Actions.Spread action) {
    // The seed differs between nodes, so that one node's choice does not decide the next one's.
    int mixed = pass.flowHash.get() * (int) action.seed();
    int hashed = ((mixed >>> 24) * action.count()) >> 8;
    pass.port = member(action, pass.flowHash.member(hashed, action.count()));
    return Stage.SEND;
  }

  @Override
  public Stage noNextHop(Actions.NoNextHop action) {
    return pass.drop(DropReason.NO_ROUTE);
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
