package dev.segue.cli.internal.output;

import dev.segue.controller.core.Survey;
import java.util.function.Consumer;

/** An exhaustive match over {@link Survey.Finding}, with one parameter for each subtype. */
final class FindingCases {
  private FindingCases() {}

  static void match(
      Survey.Finding finding,
      Consumer<Survey.Compared> compared,
      Consumer<Survey.WrongPipeline> wrongPipeline,
      Consumer<Survey.Unreachable> unreachable) {
    if (finding instanceof Survey.Compared it) {
      compared.accept(it);
    } else if (finding instanceof Survey.WrongPipeline it) {
      wrongPipeline.accept(it);
    } else {
      unreachable.accept((Survey.Unreachable) finding);
    }
  }
}
