package dev.segue.verifier.internal.fabric;

import static com.google.common.base.Preconditions.checkState;

import java.util.Arrays;
import java.util.BitSet;

/** Numbers a fabric's resources, and collects those that packets meet. */
final class FootprintRecorder {
  private final BitSet seen = new BitSet();
  private int[] touched = new int[64];
  private int count;
  private int resources;
  private boolean recording;

  int newResource() {
    return resources++;
  }

  void touch(int resource) {
    if (recording && !seen.get(resource)) {
      seen.set(resource);
      if (count == touched.length) {
        touched = Arrays.copyOf(touched, 2 * count);
      }
      touched[count++] = resource;
    }
  }

  Footprint record(Runnable walks) {
    checkState(!recording, "footprints do not nest");
    // A bit past the last keeps the set from searching for its end each time that one is cleared.
    seen.set(resources);
    recording = true;
    count = 0;
    walks.run();
    recording = false;
    int[] found = Arrays.copyOf(touched, count);
    Arrays.stream(found).forEach(seen::clear);
    return new Footprint(found);
  }
}
