package dev.segue.verifier.internal.result;

import dev.segue.mapping.internal.text.Words;

/** What can be wrong, worst first. */
public enum Outcome {
  /** It reaches a host that it is not meant for. */
  MISDELIVERED,
  /** It arrives, but has gone around a service that has no bypass. */
  SKIPPED_SERVICE,
  /** A session is Up, and its list valid, while the list's traffic does not reach the tail. */
  FALSE_UP,
  LOOPED,
  DROPPED,
  /** Large packets are lost, and no error that it can use reaches their sender. */
  TOO_BIG,
  /** A policy's choice never settles. */
  UNSTABLE,
  /** A session is Down while its list would deliver the traffic. */
  FALSE_DOWN;

  /** Whether it is about a flow's packets, rather than about what the controller believes. */
  public boolean isAboutTraffic() {
    return this != FALSE_UP && this != FALSE_DOWN && this != UNSTABLE;
  }

  /** As in {@code skipped-service}. */
  public String spelling() {
    return Words.spelling(this);
  }
}
