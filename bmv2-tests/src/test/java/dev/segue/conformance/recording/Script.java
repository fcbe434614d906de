package dev.segue.conformance.recording;

import static com.google.common.truth.Truth.assertWithMessage;

import com.google.common.collect.Iterables;
import dev.segue.conformance.rig.ReferenceSubject;
import dev.segue.conformance.rig.Subject;
import java.util.ArrayList;
import java.util.List;

/** A named list of steps: a test case with its expected answers, or a recording with bmv2's. */
public record Script(String name, List<Step> steps) {
  /** Fails at the first step that the switch answers differently, but does all of them. */
  public void checkOn(Subject subject) {
    List<Step> actual = new ArrayList<>();
    List<String> traces = new ArrayList<>();
    for (Step step : steps) {
      actual.add(step.performOn(subject));
      boolean traced =
          step instanceof Step.Exchange exchange
              && exchange.batch().size() == 1
              && !step.equals(Iterables.getLast(actual));
      traces.add(
          traced && subject instanceof ReferenceSubject reference ? "\n" + reference.trace() : "");
    }
    for (int i = 0; i < steps.size(); i++) {
      assertWithMessage("%s, step %s%s", name, i + 1, traces.get(i))
          .that(actual.get(i))
          .isEqualTo(steps.get(i));
    }
  }

  Script performOn(Subject subject) {
    return new Script(name, steps.stream().map(step -> step.performOn(subject)).toList());
  }
}
