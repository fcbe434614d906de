package dev.segue.mapping.bindings;

/** One member of a one-shot action set. */
public record Weighted<A extends P4Action>(A action, int weight) {
  public Weighted {
    if (weight < 1) {
      throw new IllegalArgumentException("a weight must be at least 1, not " + weight);
    }
  }
}
