package dev.segue.mapping.model;

/** A token bucket, in packets. */
public record Rate(int perSecond, int burst) {}
