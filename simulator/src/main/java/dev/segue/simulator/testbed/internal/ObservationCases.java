package dev.segue.simulator.testbed.internal;

import dev.segue.simulator.testbed.Observation;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Exhaustive matches over {@link Observation}, which Java 17 cannot switch on. Each takes one
 * function for each subtype, in the order of their declaration. A new subtype adds a parameter, so
 * the compiler finds every caller. {@code SealedTypesTest} fails until that parameter is added.
 */
public final class ObservationCases {
  private ObservationCases() {}

  public static <R> R match(
      Observation observation,
      Function<Observation.Crossed, R> crossed,
      Function<Observation.Lost, R> lost,
      Function<Observation.Dropped, R> dropped,
      Function<Observation.Received, R> received,
      Function<Observation.LearnedMtu, R> learnedMtu,
      Function<Observation.Traced, R> traced,
      Function<Observation.Changed, R> changed) {
    if (observation instanceof Observation.Crossed it) {
      return crossed.apply(it);
    } else if (observation instanceof Observation.Lost it) {
      return lost.apply(it);
    } else if (observation instanceof Observation.Dropped it) {
      return dropped.apply(it);
    } else if (observation instanceof Observation.Received it) {
      return received.apply(it);
    } else if (observation instanceof Observation.LearnedMtu it) {
      return learnedMtu.apply(it);
    } else if (observation instanceof Observation.Traced it) {
      return traced.apply(it);
    }
    return changed.apply((Observation.Changed) observation);
  }

  /** As {@link #match}, for cases that return nothing. */
  public static void dispatch(
      Observation observation,
      Consumer<Observation.Crossed> crossed,
      Consumer<Observation.Lost> lost,
      Consumer<Observation.Dropped> dropped,
      Consumer<Observation.Received> received,
      Consumer<Observation.LearnedMtu> learnedMtu,
      Consumer<Observation.Traced> traced,
      Consumer<Observation.Changed> changed) {
    match(
        observation,
        asFunction(crossed),
        asFunction(lost),
        asFunction(dropped),
        asFunction(received),
        asFunction(learnedMtu),
        asFunction(traced),
        asFunction(changed));
  }

  private static <T extends Observation> Function<T, Observation> asFunction(Consumer<T> action) {
    return observation -> {
      action.accept(observation);
      return observation;
    };
  }
}
