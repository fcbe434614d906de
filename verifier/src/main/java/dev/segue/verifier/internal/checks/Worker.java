package dev.segue.verifier.internal.checks;

import dev.segue.controller.policy.PolicyStatus;
import dev.segue.mapping.model.Link;
import dev.segue.verifier.internal.fabric.ChangeSet;
import dev.segue.verifier.internal.fabric.Fabric;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** One thread's copy of the network, at rest with no fault, and the checks that run on it. */
final class Worker {
  final List<ExpectedFlow> flows;
  final Fabric fabric;
  final Convergence convergence;
  final Expectations expectations;
  final FlowChecker flowChecker;
  final ListChecker listChecker;
  final ExampleFinder examples;

  /** What differs from the healthy network. */
  final ChangeSet changes;

  /** The policies that do not settle even with no fault. */
  final Set<String> restless;

  Worker(Fabric fabric, Function<Link, String> linkNames, List<ExpectedFlow> flows) {
    this.flows = flows;
    this.fabric = fabric;
    convergence = new Convergence(fabric);
    restless = convergence.settle(true);
    fabric.save();
    changes = fabric.watch();
    expectations = Expectations.of(fabric.network(), linkNames, convergence);
    flowChecker = new FlowChecker(fabric, expectations);
    listChecker = new ListChecker(fabric, flowChecker, flows);
    examples = new ExampleFinder(fabric.network(), flowChecker);
  }

  /** What {@code segue show policies} would say of a policy now. */
  PolicyStatus statusOf(String policy) {
    String headend = fabric.network().policy(policy).headend();
    return fabric.controller().status(headend, PolicyStatus.class).stream()
        .filter(each -> each.name().equals(policy))
        .findFirst()
        .orElseThrow();
  }

  /** Walks a flow on the healthy network. */
  Walked<FlowResult> walkHealthy(ExpectedFlow flow) {
    return Walked.of(
        fabric,
        () -> {
          FlowResult first = flowChecker.check(flow, FlowChecker.Sending.of(Set.of()));
          // If only some equal-cost paths meet a rule, the others go around its services.
          boolean steeredOnTheWay =
              first.steeredInto().size() > (flow.policy().isPresent() ? 1 : 0);
          return steeredOnTheWay
              ? flowChecker.check(flow, FlowChecker.Sending.of(first.steeredInto()))
              : first;
        });
  }

  /**
   * Mends the faults, and lets the controller see that.
   *
   * @return false if it has come to rest elsewhere than before them, so that this is of no more use
   */
  boolean recover() {
    fabric.restore();
    convergence.settle(true);
    changes.clear();
    return fabric.isAsSaved();
  }
}
