package dev.segue.mapping.rules.internal.report;

import dev.segue.mapping.model.Label;
import dev.segue.mapping.rules.Place;
import java.util.Optional;

/** What a draft came from. It receives the problems, and says what it had to leave out. */
public interface DraftSource {
  ProblemSite siteOf(Place place);

  /** Grows with each error, including those that were found while the draft was made. */
  int errorCount();

  /** False if a node, link, host, service, SID or label had an error, and so may be missing. */
  default boolean hasWholeTopology() {
    return true;
  }

  /** False if a SID is missing, so that a reference to an unknown SID may be correct. */
  default boolean hasAllSids() {
    return true;
  }

  /** The label that a segment was given as, if it was given by name rather than by value. */
  default Optional<Label> labelNamedAt(Place segment) {
    return Optional.empty();
  }
}
