package dev.segue.verifier.internal.fabric;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Finds, among many footprints, those that a change affects, without reading the others. */
public final class FootprintIndex {
  /** Resource {@code r}'s users are {@code users[starts[r]]} up to {@code users[starts[r + 1]]}. */
  private final int[] starts;

  private final int[] users;

  public FootprintIndex(List<Footprint> footprints) {
    int resources =
        1 + footprints.stream().flatMapToInt(each -> Arrays.stream(each.resources)).max().orElse(0);
    starts = new int[resources + 1];
    for (Footprint each : footprints) {
      for (int resource : each.resources) {
        starts[resource]++;
      }
    }
    // Each start is first the end of its range, and counts down as the range is filled.
    Arrays.parallelPrefix(starts, Integer::sum);
    users = new int[starts[resources]];
    for (int user = 0; user < footprints.size(); user++) {
      for (int resource : footprints.get(user).resources) {
        users[--starts[resource]] = user;
      }
    }
  }

  /** The places of the affected footprints in the list. */
  public BitSet affectedBy(ChangeSet changes) {
    BitSet affected = new BitSet();
    changes
        .resources()
        .filter(resource -> resource + 1 < starts.length)
        .flatMap(resource -> Arrays.stream(users, starts[resource], starts[resource + 1]))
        .forEach(affected::set);
    return affected;
  }
}
