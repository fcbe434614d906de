package dev.segue.mapping.model;

import com.google.common.collect.ImmutableList;

/**
 * The list over which a reflector answers a request that carries {@code pathSegment}.
 *
 * @param policy the policy that the list comes from
 */
public record ReplyPath(
    Segment pathSegment, ImmutableList<Segment> segments, boolean compressed, String policy) {}
