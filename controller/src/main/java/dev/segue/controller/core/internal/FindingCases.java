package dev.segue.controller.core.internal;

import dev.segue.controller.core.Survey;
import java.util.function.Function;

/** An exhaustive match over {@link Survey.Finding}, with one parameter for each subtype. */
public final class FindingCases {
  private FindingCases() {}

  public static <R> R match(
      Survey.Finding finding,
      Function<Survey.Compared, R> compared,
      Function<Survey.WrongPipeline, R> wrongPipeline,
      Function<Survey.Unreachable, R> unreachable) {
    if (finding instanceof Survey.Compared it) {
      return compared.apply(it);
    } else if (finding instanceof Survey.WrongPipeline it) {
      return wrongPipeline.apply(it);
    }
    return unreachable.apply((Survey.Unreachable) finding);
  }
}
