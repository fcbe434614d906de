package dev.segue.simulator.scenario.internal;

import dev.segue.simulator.scenario.Line;
import java.util.function.Consumer;

/**
 * An exhaustive match over {@link Line}, which Java 17 cannot switch on. It takes one function for
 * each subtype, in the order of their declaration. A new subtype adds a parameter, so the compiler
 * finds every caller. {@code SealedTypesTest} fails until that parameter is added.
 */
public final class LineCases {
  private LineCases() {}

  public static void match(
      Line line,
      Consumer<Line.Ready> ready,
      Consumer<Line.Began> began,
      Consumer<Line.Observed> observed,
      Consumer<Line.Skipped> skipped,
      Consumer<Line.Shrunk> shrunk,
      Consumer<Line.Travelled> travelled,
      Consumer<Line.Measured> measured,
      Consumer<Line.Checked> checked) {
    if (line instanceof Line.Ready it) {
      ready.accept(it);
    } else if (line instanceof Line.Began it) {
      began.accept(it);
    } else if (line instanceof Line.Observed it) {
      observed.accept(it);
    } else if (line instanceof Line.Skipped it) {
      skipped.accept(it);
    } else if (line instanceof Line.Shrunk it) {
      shrunk.accept(it);
    } else if (line instanceof Line.Travelled it) {
      travelled.accept(it);
    } else if (line instanceof Line.Measured it) {
      measured.accept(it);
    } else {
      checked.accept((Line.Checked) line);
    }
  }
}
