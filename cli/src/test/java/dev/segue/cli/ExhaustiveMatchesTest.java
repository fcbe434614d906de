package dev.segue.cli;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Fails when a sealed type gains a subtype that its match does not have. */
final class ExhaustiveMatchesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "dev.segue.cli.internal.output.FindingCases",
        "dev.segue.simulator.scenario.internal.LineCases",
        "dev.segue.simulator.testbed.TraceOutcomeCases",
        "dev.segue.simulator.testbed.internal.ObservationCases"
      })
  void eachMatchTakesOneFunctionForEachSubtype(String name) throws ClassNotFoundException {
    List<Method> matches =
        Arrays.stream(Class.forName(name).getDeclaredMethods())
            .filter(method -> !method.isSynthetic())
            .toList();
    assertThat(matches).isNotEmpty();
    for (Method match : matches) {
      List<Type> handled =
          Arrays.stream(match.getGenericParameterTypes())
              .skip(1)
              .map(function -> ((ParameterizedType) function).getActualTypeArguments()[0])
              .toList();
      assertWithMessage("the cases of %s.%s", name, match.getName())
          .that(handled)
          .containsExactlyElementsIn(match.getParameterTypes()[0].getPermittedSubclasses());
    }
  }
}
