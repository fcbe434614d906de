package dev.segue.conformance.rig.internal;

import dev.segue.conformance.rig.Stimulus;
import java.util.function.Consumer;

/**
 * An exhaustive match over the kinds of stimulus. It takes one function for each subtype. {@code
 * SealedTypesTest} fails until a new subtype has its parameter, and the compiler then finds every
 * caller.
 */
public final class StimulusCases {
  private StimulusCases() {}

  public static void match(
      Stimulus stimulus,
      Consumer<Stimulus.OnPort> onPort,
      Consumer<Stimulus.FromController> fromController) {
    if (stimulus instanceof Stimulus.OnPort it) {
      onPort.accept(it);
    } else {
      fromController.accept((Stimulus.FromController) stimulus);
    }
  }
}
