package dev.segue.verifier.internal.regressions;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Iterables;
import com.google.common.io.Resources;
import dev.segue.mapping.file.NetworkFile;
import dev.segue.mapping.live.LiveState;
import dev.segue.mapping.model.Link;
import dev.segue.mapping.model.Network;
import dev.segue.mapping.plan.Planner;
import dev.segue.mapping.yaml.InvalidFileException;
import dev.segue.verifier.internal.checks.Convergence;
import dev.segue.verifier.internal.checks.Expectations;
import dev.segue.verifier.internal.checks.FlowChecker;
import dev.segue.verifier.internal.checks.Verifier;
import dev.segue.verifier.internal.fabric.EntryEditor;
import dev.segue.verifier.internal.fabric.Fabric;
import dev.segue.verifier.internal.faults.FaultClass;
import dev.segue.verifier.internal.faults.FaultSets;
import dev.segue.verifier.internal.flows.ExpectedFlow;
import dev.segue.verifier.internal.flows.ExpectedFlows;
import dev.segue.verifier.internal.report.VerifyReport;
import dev.segue.verifier.internal.result.Harm;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** A network that once lost or leaked traffic, and ways to put that mistake back. */
record FaultyNetwork(NetworkFile file) {
  /**
   * What verify made of a network.
   *
   * @param findings those that no smaller scenario has, in words
   */
  record Run(List<String> findings, VerifyReport report) {}

  static FaultyNetwork named(String name) throws IOException, InvalidFileException {
    return new FaultyNetwork(NetworkFile.parse(name, textOf(name)));
  }

  static String textOf(String name) throws IOException {
    return Resources.toString(Resources.getResource(FaultyNetwork.class, name + ".yaml"), UTF_8);
  }

  List<String> findings() throws InterruptedException {
    return verifyWith(entries -> {}).findings();
  }

  /** Tries every single fault, on entries that the mistake has changed. */
  Run verifyWith(Consumer<EntryEditor> mistake) throws InterruptedException {
    Network network = file.network();
    List<String> findings = new ArrayList<>();
    try (Verifier verifier =
        new Verifier(
            network,
            file::nameOf,
            new Verifier.Options(false, 0, 1),
            planner -> {
              Fabric fabric = new Fabric(planner);
              mistake.accept(new EntryEditor(planner, fabric));
              return fabric;
            })) {
      VerifyReport report = new VerifyReport(verifier.scope(), file::positionOf);
      verifier.run(
          new FaultSets(network, file::nameOf).each(EnumSet.allOf(FaultClass.class), 1),
          result -> {
            report.accept(result);
            result.findings().stream()
                .filter(each -> !each.repeated())
                .forEach(
                    each -> findings.add(result.faults() + ": " + words(each.flow(), each.harm())));
          });
      return new Run(findings, report);
    }
  }

  /** The harms to a policy's flows if the controller mends routes, but keeps the policy's path. */
  List<String> harmsOnOldPath(String policy, String fault) {
    return harmsAfter(
        fault,
        (fabric, healthy, entries) ->
            fabric.install(
                fabric.installed().withChoice(policy, healthy.choice(policy).orElseThrow())));
  }

  /** Takes back some of what the controller has written for a fault. */
  interface Omission {
    void undo(Fabric fabric, LiveState healthy, EntryEditor entries);
  }

  /** The harms to the steered flows if the controller's answer to a fault is incomplete. */
  List<String> harmsAfter(String fault, Omission omission) {
    Network network = file.network();
    Planner planner = Planner.of(network);
    Fabric fabric = new Fabric(planner);
    Convergence convergence = new Convergence(fabric);
    convergence.settle(true);
    FlowChecker checker =
        new FlowChecker(fabric, Expectations.of(network, Link::name, convergence));
    LiveState healthy = fabric.installed();
    fabric.fail(
        Iterables.getLast(new FaultSets(network, Link::name).together(List.of(fault))).ends());
    convergence.settle(true);
    omission.undo(fabric, healthy, new EntryEditor(planner, fabric));
    return new ExpectedFlows(network)
        .flows().stream()
            .filter(flow -> flow.policy().isPresent())
            .flatMap(
                flow ->
                    checker.check(flow, FlowChecker.Sending.of(Set.of())).harms().stream()
                        .map(harm -> words(flow, harm)))
            .toList();
  }

  private static String words(ExpectedFlow flow, Harm harm) {
    return "%s > %s IPv%d %s at %s, %s"
        .formatted(
            flow.from(), flow.to(), flow.ip(), harm.outcome().spelling(), harm.at(), harm.reason());
  }
}
