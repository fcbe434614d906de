package dev.segue.verifier.internal.fabric;

import java.util.BitSet;
import java.util.stream.IntStream;

/** The entries and cables that have changed since it was last cleared, by their numbers. */
public final class ChangeSet {
  private final BitSet changed = new BitSet();

  ChangeSet() {}

  void add(int resource) {
    changed.set(resource);
  }

  public void clear() {
    changed.clear();
  }

  public boolean isEmpty() {
    return changed.isEmpty();
  }

  IntStream resources() {
    return changed.stream();
  }

  /** What has changed so far. This set starts afresh. */
  public ChangeSet drain() {
    ChangeSet taken = new ChangeSet();
    taken.changed.or(changed);
    clear();
    return taken;
  }

  /** If not, the same packets would do exactly as they did. */
  public boolean affects(Footprint footprint) {
    for (int resource : footprint.resources) {
      if (changed.get(resource)) {
        return true;
      }
    }
    return false;
  }
}
