package dev.segue.p4rt.entries;

import com.google.common.collect.HashMultiset;
import p4.v1.P4RuntimeOuterClass.ActionProfileActionSet;
import p4.v1.P4RuntimeOuterClass.Entity;
import p4.v1.P4RuntimeOuterClass.MeterConfig;
import p4.v1.P4RuntimeOuterClass.TableEntry;

/** Allows for the ways in which a switch returns an entity differently from how it was written. */
final class ReadBack {
  private ReadBack() {}

  /** Both must be normalized. */
  static boolean isEquivalent(Entity written, Entity read) {
    if (written.equals(read)) {
      return true;
    }
    Entity.Builder reordered = written.toBuilder();
    if (haveSameActionSet(written.getTableEntry(), read.getTableEntry())) {
      reordered.getTableEntryBuilder().setAction(read.getTableEntry().getAction());
    }
    return reordered.build().equals(read) || withRoundedRates(reordered).equals(read);
  }

  private static boolean haveSameActionSet(TableEntry a, TableEntry b) {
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
