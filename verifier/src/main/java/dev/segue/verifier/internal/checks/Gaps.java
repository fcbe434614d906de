package dev.segue.verifier.internal.checks;

import com.google.common.collect.ImmutableList;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import dev.segue.verifier.internal.flows.ExpectedFlows;
import dev.segue.verifier.internal.result.Phrases;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Says what a run does not check, so that no one takes silence about it for health. */
final class Gaps {
  private Gaps() {}

  static ImmutableList<String> of(ExpectedFlows expected, Baseline baseline, Worker worker) {
    Expectations expectations = worker.expectations;
    ImmutableList.Builder<String> gaps = ImmutableList.builder();
    if (expected.flows().isEmpty()) {
      gaps.add("The network has no flows: give it hosts with addresses, or steering rules");
    }
    List<ExpectedFlow> apart = flowsWhere(expected, baseline::isCutOff);
    if (!apart.isEmpty()) {
      gaps.add(
          "Even with no fault, there is no physical path for "
              + Phrases.some("the flow", "the flows", apart));
    }
    gaps.addAll(expected.gaps());
    List<String> unused = baseline.unusedPolicies(expectations.network());
    if (!unused.isEmpty()) {
      gaps.add("No flow takes " + Phrases.some("policy", "policies", unused));
    }
    if (!expectations.unfollowable().isEmpty()) {
      gaps.add(
          "Only a router outside the file can answer the probes of "
              + Phrases.some("policy", "policies", expectations.unfollowable()));
    }
    Set<String> served = worker.convergence.enteringServices();
    if (!served.isEmpty()) {
      gaps.add(
          "A service gets the BFD packets of "
              + Phrases.some("policy", "policies", served)
              + ", and is taken to let them pass");
    }
    List<ExpectedFlow> leaving = flowsWhere(expected, i -> baseline.resultOf(i).unfollowed());
    if (!leaving.isEmpty()) {
      gaps.add(
          "Routers outside the file decide the fate of "
              + Phrases.some("the flow", "the flows", leaving));
    }
    return gaps.build();
  }

  private static List<ExpectedFlow> flowsWhere(ExpectedFlows expected, IntPredicate test) {
    return IntStream.range(0, expected.flows().size())
        .filter(test)
        .mapToObj(expected.flows()::get)
        .toList();
  }
}
