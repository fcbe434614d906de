package dev.segue.mapping.live;

/** A service instance's administrative state: an operator's drain, and a health check's result. */
public record Marks(boolean drained, Health health) {
  public static final Marks NONE = new Marks(false, Health.UP);

  /** A health check's verdict. {@code UP} lets the probes decide. */
  public enum Health {
    UP,
    OVERLOADED,
    DOWN
  }
}
