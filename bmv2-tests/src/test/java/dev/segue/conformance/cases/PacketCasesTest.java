package dev.segue.conformance.cases;

import static com.google.common.truth.Truth.assertThat;
import static com.google.common.truth.Truth.assertWithMessage;

import com.google.common.collect.Iterables;
import dev.segue.conformance.NeedsBmv2;
import dev.segue.conformance.recording.Recording;
import dev.segue.conformance.recording.Script;
import dev.segue.conformance.recording.Step;
import dev.segue.conformance.rig.Bmv2Subject;
import dev.segue.conformance.rig.ReferenceSubject;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.bindings.Fallback;
import dev.segue.mapping.bindings.PuntReason;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

/** The packet cases on the reference pipeline, on bmv2 as it was recorded, and on bmv2 itself. */
class PacketCasesTest {
  private static final List<Script> SCRIPTS = PacketCases.all();
  private static final Script SET_UP = SCRIPTS.get(0);
  private static final List<Script> CASES = SCRIPTS.subList(1, SCRIPTS.size());

  private static Stream<DynamicTest> forEachCase(Consumer<Script> test) {
    return CASES.stream()
        .map(script -> DynamicTest.dynamicTest(script.name(), () -> test.accept(script)));
  }

  @TestFactory
  Stream<DynamicTest> referencePipelineFollowsTheSpecs() {
    return forEachCase(
        script -> {
          ReferenceSubject reference = new ReferenceSubject();
          SET_UP.checkOn(reference);
          script.checkOn(reference);
        });
  }

  @TestFactory
  @NeedsBmv2
  Stream<DynamicTest> bmv2FollowsTheSpecs() {
    Bmv2Subject bmv2 = new Bmv2Subject();
    SET_UP.checkOn(bmv2);
    return forEachCase(script -> script.checkOn(bmv2)).onClose(bmv2::close);
  }

  @Test
  void recordedBmv2FollowedTheSpecsInEveryCase() throws IOException {
    Map<String, Script> recorded = new HashMap<>();
    Recording.ofThisBuild(Recording.file("cases"))
        .forEach(script -> recorded.put(script.name(), script));
    for (Script script : SCRIPTS) {
      assertWithMessage(
              "%s differs from its recording; if the case has changed, run %s",
              script.name(), Recording.COMMAND)
          .that(recorded.get(script.name()))
          .isEqualTo(script);
    }
  }

  @Test
  void everyDropPuntAndFallbackHasACase() {
    Set<String> counted = new HashSet<>();
    for (Script script : CASES) {
      for (Step.Exchange exchange : Iterables.filter(script.steps(), Step.Exchange.class)) {
        counted.addAll(exchange.reaction().counted());
      }
    }
    List<String> all = new ArrayList<>();
    EnumSet.complementOf(EnumSet.of(DropReason.NONE))
        .forEach(reason -> all.add("drops[" + reason + "]"));
    EnumSet.complementOf(EnumSet.of(PuntReason.NONE))
        .forEach(reason -> all.add("punts[" + reason + "]"));
    EnumSet.allOf(Fallback.class).forEach(fallback -> all.add("fallbacks[" + fallback + "]"));
    assertThat(counted).containsExactlyElementsIn(all);
  }
}
