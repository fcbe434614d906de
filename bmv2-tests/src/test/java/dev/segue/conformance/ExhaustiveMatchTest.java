package dev.segue.conformance;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import dev.segue.conformance.rig.internal.StimulusCases;
import dev.segue.packets.wire.internal.ExtensionHeaderCases;
import dev.segue.refswitch.pipeline.internal.TraceCases;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExhaustiveMatchTest {
  @ParameterizedTest
  @ValueSource(classes = {ExtensionHeaderCases.class, TraceCases.class, StimulusCases.class})
  void everySubtypeOfASealedTypeHasItsParameter(Class<?> cases) {
    List<Method> matches =
        Arrays.stream(cases.getMethods())
            .filter(method -> method.getName().equals("match"))
            .toList();
    assertThat(matches).isNotEmpty();
    for (Method match : matches) {
      List<Type> handled =
          Arrays.stream(match.getGenericParameterTypes())
              .skip(1)
              .map(function -> ((ParameterizedType) function).getActualTypeArguments()[0])
              .toList();
      assertWithMessage("%s", match)
          .that(handled)
          .containsExactlyElementsIn(match.getParameterTypes()[0].getPermittedSubclasses());
    }
  }
}
