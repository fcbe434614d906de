package dev.segue.benchmarks.writes;

/** How a peer cuts up its writes. */
record Batching(int size, int inFlight) {
  @Override
  public String toString() {
    return "batches of " + size + ", " + inFlight + " in flight";
  }
}
