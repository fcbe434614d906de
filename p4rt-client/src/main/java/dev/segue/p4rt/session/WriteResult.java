package dev.segue.p4rt.session;

import com.google.common.collect.ImmutableList;
import p4.v1.P4RuntimeOuterClass.Update;

/**
 * The outcome of each update of a write.
 *
 * @param applied how many the switch accepted
 * @param failures those it refused, in the order given
 * @param skipped those never sent, because an earlier stage had a failure
 */
public record WriteResult(
    int applied, ImmutableList<FailedUpdate> failures, ImmutableList<Update> skipped) {
  public boolean ok() {
    return failures.isEmpty();
  }
}
