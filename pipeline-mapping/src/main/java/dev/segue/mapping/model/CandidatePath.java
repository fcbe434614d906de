package dev.segue.mapping.model;

import com.google.common.collect.ImmutableList;

/**
 * A candidate path (RFC 9256, 2.2), with 1 to 16 lists in the file's order.
 *
 * @param name unique in its policy
 * @param minimumUp how many lists must be valid for the path to be
 */
public record CandidatePath(
    String name,
    long preference,
    long discriminator,
    int minimumUp,
    ImmutableList<SegmentList> lists) {
  public CandidatePath withLists(ImmutableList<SegmentList> others) {
    return new CandidatePath(name, preference, discriminator, minimumUp, others);
  }
}
