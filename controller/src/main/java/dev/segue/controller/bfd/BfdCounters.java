package dev.segue.controller.bfd;

import com.google.common.collect.ImmutableMap;

/**
 * What the controller has done with one node's BFD packets. The switch counts its own.
 *
 * @param reflected the requests that the controller's reflector answered
 * @param routed those of them with an unknown path segment, whose replies were routed
 */
public record BfdCounters(
    String node, long reflected, long routed, ImmutableMap<Discard, Long> discarded) {}
