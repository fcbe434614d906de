package dev.segue.verifier.internal.checks;

import dev.segue.verifier.internal.fabric.Fabric;
import dev.segue.verifier.internal.fabric.Footprint;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** A result, which holds until something in its footprint changes. */
record Walked<T>(T result, Footprint footprint) {
  static <T> Walked<T> of(Fabric fabric, Supplier<T> walk) {
    List<T> result = new ArrayList<>(1);
    Footprint footprint = fabric.record(() -> result.add(walk.get()));
    return new Walked<>(result.get(0), footprint);
  }
}
