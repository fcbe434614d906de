package dev.segue.mapping.rules.internal.draft;

import dev.segue.mapping.model.Liveness;
import dev.segue.mapping.model.Rate;
import dev.segue.mapping.rules.internal.parts.Bounds;
import dev.segue.mapping.rules.internal.parts.TimeBounds;
import dev.segue.mapping.rules.internal.report.PartSite;
import dev.segue.mapping.rules.internal.report.ProblemSite;
import java.util.Collection;

/** Checks the kinds of value that several parts of a draft have. */
final class DraftValues {
  private DraftValues() {}

  static void checkLiveness(Liveness liveness, PartSite at) {
    TimeBounds.PROBE_INTERVAL.check(liveness.interval(), at.field("interval"));
    Bounds.MULTIPLIER.check(liveness.multiplier(), at.field("multiplier"));
  }

  static void checkRate(Rate rate, PartSite at) {
    Bounds.RATE.check(rate.perSecond(), at.field("per-second"));
    Bounds.RATE.check(rate.burst(), at.field("burst"));
  }

  /** Reports an empty collection, and returns false then. */
  static boolean hasItems(Collection<?> items, ProblemSite at) {
    if (items.isEmpty()) {
      at.error("this needs at least one item");
    }
    return !items.isEmpty();
  }

  /** A SID names its node, and an attachment its service. Each must be listed in that part. */
  static void checkListedIn(String kind, String named, String actual, ProblemSite at) {
    if (!named.equals(actual)) {
      at.error("this names %1$s %2$s, but is listed in %1$s %3$s".formatted(kind, named, actual));
    }
  }
}
