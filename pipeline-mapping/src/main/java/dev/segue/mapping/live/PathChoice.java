package dev.segue.mapping.live;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableSet.toImmutableSet;

import com.google.common.collect.ImmutableSet;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.SegmentList;

/** What carries a policy's traffic now: the outcome of RFC 9256's selection. */
public sealed interface PathChoice {
  PathChoice INVALID = new Invalid();

  /** A candidate path and those of its lists that are in use, all by name. */
  record Active(String candidatePath, ImmutableSet<String> lists) implements PathChoice {
    public Active {
      checkArgument(!lists.isEmpty(), "the active path %s has no list", candidatePath);
    }
  }

  /** No candidate path is valid. */
  record Invalid() implements PathChoice {}

  /** The choice when nothing has failed. */
  static Active best(Policy policy) {
    CandidatePath path = policy.candidatePaths().get(0);
    return new Active(
        path.name(), path.lists().stream().map(SegmentList::name).collect(toImmutableSet()));
  }
}
