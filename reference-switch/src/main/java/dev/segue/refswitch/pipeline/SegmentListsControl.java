package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.internal.SegmentListVisitor;

/**
 * Looks up the segments or labels of a list, and pushes them. The entry holds them as they leave
 * this node: if the list starts with one of its own adjacencies, the entry names the port.
 */
final class SegmentListsControl implements SegmentListVisitor<Stage> {
  private final Pass pass;
  private final ProgramTables tables;

  SegmentListsControl(Pass pass, ProgramTables tables) {
    this.pass = pass;
    this.tables = tables;
  }

  static long key(int path, int list, boolean reduced) {
    return ((long) path << 5) | ((long) list << 1) | (reduced ? 1 : 0);
  }

  Stage apply() {
    return visit(tables.segmentList.lookup(pass, key(pass.path, pass.list, pass.reduced)));
  }

  @Override
  public Stage pushSegments(Actions.PushSegments list) {
    if (list.count() > HeaderChain.MAX_SEGMENTS) {
      return pass.drop(DropReason.BAD_ENTRY);
    }
    return HopControl.decrementOnce(pass)
        ? EncapsulationControl.apply(pass, list)
        : pass.drop(DropReason.HOP_LIMIT);
  }

  @Override
  public Stage pushLabels(Actions.PushLabels list) {
    if (list.count() > HeaderChain.MAX_SEGMENTS) {
      return pass.drop(DropReason.BAD_ENTRY);
    }
    return HopControl.decrementOnce(pass)
        ? LabelPushControl.apply(pass, list)
        : pass.drop(DropReason.HOP_LIMIT);
  }

  @Override
  public Stage noAction(Actions.NoAction action) {
    return pass.drop(DropReason.BAD_ENTRY);
  }
}
