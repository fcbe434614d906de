package dev.segue.verifier.internal.result;

import com.google.common.collect.ImmutableSortedSet;

/** What a policy's backup path has in common with its best path, apart from their two ends. */
public record SharedRisk(
    String policy,
    String primary,
    String backup,
    ImmutableSortedSet<String> links,
    ImmutableSortedSet<String> nodes,
    ImmutableSortedSet<String> srlgs) {}
