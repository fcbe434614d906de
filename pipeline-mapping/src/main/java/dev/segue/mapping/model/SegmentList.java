package dev.segue.mapping.model;

import com.google.common.collect.ImmutableList;
import java.util.List;
import java.util.Optional;

/**
 * One way to a policy's endpoint. Lists run first segment first and are never compressed: see
 * {@link Network#compress}.
 *
 * @param name unique in its candidate path
 * @param reverseSegments the way back from the endpoint, or none
 */
public record SegmentList(
    String name,
    ImmutableList<Segment> segments,
    int weight,
    Optional<Segment> pathSegment,
    ImmutableList<Segment> reverseSegments,
    Optional<Segment> reversePathSegment) {
  public SegmentList withSegments(List<Segment> others) {
    return new SegmentList(
        name,
        ImmutableList.copyOf(others),
        weight,
        pathSegment,
        reverseSegments,
        reversePathSegment);
  }
}
