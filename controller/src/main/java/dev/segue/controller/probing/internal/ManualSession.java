package dev.segue.controller.probing.internal;

import dev.segue.controller.probing.Session;

/** A session whose probes and time-outs are called for one at a time, in place of its timers. */
public interface ManualSession {
  Session session();

  /** How many answers in a row are sure to bring it up. */
  int answersToRecover();

  void probe();

  /** Has the session act as if its detection time had passed. */
  void timeOut();
}
