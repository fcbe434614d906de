package dev.segue.verifier.internal.agreement;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;

/** Seeded choices. */
final class Dice {
  private final Random random;

  Dice(long seed) {
    // Random alone gives nearly the same first value for neighbouring seeds.
    random = new Random(new SplittableRandom(seed).nextLong());
  }

  boolean percent(int chance) {
    return random.nextInt(100) < chance;
  }

  int between(int min, int max) {
    return min + random.nextInt(max - min + 1);
  }

  <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  <T> List<T> shuffled(Collection<T> items) {
    List<T> copy = new ArrayList<>(items);
    Collections.shuffle(copy, random);
    return copy;
  }
}
