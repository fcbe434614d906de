package dev.segue.mapping.bindings;

/** Matches the leading {@code length} bits of a field. Length 0 matches anything. */
public record Lpm<T>(T value, int length) {}
