package dev.segue.verifier.internal.checks;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Sets;
import dev.segue.controller.policy.PolicyStatus;
import dev.segue.mapping.model.CandidatePath;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Policy;
import dev.segue.mapping.model.SegmentList;
import dev.segue.mapping.plan.Planner;
import dev.segue.verifier.internal.fabric.ChangeSet;
import dev.segue.verifier.internal.fabric.Fabric;
import dev.segue.verifier.internal.faults.FaultSet;
import dev.segue.verifier.internal.flows.Connectivity;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import dev.segue.verifier.internal.result.ListName;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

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

  Worker(Planner planner, Function<Link, String> linkNames, List<ExpectedFlow> flows) {
    this.flows = flows;
    fabric = new Fabric(planner);
    convergence = new Convergence(fabric);
    restless = convergence.settle(true);
    fabric.save();
    changes = fabric.watch();
    expectations = Expectations.of(planner.network(), linkNames, convergence);
    flowChecker = new FlowChecker(fabric, expectations);
    listChecker = new ListChecker(fabric, flowChecker, flows);
    examples = new ExampleFinder(planner.network(), flowChecker);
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
  Baseline.Walked<FlowResult> walkHealthy(ExpectedFlow flow) {
    return Baseline.Walked.of(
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

  /** Adds to the flows' walks those of each list that is monitored, or is a backup or has one. */
  Baseline baseline(List<Baseline.Walked<FlowResult>> walks) {
    ListMultimap<String, Integer> users = ArrayListMultimap.create();
    Connectivity connectivity = new Connectivity(fabric.network(), FaultSet.HEALTHY);
    for (int i = 0; i < walks.size(); i++) {
      FlowResult result = walks.get(i).result();
      for (String policy : Sets.union(result.steeredInto(), result.entered())) {
        if (!connectivity.cutsOff(flows.get(i))) {
          users.put(policy, i);
        }
      }
    }
    Map<ListName, Baseline.Walked<ListEvidence>> lists = new LinkedHashMap<>();
    for (Policy policy : fabric.network().policies().values()) {
      if (policy.bfd().isPresent() || policy.candidatePaths().size() > 1) {
        for (CandidatePath path : policy.candidatePaths()) {
          for (SegmentList list : path.lists()) {
            ListName name = new ListName(policy.name(), path.name(), list.name());
            IntStream own = users.get(policy.name()).stream().mapToInt(Integer::intValue);
            lists.put(name, Baseline.Walked.of(fabric, () -> listChecker.check(name, own)));
          }
        }
      }
    }
    return new Baseline(walks, ImmutableListMultimap.copyOf(users), lists);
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
