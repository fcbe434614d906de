package dev.segue.mapping.yaml;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A YAML node with its aliases and merges resolved. An alias shares its anchor's node. */
sealed interface Tree {
  int line();

  int column();

  /** {@code text} is null for YAML's null. */
  record Scalar(int line, int column, @Nullable String text) implements Tree {}

  record Sequence(int line, int column, List<Tree> items) implements Tree {}

  record Pairs(int line, int column, List<Pair> pairs) implements Tree {}

  record Pair(String name, Scalar key, Tree value) {}
}
