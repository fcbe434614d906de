package dev.segue.refswitch.pipeline;

import com.google.protobuf.ByteString;
import dev.segue.mapping.bindings.Actions;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Fallback;
import dev.segue.mapping.bindings.internal.ActivePathVisitor;

/**
 * Picks a segment list for a flow, or routes or drops the packet if its policy is invalid (RFC
 * 9256, 8).
 */
final class PoliciesControl implements ActivePathVisitor<Stage> {
  /** Most paths have one list, and an inspector need not be offered each of their buckets. */
  private static final ByteString ONLY_FIRST_LIST = ByteString.copyFrom(new byte[32]);

  private final Pass pass;
  private final ProgramTables tables;
  private final PuntControl punts;

  PoliciesControl(Pass pass, ProgramTables tables, PuntControl punts) {
    this.pass = pass;
    this.tables = tables;
    this.punts = punts;
  }

  Stage apply() {
    return visit(tables.activePath.lookup(pass, pass.policy));
  }

  @Override
  public Stage usePath(Actions.UsePath active) {
    int bucket = pass.flowHash.get() >>> 26;
    if (pass.flowHash.isInspected() && !active.buckets().equals(ONLY_FIRST_LIST)) {
      bucket = pass.flowHash.bucket(bucket, each -> list(active, each));
    }
    pass.path = active.path();
    pass.list = list(active, bucket);
    return Stage.LIST;
  }

  /** Each hex digit is the list for one 64th of the flows, bucket 0 last. */
  private static int list(Actions.UsePath active, int bucket) {
    int digits = active.buckets().byteAt(active.buckets().size() - 1 - bucket / 2);
    return (digits >> (4 * (bucket % 2))) & 0xf;
  }

  @Override
  public Stage invalid(Actions.Invalid action) {
    if (!pass.mayRoute) {
      return pass.drop(DropReason.POLICY_INVALID);
    }
    punts.countFallback(pass, Fallback.POLICY_ROUTED);
    return Stage.ROUTE;
  }

  @Override
  public Stage dropUponInvalid(Actions.DropUponInvalid action) {
    return pass.drop(DropReason.POLICY_INVALID);
  }
}
