package dev.segue.mapping.model;

/** The kinds of packet that a switch sends to its controller, named as the pipeline names them. */
public enum PuntKind {
  BFD(100_000, 10_000),
  SBFD_REQUEST(100_000, 10_000),
  LINK_PROBE(50_000, 2_000),
  SERVICE_PROBE(50_000, 2_000),
  NEIGHBOUR(500, 200),
  LOCAL(500, 200),
  TUNNEL_ERROR(500, 200),
  RELAY_SOURCE(2_000, 1_000),
  RELAY_MESSAGE(2_000, 500),
  TIME_EXCEEDED(200, 100),
  TOO_BIG(200, 100),
  UNREACHABLE(200, 100),
  PARAMETER_PROBLEM(200, 100);

  private final int perSecond;
  private final int burst;

  PuntKind(int perSecond, int burst) {
    this.perSecond = perSecond;
    this.burst = burst;
  }

  public Rate defaultRate() {
    return new Rate(perSecond, burst);
  }
}
