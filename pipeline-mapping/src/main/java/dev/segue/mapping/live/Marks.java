package dev.segue.mapping.live;

/** What has been said of a service instance from outside, by an operator and by a health check. */
public record Marks(boolean drained, Health health) {
  public static final Marks NONE = new Marks(false, Health.UP);

  /** A health check's verdict. {@code UP} leaves the matter to the probes. */
  public enum Health {
    UP,
    OVERLOADED,
    DOWN
  }
}
