package dev.segue.controller.feature;

import java.util.function.Supplier;
import java.util.stream.Stream;

/** Collects the rows of a status snapshot. A row is an immutable record of the feature's own. */
public interface Reports {
  /** Runs {@code rows} at once if that kind was asked for, and otherwise never. */
  <T extends Record> void add(Class<T> kind, Supplier<Stream<T>> rows);
}
