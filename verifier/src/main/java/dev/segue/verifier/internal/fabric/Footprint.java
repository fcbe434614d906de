package dev.segue.verifier.internal.fabric;

/**
 * The switches, entries and cables that some packets met. Every {@link Fabric} of one plan numbers
 * them alike, so one's footprints hold for another.
 */
public final class Footprint {
  final int[] resources;

  Footprint(int[] resources) {
    this.resources = resources;
  }
}
