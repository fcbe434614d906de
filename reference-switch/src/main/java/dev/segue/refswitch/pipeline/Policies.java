package dev.segue.refswitch.pipeline;

import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.ActivePathTable;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Fallback;

/** Picks a segment list for a flow, or deals with a policy that has none (RFC 9256, 8). */
final class Policies {
  private final ProgramTables tables;
  private final Punts punts;

  Policies(ProgramTables tables, Punts punts) {
    this.tables = tables;
    this.punts = punts;
  }

  Stage apply(Pass pass) {
    ActivePathTable.Action action = tables.activePath.lookup(pass, pass.policy);
    if (action instanceof Actions.UsePath active) {
      // Each hex digit is the list for one 64th of the flows, bucket 0 last.
      int bucket = pass.flowHash.get() >>> 26;
      int digits = active.buckets().byteAt(active.buckets().size() - 1 - bucket / 2);
      pass.path = active.path();
      pass.list = (digits >> (4 * (bucket % 2))) & 0xf;
      return Stage.LIST;
    }
    if (!pass.mayRoute || action instanceof Actions.DropUponInvalid) {
      return pass.drop(DropReason.POLICY_INVALID);
    }
    punts.fallBack(pass, Fallback.POLICY_ROUTED);
    return Stage.ROUTE;
  }
}
