package dev.segue.conformance.rig;

import java.util.List;
import java.util.SortedMap;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * A switch under test, driven in lock step: each call returns once the switch has finished with it.
 */
public interface Subject {
  /** The most packets to play at once. bmv2's egress queues hold 64 and drop the rest uncounted. */
  int MAX_BATCH = 48;

  /** Makes the switch behave as if the program had just been loaded, with empty tables. */
  void reset();

  /** Applies valid updates, none of which depends on another. */
  void write(List<Update> updates);

  /** Sends packets that all come from ports, or all from the controller. */
  Reaction play(List<Stimulus> batch);

  default Reaction play(Stimulus stimulus) {
    return play(List.of(stimulus));
  }

  /** The packets that each entry has matched since it was inserted, by name; none that is 0. */
  SortedMap<String, Long> hits();
}
