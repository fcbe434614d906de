package dev.segue.verifier.internal.agreement;

import static com.google.common.truth.Truth.assertWithMessage;

import dev.segue.mapping.plan.Planner;
import dev.segue.verifier.internal.Verified;
import dev.segue.verifier.internal.checks.Convergence;
import dev.segue.verifier.internal.checks.Expectations;
import dev.segue.verifier.internal.checks.FlowChecker;
import dev.segue.verifier.internal.checks.Verifier;
import dev.segue.verifier.internal.fabric.Fabric;
import dev.segue.verifier.internal.faults.FaultClass;
import dev.segue.verifier.internal.flows.Connectivity;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import dev.segue.verifier.internal.result.Harm;
import dev.segue.verifier.internal.result.ScenarioResult;
import dev.segue.verifier.internal.result.Violation;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The verifier walks again only what a fault changes, and reuses its switches. Neither may show.
 */
class ShortcutsPropertyTest {
  static LongStream seeds() {
    return LongStream.range(0, Long.getLong("segue.networks", 12));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void eachScenarioComesOutAsOnNewSwitchesWithEveryFlowWalked(long seed) {
    RandomNetwork random = RandomNetwork.of(seed, Duration.ofMillis(100));
    boolean frozen = seed % 3 == 0;
    Verified run =
        Verified.of(
            random.text(),
            Verifier.Options.of(frozen),
            sets -> sets.each(EnumSet.allOf(FaultClass.class), 1));
    Planner planner = Planner.of(random.network());

    for (ScenarioResult result : run.results()) {
      Fabric fabric = new Fabric(planner);
      Convergence convergence = new Convergence(fabric);
      convergence.settle(true);
      FlowChecker checker =
          new FlowChecker(
              fabric, Expectations.of(random.network(), random.file()::nameOf, convergence));
      List<Set<String>> steered =
          run.flows().stream()
              .<Set<String>>map(
                  flow -> checker.check(flow, FlowChecker.Sending.of(Set.of())).steeredInto())
              .toList();
      fabric.fail(result.faults().ends());
      convergence.settle(!frozen);
      Connectivity connectivity = new Connectivity(random.network(), result.faults());
      List<Violation> expected = new ArrayList<>();
      for (int i = 0; i < steered.size(); i++) {
        ExpectedFlow flow = run.flows().get(i);
        if (!connectivity.cutsOff(flow)) {
          checker
              .check(flow, FlowChecker.Sending.of(steered.get(i)))
              .harms()
              .forEach(harm -> expected.add(new Violation(harm, flow, Optional.empty(), false)));
        }
      }

      String where = "seed " + seed + ", " + result.faults();
      assertWithMessage(where)
          .that(planner.changes(fabric.controller().state(), result.state()))
          .isEmpty();
      assertWithMessage(where)
          .that(result.counts().cutOff())
          .isEqualTo(run.flows().stream().filter(connectivity::cutsOff).count());
      assertWithMessage(where)
          .that(
              outcomes(
                  result.findings().stream()
                      .filter(
                          each ->
                              each.harm().outcome().isAboutTraffic()
                                  && !each.harm().reason().equals(Harm.SHARED_CACHE))))
          .containsExactlyElementsIn(outcomes(expected.stream()));
    }
  }

  private static List<String> outcomes(Stream<Violation> findings) {
    return findings.map(each -> each.flow() + " " + each.harm()).toList();
  }
}
