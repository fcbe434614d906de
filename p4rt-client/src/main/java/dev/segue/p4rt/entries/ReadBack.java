package dev.segue.p4rt.entries;

import com.google.common.collect.HashMultiset;
import p4.v1.P4RuntimeOuterClass.ActionProfileActionSet;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.MeterConfig;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** The changes that a switch makes to what was written, and that writing again would not undo. */
final class ReadBack {
  private ReadBack() {}

  /** Both must be normal. */
  static boolean isFaithful(Entity written, Entity read) {
    if (written.equals(read)) {
      return true;
    }
    Entity.Builder reordered = written.toBuilder();
    if (haveOneActionSet(written.getTableEntry(), read.getTableEntry())) {
      reordered.getTableEntryBuilder().setAction(read.getTableEntry().getAction());
    }
    return reordered.build().equals(read) || withRoundedRates(reordered).equals(read);
  }

  private static boolean haveOneActionSet(TableEntry a, TableEntry b) {
    ActionProfileActionSet left = a.getAction().getActionProfileActionSet();
    ActionProfileActionSet right = b.getAction().getActionProfileActionSet();
    return left.getActionProfileActionsCount() > 1
        && HashMultiset.create(left.getActionProfileActionsList())
            .equals(HashMultiset.create(right.getActionProfileActionsList()));
  }

  private static Entity withRoundedRates(Entity.Builder entity) {
    if (entity.getMeterEntry().hasConfig()) {
      round(entity.getMeterEntryBuilder().getConfigBuilder());
    } else if (entity.getDirectMeterEntry().hasConfig()) {
      round(entity.getDirectMeterEntryBuilder().getConfigBuilder());
    } else if (entity.getTableEntry().hasMeterConfig()) {
      round(entity.getTableEntryBuilder().getMeterConfigBuilder());
    }
    return entity.build();
  }

  /** bmv2 keeps a rate as a double for each microsecond, and truncates: 249 comes back as 248. */
  private static void round(MeterConfig.Builder rates) {
    rates.setCir((long) (rates.getCir() / 1e6 * 1e6)).setPir((long) (rates.getPir() / 1e6 * 1e6));
  }
}
