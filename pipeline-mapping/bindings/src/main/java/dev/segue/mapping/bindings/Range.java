package dev.segue.mapping.bindings;

/** Matches a field from {@code low} to {@code high}, both included. */
public record Range<T>(T low, T high) {}
