package dev.segue.verifier.internal.agreement;

import static com.google.common.collect.ImmutableSet.toImmutableSet;

import dev.segue.controller.bfd.BfdSession;
import dev.segue.controller.internal.offline.OfflineController;
import dev.segue.mapping.bindings.DropReason;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.plan.Planner;
import dev.segue.verifier.internal.checks.Convergence;
import dev.segue.verifier.internal.checks.Expectations;
import dev.segue.verifier.internal.checks.FlowChecker;
import dev.segue.verifier.internal.checks.FlowListener;
import dev.segue.verifier.internal.fabric.Fabric;
import dev.segue.verifier.internal.fabric.Milestone;
import dev.segue.verifier.internal.fabric.PacketWalker;
import dev.segue.verifier.internal.fabric.Trail;
import dev.segue.verifier.internal.fabric.WalkObserver;
import dev.segue.verifier.internal.flows.Connectivity;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import dev.segue.verifier.internal.result.Harm;
import dev.segue.verifier.internal.result.ScenarioResult;
import dev.segue.verifier.internal.result.Violation;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import p4.v1.P4RuntimeOuterClass.PacketIn;

/**
 * What the verifier says of one scenario. The state and the findings are those of a whole run, with
 * its short cuts. Single packets are walked on a fabric that has seen no other scenario.
 */
final class Prediction {
  private static final int PORTS_TRIED = 4096;

  /** The one way that a packet takes. */
  record Walk(Wiretap tap, Optional<Harm> harm) {}

  final ScenarioResult result;
  final boolean frozen;
  private final Fabric fabric;
  private final Convergence convergence;
  private final FlowChecker checker;

  Prediction(Network network, ScenarioResult result, boolean frozen) {
    this.result = result;
    this.frozen = frozen;
    fabric = new Fabric(Planner.of(network));
    convergence = new Convergence(fabric);
    convergence.settle(true);
    checker = new FlowChecker(fabric, Expectations.of(network, Link::name, convergence));
    fabric.fail(result.faults().ends());
    convergence.settle(!frozen);
  }

  ControllerView controller() {
    return ControllerView.of(fabric.network(), result.state(), result.sessionsNotUp());
  }

  boolean cutsOff(ExpectedFlow flow) {
    return new Connectivity(fabric.network(), result.faults()).cutsOff(flow);
  }

  /** The findings about a flow's packets. */
  List<Harm> harms(ExpectedFlow flow) {
    return result.findings().stream()
        .filter(finding -> finding.flow().equals(flow))
        .map(Violation::harm)
        .filter(harm -> harm.outcome().isAboutTraffic())
        .toList();
  }

  /** The walk of a small packet. */
  Walk walk(ExpectedFlow flow, int port) {
    return walks(flow, everyWay().small().from(port)).get(0);
  }

  /** Every link that some small packet of the flow is put on. */
  Set<Wiretap.Step> steps(ExpectedFlow flow) {
    return checker.check(flow, everyWay().small()).route().stream()
        .mapToObj(fabric::cable)
        .map(cable -> new Wiretap.Step(cable.from(), cable.to()))
        .collect(toImmutableSet());
  }

  /** Source ports whose packets have a finding's outcome. */
  IntStream portsWith(ExpectedFlow flow, Harm finding) {
    FlowChecker.Sending how =
        FlowChecker.Sending.of(finding.policy().stream().collect(toImmutableSet()));
    return IntStream.range(FlowChecker.SOURCE_PORT, FlowChecker.SOURCE_PORT + PORTS_TRIED)
        .filter(
            port ->
                checker.check(flow, how.from(port)).harms().stream()
                    .anyMatch(harm -> harm.outcome() == finding.outcome()));
  }

  private static FlowChecker.Sending everyWay() {
    return FlowChecker.Sending.of(Set.of());
  }

  private List<Walk> walks(ExpectedFlow flow, FlowChecker.Sending how) {
    List<Walk> walks = new ArrayList<>();
    checker.check(
        flow,
        how.watchedBy(
            new FlowListener() {
              @Override
              public void harmed(Harm harm, Trail trail, @Nullable Milestone passed, int size) {
                walks.add(new Walk(Wiretap.of(trail), Optional.of(harm)));
              }

              @Override
              public void delivered(Trail trail, int size) {
                walks.add(new Walk(Wiretap.of(trail), Optional.empty()));
              }
            }));
    return walks;
  }

  /**
   * The policies with a session that is Up for some UDP source ports and Down for others. A real
   * controller picks the port at random.
   */
  Set<String> leftToChance() {
    Set<String> policies = new HashSet<>();
    PacketWalker walker = new PacketWalker(fabric, PacketWalker.Branching.BY_CHANCE);
    for (OfflineController.NodeSession each : fabric.controller().sessions()) {
      convergence
          .sessions()
          .forEach(
              (list, session) -> {
                if (session.equals(each.control().session())
                    && session.verdict() == BfdSession.Verdict.UP) {
                  walker.fromController(
                      fabric.sentDuring(each.control()::probe),
                      new WalkObserver() {
                        @Override
                        public void lost(@Nullable Milestone passed) {
                          policies.add(list.policy());
                        }

                        @Override
                        public void dropped(
                            String node,
                            DropReason reason,
                            Optional<PacketIn> punt,
                            @Nullable Milestone passed) {
                          policies.add(list.policy());
                        }
                      });
                }
              });
    }
    return policies;
  }
}
